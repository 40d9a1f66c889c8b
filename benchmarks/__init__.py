"""Speed and memory, measured on demand: ``make bench``. docs/performance.md has the figures."""
