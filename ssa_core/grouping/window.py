"""Advice on the window L."""

import numpy as np

from ssa_core.periods import detect_periods
from ssa_core.series import Data
from ssa_core.timeaxis import duration

QUICK_WINDOW = 4200
"""Above this, the first decomposition of a long series would keep the user waiting."""


def suggest_window(data: Data) -> tuple[int, str]:
    """A window for this series, and the reason for it in a sentence."""
    half = max(len(data) // 2, 2)
    limit = min(half, QUICK_WINDOW)
    bound = (
        "half the series, which gives the most detail"
        if limit == half
        else "a size that keeps this long series quick to decompose"
    )
    periods = detect_periods(data)
    fitting = [period for period in periods if period <= limit]
    if not fitting:
        found = "No cycle that fits in the window stands out" if periods else "No cycle stands out"
        return limit, f"{found}, so L = {limit:,} is {bound}."
    period = max(fitting)
    window = round(np.floor(limit / period) * period)
    return window, (
        f"L = {window:,} is a multiple of the period of {duration(period, data.index)}, which separates "
        f"that cycle best, and is close to {bound}."
    )
