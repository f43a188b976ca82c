"""SSA forecasts that need no choices."""

from ssa_core.models.auto_ssa.model import AutoSSA

__all__ = ["AutoSSA"]
