"""Read files to the end: the chosen series on their grid, and an account of how they were read."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ssa_core.errors import SSAError
from ssa_core.progress import track
from ssa_core.reading.dataset import Dataset
from ssa_core.reading.grid import Grid, check_length, make_grid, steady_times
from ssa_core.reading.numbers import blank_codes
from ssa_core.reading.options import (
    MAX_CELLS,
    Ambiguous,
    Log,
    Options,
    Outline,
    as_list,
    counted,
    listing,
    quoted,
)
from ssa_core.reading.placing import place_values
from ssa_core.reading.selection import Catalogue, Pick, choose
from ssa_core.reading.sources import load
from ssa_core.timeaxis import DAY, HOUR, MONTH, YEAR, step_seconds

_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_UNITS = {"year": YEAR, "month": MONTH, "week": 7 * DAY, "day": DAY, "hour": HOUR, "minute": 60}


@dataclass(frozen=True)
class Reading:
    """The series that were read, and how."""

    frame: pd.DataFrame
    summary: str  # plain text, which quotes the file: escape it before showing it as Markdown
    column: list[str]  # the columns read
    where: dict[str, list[str]]  # the key values read
    problems: dict[str, str]  # why a series was left out, by its name


def read_files(
    sources: Any,
    options: Options | None = None,
    *,
    column: str | Sequence[str] | None = None,
    where: Mapping[str, Any] | None = None,
    everything: bool = False,
    propose: bool = False,
    outline: Outline | None = None,
) -> Reading:
    """Read one file or several. Where the sheet, the column or a key is left open, ask, except that:

    `propose` takes the likeliest of each; `everything` takes all columns and key values, and lists the
    series that cannot be read under `problems` instead of failing.

    `outline` is filled in with what else the files offer.
    """
    options, wanted = options or Options(), [str(name) for name in as_list(column)]
    if not isinstance(where or {}, Mapping):
        raise SSAError(f"where must map columns to values, like {{'state': 'RJ'}}, not {where!r}.")
    outline = outline or Outline()
    data = Dataset(load(sources), options, wanted, propose, outline)
    times = steady_times(data.stamps, data.log) if data.stamps else None
    catalogue = Catalogue(data, times, wanted)
    outline.columns = list(dict.fromkeys(catalogue.columns + catalogue.asked + catalogue.labels))
    outline.keys = {key: catalogue.values_of(key) for key in catalogue.keys}
    picks, columns, filters = choose(catalogue, wanted, where or {}, everything=everything, propose=propose)
    outline.keys |= {key: catalogue.values_of(key) for key in filters}
    outline.column, outline.where = columns, filters
    frame, problems = _frame(data, times, picks, forgiving=everything)
    first = data.parts[0]
    if frame.index.dtype.kind == "M":
        names = first.records.time_columns
        own = len(names) == 1 and not data.across and not names[0].startswith(("column ", "index"))
        frame.index.name = names[0] if own else "time"
        data.log.guesses["step"] = frame.index.freqstr.partition("-")[0].replace("E", "S")
    return Reading(frame, _summary(data, frame, filters), columns, filters, problems)


def _frame(
    data: Dataset, times: np.ndarray | None, picks: list[Pick], forgiving: bool
) -> tuple[pd.DataFrame, dict[str, str]]:
    values, errors = {}, {}

    @contextmanager
    def trying(pick: Pick) -> Iterator[None]:
        try:
            yield
        except SSAError as error:
            errors[pick.name] = str(error)
            if not forgiving or len(errors) == len(picks):
                raise

    used, valued = np.zeros((2, len(data.cells)), dtype=bool)
    for pick in track(picks, "Reading the values"):
        with trying(pick):
            own = blank_codes(data.numbers(pick.column, pick.rows), data.options, data.log)
            if np.isnan(own).all():
                raise SSAError(f"{quoted(pick.name)} has no values: all of them are missing.")
            values[pick.name], used[pick.rows] = own, True
            valued[pick.rows] |= ~np.isnan(own)
    index, slots = _row_grid(data, picks) if times is None else _time_grid(data, times, used, valued)
    if len(index) * len(values) > MAX_CELLS:
        raise SSAError(f"{len(values):,} series of {len(index):,} points are too many at once. Choose fewer.")
    series = {}
    for pick in (pick for pick in picks if pick.name in values):
        with trying(pick):
            series[pick.name] = place_values(
                values.pop(pick.name), slots[pick.rows], index, data.namer(pick.rows), data.options, data.log
            )
    frame = pd.DataFrame(series, index=index)
    if data.across:  # the empty cells before the first value and after the last only fill the table up
        present = np.flatnonzero(frame.notna().any(axis=1))
        frame = frame.iloc[present[0] : present[-1] + 1]
    return frame, errors


def _time_grid(data: Dataset, times: np.ndarray, used: np.ndarray, valued: np.ndarray) -> Grid:
    """The grid of all rows or, if those with values keep to a longer step, such as business days, theirs."""

    def grid_of(chosen: np.ndarray, options: Options, log: Log) -> Grid:
        rows, slots = np.flatnonzero(chosen), np.full(len(chosen), -1)
        index, slots[rows] = make_grid(times[rows], data.namer(rows), options, log)
        return Grid(index, slots)

    grid = grid_of(used, data.options, data.log)
    if times.dtype.kind == "M" and data.options.step is None and 10 < valued.sum() < 0.8 * used.sum():
        with suppress(Ambiguous):
            thinner = grid_of(valued, Options(), Log())
            if thinner.labels.freq != grid.labels.freq:
                data.log.note("The rows between these steps are all empty.")
                return thinner
    return grid


def _row_grid(data: Dataset, picks: list[Pick]) -> Grid:
    """Without times, rows follow one another. In a lone column, an empty line is an empty cell."""
    slots = np.zeros(len(data.cells), dtype=int)
    for pick in picks:
        slots[pick.rows] = np.arange(len(pick.rows))
    if len(data.parts) == 1 and len(data.parts[0].headings) == 1 and len(slots) > 1:
        lines = data.cells.index.to_numpy()
        slots = (lines - lines[0]) // np.gcd.reduce(np.diff(lines))
    check_length(count := int(slots.max()) + 1)
    return Grid(pd.RangeIndex(count), slots)


def _summary(data: Dataset, frame: pd.DataFrame, filters: dict[str, list[str]]) -> str:
    guesses, index, first = data.log.guesses, frame.index, data.parts[0]
    how = [guesses.get("format", "one column")]
    if guesses.get("encoding", "utf-8") != "utf-8":
        how.append(f"in {guesses['encoding']}")
    if "sheet" in guesses:
        how.append(f"sheet {quoted(guesses['sheet'])}")
    if guesses["header"] != 1:
        how.append(f"header on row {guesses['header']}" if guesses["header"] else "no header")
    if guesses.get("decimal") == ",":
        how.append("decimal commas")
    if not data.stamps:
        how.append("no time column, so the rows are taken in order")
    elif not data.across:
        order = f" ({_ORDERS[guesses['date_order']]})" if "date_order" in guesses else ""
        how.append(f"time from {listing(first.records.time_columns)}{order}")
    what = counted(len(index), "point")
    if isinstance(index, pd.DatetimeIndex):
        style = "%Y-%m-%d" if index.is_normalized else "%Y-%m-%d %H:%M"
        what += f" from {index[0]:{style}} to {index[-1]:{style}}, every {_step_in_words(index)}"
    chosen = [f"{key} {listing(values, 'or', 3)}" for key, values in filters.items()]
    what = f"For {', '.join(chosen)}: {what}" if chosen else what
    gaps = int(frame.isna().to_numpy().sum())
    files = f"{len(data.parts)} files " if len(data.parts) > 1 else ""
    sentences = [
        f"Read {files}as {', '.join(how)}.",
        f"{what}, with {f'{gaps:,} missing' if gaps else 'no gaps'}.",
    ]
    return " ".join(sentences + data.log.notes)


def _step_in_words(index: pd.DatetimeIndex) -> str:
    if index.freqstr == "B":
        return "business day"
    seconds = step_seconds(index) or 0
    unit = next((unit for unit, length in _UNITS.items() if seconds % length == 0), "second")
    count = seconds / _UNITS.get(unit, 1)
    return unit if count == 1 else f"{count:g} {unit}s"
