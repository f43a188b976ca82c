"""Periodograms, and the seasonal periods that a series shows."""

import numpy as np
import pandas as pd

from ssa_core.series import Data, Floats, SeriesLike, as_series, columns_of
from ssa_core.timeaxis import calendar_periods

FALSE_ALARM = 0.01
"""The chance that noise passes for a period."""


def power_spectrum(values: Floats) -> Floats:
    """The one-sided periodogram along the last axis, scaled so that it sums to Σy²."""
    length = values.shape[-1]
    power = np.abs(np.fft.rfft(values)) ** 2 / length
    power[..., 1 : (length + 1) // 2] *= 2
    return power


def periodogram(series: SeriesLike) -> pd.Series:
    """Power by frequency, in cycles a step, once the straight-line trend is taken out."""
    values = as_series(series).to_numpy()
    frequencies = pd.Index(np.fft.rfftfreq(len(values)), name="frequency")
    return pd.Series(power_spectrum(_detrended(values)), index=frequencies, name="power").iloc[1:]


def detect_periods(data: Data) -> list[float]:
    """The periods, in steps, whose peaks stand out from the periodogram around them.

    Days, weeks and years are looked for first, shortest first. Only if there is none is any other
    period considered. Gaps are bridged by straight lines.
    """
    power = _pooled_power(data)
    if power is None:
        return []
    length = len(data)
    background = _background(power)
    prominence = power / background
    found: list[float] = []
    for period in calendar_periods(data.index):
        if length >= 2 * period and _is_seasonal(prominence, length, period, found):
            found.append(period)
    return found or _free_period(power, background, length)


def seasonal_period(data: Data) -> int | None:
    """The season that a seasonal model should use: the first detected period, in whole steps."""
    periods = detect_periods(data)
    return round(periods[0]) if periods else None


def _detrended(values: Floats) -> Floats:
    times = np.linspace(-1, 1, len(values))
    centred = values - values.mean()
    return centred - times * (times @ centred) / (times @ times)


def _pooled_power(data: Data) -> Floats | None:
    """The sum of the series' tapered, normalised periodograms. None if no series varies about a line."""
    length = len(data)
    if length < 8:
        return None
    edge = np.minimum(np.arange(length), np.arange(length)[::-1]) + 0.5
    taper = np.sin(np.pi / 2 * np.minimum(edge / (0.1 * length), 1)) ** 2
    spectra = []
    for values in columns_of(data.reset_index(drop=True).interpolate(limit_direction="both")):
        rest = _detrended(values)
        if np.abs(rest).max() > 1e-13 * np.abs(values).max():
            power = power_spectrum(taper * rest / np.abs(rest).max())
            spectra.append(power / power.sum())
    return np.sum(spectra, axis=0) + 1e-20 if spectra else None


def _background(power: Floats) -> Floats:
    """The level of the noise at each frequency: a running median, wider at higher frequencies."""
    count = len(power)
    centres = np.unique(np.geomspace(1, count - 1, 200).round().astype(int))
    # The band is symmetric, so that a falling spectrum's median is its value at the centre.
    reaches = np.minimum(centres - 1, np.maximum(12, centres // 3))
    medians = [np.median(power[c - r : c + r + 1]) for c, r in zip(centres, reaches, strict=True)]
    return np.exp(np.interp(np.arange(count), centres, np.log(medians))) / np.log(2)


def _is_seasonal(prominence: Floats, length: int, period: float, shorter: list[float]) -> bool:
    """Whether one of the period's first harmonics, not a harmonic of a shorter season, is a peak."""
    cycles = [period / k for k in (1, 2, 3) if period / k >= 2 and period / k not in shorter]
    bins = np.array([length / cycle for cycle in cycles])
    near = np.minimum(np.concatenate([np.floor(bins), np.ceil(bins)]).astype(int), len(prominence) - 1)
    return bool(prominence[near].max() > 1.5 * np.log(len(set(near)) / FALSE_ALARM))


def _free_period(power: Floats, background: Floats, length: int) -> list[float]:
    """The strongest significant peak, or the fundamental that it is a harmonic of."""
    significant = np.flatnonzero(power / background > 2 * np.log(len(power) / FALSE_ALARM))
    if not len(significant):
        return []
    peak = significant[power[significant].argmax()]
    around = np.arange(peak - 1, min(peak + 2, len(power)))
    cycles = np.average(around, weights=power[around])
    multiple = max(k for k in (1, 2, 3, 4) if k == 1 or (np.abs(significant - cycles / k) < 0.6).any())
    period = float(multiple * length / cycles)
    # A whole number that the frequency resolution cannot tell from the estimate is the likelier truth.
    return [float(round(period)) if abs(length / round(period) - length / period) < 0.5 else period]
