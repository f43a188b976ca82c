"""How often to difference: by seasonal strength for D, by the KPSS test for d."""

import numpy as np

from ssa_core.series import Floats

KPSS_LIMIT = 0.463
"""The 5% point of the KPSS statistic for a stationary level."""
STRONG_SEASON = 0.64


def difference(values: Floats, times: int, lag: int = 1) -> Floats:
    for _ in range(times):
        values = values[lag:] - values[:-lag]
    return values


def seasonal_differences(values: Floats, period: int, noise: float) -> int:
    """1 if the season explains most of what the trend leaves, otherwise 0. `noise` is the rounding error."""
    if period == 1 or len(values) < 2 * period or np.ptp(np.diff(values)) <= noise:
        return 0
    from statsmodels.tsa.seasonal import STL

    jump = period // 10 + 1
    parts = STL(values, period, seasonal=11, seasonal_deg=0, trend_jump=jump, low_pass_jump=jump).fit(2)
    return int(parts.resid.var() < (1 - STRONG_SEASON) * (parts.resid + parts.seasonal).var())


def ordinary_differences(values: Floats, noise: float) -> int:
    """The fewest differences, two at most, after which KPSS does not reject a stationary level."""
    for times in range(2):
        changes = difference(values, times)
        if len(changes) < 3 or np.ptp(changes) <= noise:
            return times
        # A straight line may be too short for the test to have any power.
        straight = np.ptp(np.diff(changes)) <= noise
        if not straight and kpss(changes, int(3 * np.sqrt(len(changes)) / 13)) < KPSS_LIMIT:
            return times
    return 2


def kpss(values: Floats, lags: int) -> float:
    """The KPSS statistic for a stationary level, with a Bartlett window of `lags` lags."""
    centred = values - values.mean()
    window_sums = np.convolve(centred, np.ones(lags + 1))
    return float(np.mean(np.cumsum(centred) ** 2) / (window_sums @ window_sums / (lags + 1)))
