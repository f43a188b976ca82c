"""Where the structure of a series changes."""

from ssa_core.changes.detection import Changes, detect_changes

__all__ = ["Changes", "detect_changes"]
