"""A seasonal cycle by sequential SSA: the trend first, then the periodic components of what is left."""

from dataclasses import dataclass

import numpy as np

from ssa_core.models.auto_ssa.lagged import (
    LIFT,
    NEGLIGIBLE,
    coordinates,
    eigenpairs,
    recent_mean,
    reconstruction,
    trend_component,
)
from ssa_core.series import Floats

CYCLES = (1, 2, 4, 8, 16)
"""The windows, in cycles. Short ones follow a season that changes, and long ones average noise away."""
LONGEST_WINDOW = 720
COARSE_STEPS = 52
"""The steps a cycle, for a period of which two would not fit the longest window."""
SHARPNESS = 8


@dataclass(frozen=True, eq=False)
class Season:
    """A reconstructed cycle: `values` at `times`, which count the steps of the series."""

    period: float
    times: Floats
    values: Floats
    windows: list[tuple[int, int, float]]
    """For each window: its length in cycles, its number of seasonal components, and its weight."""
    leverage: float
    """How much of each value's own noise went into its seasonal estimate."""

    def at(self, times: Floats) -> Floats:
        """The reconstruction, continued by the recurrence of its roots on the unit circle: yₜ = yₜ₋ₚ."""
        cycles_ahead = np.ceil(np.maximum(times - self.times[-1], 0) / self.period)
        return np.interp(times - cycles_ahead * self.period, self.times, self.values)


def extract_season(values: Floats, period: float) -> Season:
    """The season of standardised values that span at least one and a half periods."""
    steps = int(period) if 2 * period <= LONGEST_WINDOW else COARSE_STEPS
    times, values = _regridded(values, period / steps)
    detrended = values + LIFT - reconstruction(*trend_component(values, steps))
    most = min(round(2 / 3 * len(values) / steps), LONGEST_WINDOW // steps)
    cycles = sorted({min(count, most) for count in CYCLES})
    parts, errors, ranks, leverages = zip(
        *(_periodic_part(detrended, steps, count) for count in cycles), strict=True
    )
    scores = np.array([recent_mean(error[-len(errors[-1]) :]) for error in errors]) + NEGLIGIBLE
    weights = (scores.min() / scores) ** SHARPNESS
    weights /= weights.sum()
    windows = list(zip(cycles, ranks, weights, strict=True))
    return Season(period, times, weights @ parts, windows, weights @ leverages * steps / period)


def _periodic_part(values: Floats, period: int, cycles: int) -> tuple[Floats, Floats, int, float]:
    """One window's season, its absolute errors a step ahead, its number of components, and its leverage."""
    window = cycles * period
    eigenvalues, vectors = eigenpairs(values, window)
    # Averaging an eigenvector's cycles moves its roots to the season's own, on the unit circle.
    shapes = vectors.reshape(cycles, period, window).mean(axis=0)
    shapes -= shapes.mean(axis=0)
    periodic_share = cycles * (shapes**2).sum(axis=0)
    noise = np.mean((values[period:] - values[:-period]) ** 2) / 2 + NEGLIGIBLE**2
    kept = (periodic_share > 0.5) & (eigenvalues > noise)
    signal_share = 1 - noise / eigenvalues[kept]
    factors = coordinates(values, vectors[:, kept]) * signal_share
    return (
        reconstruction(np.tile(shapes[:, kept], (cycles, 1)), factors),
        np.abs(values[window:] - factors[:-1] @ shapes[0, kept]),
        kept.sum(),
        signal_share @ periodic_share[kept] / window,
    )


def _regridded(values: Floats, width: float) -> tuple[Floats, Floats]:
    """The centres and the means of stretches of `width` steps, the last of which ends with the series."""
    length = len(values)
    edges = length - width * np.arange(length // width + 1)[::-1]
    totals = np.interp(edges, np.arange(length + 1), np.concatenate([[0], values.cumsum()]))
    return edges[1:] - (width + 1) / 2, np.diff(totals) / width
