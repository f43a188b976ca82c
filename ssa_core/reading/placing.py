"""Put values at their places on the grid, and settle the rows that share a place."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ssa_core.reading.grid import shown
from ssa_core.reading.options import CHOICES, Ambiguous, Log, Options, counted


def place_values(
    values: np.ndarray,
    slots: np.ndarray,
    index: pd.Index,
    name_row: Callable[[int], str],
    options: Options,
    log: Log,
) -> np.ndarray:
    """The values at their places in `index`, with NaN elsewhere. Rows that share a place are combined."""
    rows = np.flatnonzero((slots >= 0) & ~np.isnan(values))
    placed = np.full(len(index), np.nan)
    placed[slots[rows]] = values[rows]
    repeats = len(rows) - int(np.isfinite(placed).sum())
    if not repeats:
        return placed
    clashes = rows[placed[slots[rows]] != values[rows]]
    how = options.duplicates
    if how is None and not len(clashes):
        log.note(f"Ignored {counted(repeats, 'row')} with the same time and value as another.")
        return placed
    if how is None and _clocks_went_back(index, slots[clashes]):
        log.note("An hour is repeated where the clocks went back.")
        how = "mean"
    how = how or ("mean" if options.irregular == "keep" else None)
    if how is None:
        one = clashes[0]
        other = rows[slots[rows] == slots[one]][-1]
        raise Ambiguous(
            f"{name_row(one)} and {name_row(other).replace('Row', 'row', 1)} give different values for "
            f"{shown(index.to_numpy()[slots[one]])} ({counted(repeats, 'repeated time')} in all).",
            "duplicates",
            CHOICES["duplicates"],
        )
    log.guesses["duplicates"] = how
    log.note(f"Where rows share a time ({counted(repeats, 'repeat')}), the {how} is taken.")
    combined = pd.Series(values[rows]).groupby(slots[rows]).agg(how)
    placed[combined.index] = combined
    return placed


def _clocks_went_back(index: pd.Index, slots: np.ndarray) -> bool:
    """Whether the only repeats are within one hour of one weekend night a year, in spring or autumn."""
    if (
        not isinstance(index, pd.DatetimeIndex)
        or len(index) < 2
        or index[1] - index[0] > pd.Timedelta(hours=1)
    ):
        return False
    night = index[slots] + pd.Timedelta(hours=1)
    spans = pd.Series(night).groupby(night.year).agg(np.ptp)
    seasonal = night.month.isin([2, 3, 4, 9, 10, 11]) & (night.day_of_week == 6) & (night.hour <= 4)
    return bool(seasonal.all() and (spans < pd.Timedelta(hours=1)).all())
