"""Seasonal ARIMA, with given or automatic orders."""

from ssa_core.models.arima.model import Arima

__all__ = ["Arima"]
