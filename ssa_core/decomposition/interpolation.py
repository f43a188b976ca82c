"""Gaps without SSA: where they are, simple guesses at them, and artificial ones to test a filling on."""

import numpy as np
import pandas as pd

from ssa_core.series import Floats


def gap_runs(gaps: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first position and the length of each run of True."""
    edges = np.flatnonzero(np.diff(gaps, prepend=False, append=False))
    return edges[::2], edges[1::2] - edges[::2]


def straight_lines(values: Floats) -> Floats:
    """Linear interpolation; a gap at either end takes the nearest value."""
    known = np.flatnonzero(~np.isnan(values))
    return np.interp(np.arange(len(values)), known, values[known])


def first_guess(values: Floats, period: int) -> Floats:
    """The season's mean profile, on top of a line between the levels on either side of each gap."""
    phases = np.arange(len(values)) % period
    level = pd.Series(values).rolling(period, center=True, min_periods=(3 * period + 3) // 4).mean()
    anomalies = values - level.fillna(np.nanmean(values)) if level.isna().all() else values - level
    profile = anomalies.groupby(phases).mean().fillna(0).to_numpy()[phases]
    return np.where(np.isnan(values), profile + _between_levels(values - profile), values)


def faded_into_gaps(residual: Floats) -> Floats:
    """The residual with each gap's expected values, were it red noise: its edges, fading inwards."""
    gaps = np.isnan(residual)
    known = np.where(gaps, 0, residual)
    memory = np.clip(known[1:] @ known[:-1] / (known[1:] ** 2 @ ~gaps[:-1] + 1e-300), 0, 0.999)
    starts, lengths = gap_runs(gaps)
    before, after = np.repeat(starts - 1, lengths), np.repeat(starts + lengths, lengths)
    times, padded = np.flatnonzero(gaps), np.append(known, 0)
    left, right = memory ** (times - before), memory ** (after - times)
    pull = left * (1 - right**2) * padded[before] + right * (1 - left**2) * padded[after]
    known[gaps] = pull / (1 - (left * right) ** 2)
    return known


def with_more_gaps(values: Floats, lengths: np.ndarray, seed: int) -> Floats:
    """A copy with about a tenth of the known values hidden, in runs drawn from `lengths`."""
    random = np.random.default_rng(seed)
    known = np.flatnonzero(~np.isnan(values))[1:-1]
    holed, wanted = values.copy(), max(len(known) // 10, 2)
    # Drawn in proportion to their lengths, as most missing values lie in the long gaps.
    runs = np.minimum(random.choice(lengths, wanted, p=lengths / lengths.sum()), max(wanted // 3, 1))
    for length in runs[np.cumsum(runs) <= wanted]:
        start = random.integers(len(known) - length + 1)
        holed[known[start : start + length]] = np.nan
    return holed


def _between_levels(values: Floats) -> Floats:
    """Like `straight_lines`, but between means of half as many values as the gap is long."""
    gaps = np.isnan(values)
    starts, lengths = gap_runs(gaps)
    times = np.flatnonzero(~gaps)
    sums = np.cumsum(np.pad([times, values[times]], ((0, 0), (1, 0))), axis=1)
    split, reach = np.searchsorted(times, starts), (lengths + 1) // 2

    def centre(first: np.ndarray, stop: np.ndarray) -> Floats:
        first, stop = np.clip(first, 0, len(times) - 1), np.clip(stop, 1, len(times))
        return np.repeat((sums[:, stop] - sums[:, first]) / (stop - first), lengths, axis=1)

    (time_before, before), (time_after, after) = centre(split - reach, split), centre(split, split + reach)
    share = (np.flatnonzero(gaps) - time_before) / np.maximum(time_after - time_before, 1)
    filled = values.copy()
    filled[gaps] = before + np.clip(share, 0, 1) * (after - before)
    return filled
