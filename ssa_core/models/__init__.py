"""Forecasting models. Each has `fit(series)`, whose result has `forecast(horizon)`."""

from ssa_core.lazy import lazy_names

_HOMES = {
    "SSA": "ssa",
    "AutoSSA": "auto_ssa",
    "Filtered": "filtered",
    "SeasonalNaive": "seasonal_naive",
    "HoltWinters": "holt_winters",
    "Arima": "arima",
    "PeriodicAR": "periodic_ar",
}
__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
