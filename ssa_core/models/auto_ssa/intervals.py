"""Prediction intervals, from the errors of the combined forecast at past origins."""

import numpy as np

from ssa_core.models.auto_ssa.combination import Combination
from ssa_core.models.auto_ssa.lagged import recent_mean
from ssa_core.series import Floats

DRIFT = 3
WIDEST_LOG = 4


def interval(combination: Combination, mean: Floats, level: float) -> tuple[Floats, Floats]:
    """The bounds around `mean`: in proportion to it if most of the weight is on logs, otherwise even."""
    from scipy.special import stdtrit

    values = combination.values
    logs = combination.shares @ np.array([view.logs for view in combination.views]) > 0.5
    margin = stdtrit(len(combination.origins) - 1, (1 + level) / 2) * _deviations(
        combination, len(mean), logs
    )
    if logs:
        ratio = np.exp(np.minimum(margin, WIDEST_LOG))
        return mean / ratio, mean * ratio
    return np.maximum(mean - margin, 0 if values.min() >= 0 else -np.inf), mean + margin


def _deviations(combination: Combination, horizon: int, logs: bool) -> Floats:
    """The standard error at each step: measured at the leads, and growing as √h beyond the last."""
    values, origins, leads = combination.values, combination.origins, combination.leads
    unit = 1 if logs else combination.views[0].unit
    sizes = []
    for lead, forecasts in zip(leads, combination.past.T, strict=True):
        actual = values[origins[origins + lead < len(values)] + lead]
        forecasts = forecasts[: len(actual)]
        errors = np.log(np.maximum(forecasts, values.min() / 2) / actual) if logs else forecasts - actual
        sizes.append(unit * np.sqrt(recent_mean((errors / unit) ** 2)))
    steps = np.arange(1, horizon + 1)
    measured = np.interp(steps, leads, np.maximum.accumulate(sizes))
    # The decompositions saw the values that they are scored on, which flatters long leads most.
    optimism = np.dot(combination.shares, [view.optimism for view in combination.views])
    hindsight = optimism * np.sqrt(1 + DRIFT * np.minimum(steps / len(values), 1))
    return measured * hindsight * np.sqrt(np.maximum(steps / leads[-1], 1))
