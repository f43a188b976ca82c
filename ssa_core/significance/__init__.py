"""Is a cycle real? Monte Carlo SSA."""

from ssa_core.significance.verdicts import Significance, monte_carlo

__all__ = ["Significance", "monte_carlo"]
