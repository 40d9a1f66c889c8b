"""Checks that take too long for every commit. docs/performance.md says how to run them."""
