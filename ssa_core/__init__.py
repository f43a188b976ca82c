"""Singular Spectrum Analysis: read a series, decompose it, group, reconstruct and forecast."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ssa_core.errors import SSAError as SSAError

# Each name is imported on first use, so that the app paints and `--help` answers before SciPy loads.
_HOMES = {
    "SSAError": "errors",
    "SSAWarning": "errors",
    "Forecast": "forecast",
    "read_series": "reading",
    "decompose": "decomposition",
    "Decomposition": "decomposition",
    "fill_gaps": "decomposition.gaps",
    "cadzow": "decomposition.cadzow",
    "suggest_groups": "grouping",
    "backtest": "evaluation",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'ssa_core' has no attribute {name!r}")
    return getattr(import_module(f"ssa_core.{_HOMES[name]}"), name)
