"""Published data sets. Each is a table of facts, credited here to the work that printed it."""

from actuarial_lib.datasets.loaders import hachemeister, raa, swiss_motor, taylor_ashe

__all__ = ["hachemeister", "raa", "swiss_motor", "taylor_ashe"]
