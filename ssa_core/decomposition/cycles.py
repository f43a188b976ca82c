"""What each group holds, in numbers: the period, amplitude and growth of its cycles."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ssa_core.decomposition.averaging import diagonal_average
from ssa_core.decomposition.components import Groups, parse_groups
from ssa_core.decomposition.result import Decomposition, triples_of
from ssa_core.decomposition.unmixing import modes
from ssa_core.periods import power_spectrum
from ssa_core.series import Floats
from ssa_core.timeaxis import duration

MOST_A_GROUP = 8
FEWEST_CYCLES = 1.5
"""What turns fewer times than this in the whole series is a trend."""


def cycle_table(decomposition: Decomposition, groups: Groups) -> pd.DataFrame:
    """A row for each cycle in each group, strongest first, and for each series if there are several.

    Columns: `group`; `period` in steps and `duration` in the calendar's units; `amplitude`, that of a steady
    sinusoid of the same power; `growth` of the amplitude in one cycle, as a fraction. A group's slow part
    is one row with an infinite period: its amplitude is half its range, and it has no growth.
    """
    series = decomposition.series
    names = list(series.columns) if isinstance(series, pd.DataFrame) else [series.name]
    rows = []
    for group, numbers in parse_groups(groups, decomposition.rank).items():
        for period, part in _parts(decomposition, numbers):
            text = duration(period, series.index) if period < np.inf else "trend"
            for name, values in zip(names, part, strict=True):
                rows.append((group, name, period, text, *_size_and_growth(values, period)))
    table = pd.DataFrame(rows, columns=["group", "series", "period", "duration", "amplitude", "growth"])
    return table if len(names) > 1 else table.drop(columns="series")


def _parts(decomposition: Decomposition, numbers: tuple[int, ...]) -> Iterator[tuple[float, Floats]]:
    """The period and s×N series of the group's trend, if it has one, and of its strongest cycles."""
    window, length = decomposition.window, len(decomposition.series)
    found = modes(triples_of(decomposition, numbers), window)
    found.sort(key=lambda mode: -np.linalg.norm(mode.triples.singular_values))
    slow, cycles = [], []
    for frequency, triples in found[:MOST_A_GROUP]:
        part = diagonal_average(triples, window) * decomposition._scales
        if len(triples.singular_values) % 2:  # half of a pair has a real root, whatever its period
            power = power_spectrum(np.pad(part * np.hanning(length), ((0, 0), (0, 15 * length))))
            frequency = power.sum(axis=0).argmax() / (16 * length)
        if frequency * length < FEWEST_CYCLES:
            slow.append(part)
        else:
            cycles.append((1 / frequency, part))
    if slow:
        yield np.inf, np.sum(slow, axis=0)
    yield from cycles


def _size_and_growth(values: Floats, period: float) -> tuple[float, float]:
    """Growth compares the two halves. A root's modulus would take a wandering phase for decay."""
    if period == np.inf or not values.any():
        return np.ptp(values) / 2, np.nan
    half = (len(values) + 1) // 2
    taper = np.hanning(half + 2)[1:-1]
    early, late = taper @ values[:half] ** 2, taper @ values[-half:] ** 2
    amplitude = np.sqrt(np.mean(values**2) * (2 if period > 2 + 1e-6 else 1))
    return amplitude, (late / early) ** (period / (len(values) - half) / 2) - 1
