"""Judging results: backtests and their metrics, and statistical tests."""

from ssa_core.lazy import lazy_names

_HOMES = {"backtest": "backtesting", "Backtest": "result"}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
