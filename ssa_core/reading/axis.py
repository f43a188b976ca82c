"""Find the columns that give the time, and put them together."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ssa_core.errors import SSAError
from ssa_core.reading.cells import DATE, NUMBER, TEXT, column_kind, sample_of
from ssa_core.reading.dates import ZONES, Stamps, add_clock, calendar_days, each, is_clock, read_dates
from ssa_core.reading.numbers import to_floats
from ssa_core.reading.options import Log, Options, as_list, listing, quoted
from ssa_core.reading.serials import add_day_of_year, read_serials
from ssa_core.reading.table import Table
from ssa_core.reading.words import ROW_NUMBERS, bare, month_of, role_of, season_of

# For each part of a time: the unit that it subdivides, and its lowest and highest values.
_PARTS = {
    "month": ("Y", 1, 12),
    "day of year": ("Y", 1, 366),
    "quarter": ("Y", 1, 4),
    "week": ("Y", 1, 53),
    "day": ("M", 1, 31),
    "hour": ("D", 0, 2400),
    "minute": ("h", 0, 59),
    "second": ("m", 0, 59),
}


@dataclass(frozen=True)
class Axis:
    """Each row's time (NaT or NaN where it has none), and the columns that it came from."""

    stamps: Stamps
    columns: list[str]


def find_name(wanted: object, names: list[str]) -> str | None:
    """The name meant, even if its case, accents or spacing differ."""
    if str(wanted) in names:
        return str(wanted)
    alike = [name for name in names if bare(name) == bare(str(wanted))]
    return alike[0] if len(alike) == 1 else None


def find_axis(table: Table, options: Options, log: Log) -> Axis | None:
    """The time of each row, or None if the table has no time column."""
    if options.time is False:
        return None
    frame, chosen = table.frame, as_list(options.time)
    if chosen:
        names = [find_name(name, list(frame)) for name in chosen]
        if None in names:
            absent = quoted(chosen[names.index(None)])
            raise SSAError(f"There is no time column {absent}. The columns are {listing(list(frame))}.")
        frame = frame[list(dict.fromkeys(names))]
    base = _written_base(frame, options, log) or _numeric_base(frame, table.unnamed, bool(chosen), log)
    if base is None:
        if chosen:
            raise SSAError(f"No dates were found in {listing(chosen)}. Choose another time column, or none.")
        _refuse_unread_dates(frame)
        return None
    if base.stamps.times.dtype.kind != "M":
        return base
    loose = frozenset(frame) if chosen else table.unnamed
    return _with_zone(_with_parts(base, frame, loose), frame)


def _written_base(frame: pd.DataFrame, options: Options, log: Log) -> Axis | None:
    """The column of written dates. Among several, the first that varies about as much as any."""
    variety = {
        name: len(set(sample))
        for name in frame
        if column_kind(frame[name]) == DATE and not is_clock((sample := sample_of(frame[name]))[0])
    }
    if not variety:
        return None
    name = next(name for name, count in variety.items() if count >= 0.8 * max(variety.values()))
    if variety[name] == 1:  # perhaps a date of publication, beside the real time in numbers
        numeric = _numeric_base(frame, frozenset(), False, log)
        if numeric and numeric.stamps.times.dtype.kind == "M":
            return numeric
    spelled = re.search(r"dd\W?mm\W?[ya]{2}|mm\W?dd\W?[ya]{2}", name.lower())
    order = options.date_order or (spelled and ("dmy" if spelled[0][0] == "d" else "mdy"))
    hourly = any(
        len(set(sample_of(frame[other]))) > 3 and (role_of(other) == "hour" or _is_clocks(frame[other]))
        for other in frame.columns[frame.columns.get_loc(name) + 1 :][:1]
    )
    return Axis(read_dates(frame[name], order, log, hourly), [name])


def _numeric_base(frame: pd.DataFrame, unnamed: frozenset[str], chosen: bool, log: Log) -> Axis | None:
    """A column of numbers that are times, by its name or by its steady advance."""
    if frame.shape[1] == 1 and not chosen:
        return None
    roles = {name: role_of(name) for name in frame}
    named = [name for name in frame if roles[name] == "year"] + [name for name in frame if roles[name]]
    if not any(roles[name] in _PARTS or _is_months(frame[name]) for name in frame):
        named.sort(key=lambda name: roles[name] != "date")
    leading = [
        name for name in list(frame)[: 4 if chosen else min(4, frame.shape[1] - 1)] if name not in named
    ]
    counter = None
    for name in dict.fromkeys(named + leading):
        if column_kind(frame[name]) != NUMBER:
            continue
        values, notes = to_floats(frame[name]), Log()
        role = roles[name] or ("date" if chosen else None)
        blank = (frame[name] == "").to_numpy()
        if blank.mean() > 0.5:  # a year written once, over the rows of its months
            values = np.where(blank, pd.Series(values).ffill(), values)
        times = read_serials(values, role if role in ("year", "date") else None, notes)
        if times is not None and (role or _is_time(times, frame.loc[:, name:])):
            log.notes += notes.notes
            return Axis(Stamps.local(times), [name])
        counts = role or (name == frame.columns[0] and _counts(values, name, unnamed))
        if not counter and (chosen or (counts and _advances(values))):
            counter = Axis(Stamps.local(values), [name])
    yearless = sum(role in _PARTS for role in roles.values()) > 1  # month, day and hour: none counts alone
    return None if yearless and not chosen else counter


def _is_time(times: np.ndarray, columns: pd.DataFrame) -> bool:
    """Whether these advance in even steps, or else stand still while the next column counts up."""
    if (times == times[0]).all():
        return _cycles(to_floats(columns.iloc[:, 1]))
    return _advances((times - times[0]) / np.timedelta64(1, "s"), 1.15)


def _advances(values: np.ndarray, tolerance: float = 1.5) -> bool:
    """Whether most moves from one row to the next are one step in the same direction."""
    values = values[np.isfinite(values)]
    moves = np.diff(values)
    moves = moves[(moves != 0) & (values[1:] != values[:1])]  # a long table starts again with each series
    if not len(moves):
        return False
    ratios = moves / (np.median(moves) or 1)
    return bool(((ratios > 1 / tolerance) & (ratios < tolerance)).mean() >= 0.7 and (ratios > 0).mean() > 0.8)


def _counts(values: np.ndarray, name: str, unnamed: frozenset[str]) -> bool:
    """Whether a column only numbers the rows."""
    label = name in unnamed or bare(name) in ROW_NUMBERS
    moves = np.diff(values)
    return label and bool((values % 1 == 0).all() and len(moves) and np.median(moves) == 1)


def _refuse_unread_dates(frame: pd.DataFrame) -> None:
    for name in frame:
        if role_of(name) in ("date", "year") and column_kind(frame[name]) == TEXT:
            raise SSAError(
                f"The dates in {quoted(name)}, such as {quoted(sample_of(frame[name])[0])}, cannot be read. "
                "Write them like 2024-01-31, or set time to none to take the rows in order."
            )


def _is_months(column: pd.Series) -> bool:
    cells = sample_of(column, 30)
    months = [month_of(cell) or season_of(cell) or re.fullmatch(r"M\d\d", cell) for cell in cells]
    return sum(map(bool, months)) > 0.7 * len(cells)


def _is_clocks(column: pd.Series) -> bool:
    cells = sample_of(column, 30)
    return sum(map(is_clock, cells)) > 0.8 * len(cells)


def _part_number(cell: str) -> float:
    """The number in 7, 7.0, M07, Q3 or July."""
    found = re.fullmatch(r"[^\W\d]{0,9} ?(\d+(?:\.\d+)?)(?:\D{1,12})?", cell)
    return month_of(cell) or season_of(cell) or (float(found[1]) if found else np.nan)


def _part_column(frame: pd.DataFrame, part: str, used: list[str], loose: frozenset[str]) -> str | None:
    """The column that holds this part of the time: by its name, its words, or its place and range."""
    unit, low, high = _PARTS[part]
    places = [frame.columns.get_loc(name) for name in used]
    near = [place + 1 for place in places] + [min(places) - 1] * (unit in "YM" and loose >= set(used))
    beside = [frame.columns[at] for at in near if 0 <= at < frame.shape[1]]
    for name in sorted(frame.columns.drop(used), key=lambda name: role_of(name) != part):
        role, cells = role_of(name), sample_of(frame[name], 100)
        if not cells:
            continue
        if part == "hour" and _is_clocks(frame[name]):
            return name
        if part == "month" and _is_months(frame[name]):
            return name
        if part == "quarter" and all(re.fullmatch("[QT]0?[1-4]", cell) for cell in cells):
            return name
        named = (
            role == part
            or (role, part) == ("day", "day of year")
            or ((role, part) == ("date", "hour") and name in beside)
            or (name in beside and bare(name) == part[0] and part in ("month", "day", "hour"))
            or (part == "minute" and bare(name) == "mm")
        )
        last = name == frame.columns[-1] and len(loose) == frame.shape[1] > len(used) + 1
        placed = name in loose and name in beside and not last and part not in ("week", "second")
        if not (named or placed):
            continue
        numbers = np.array([_part_number(cell) for cell in cells])
        inside = (numbers >= low) & (numbers <= high)
        if part == "day of year" and role != part and not np.nanmax(numbers, initial=0) > 31:
            continue
        if named and inside.mean() > 0.8:
            return name
        if placed and inside.all() and (numbers % 1 == 0).all() and _cycles(to_floats(frame[name]), high):
            return name
    return None


def _cycles(values: np.ndarray, high: float = 0) -> bool:
    """Whether these count in even steps and, if they start again, first get near `high`."""
    moves = np.diff(values)
    moves = moves[moves != 0]
    if not len(moves) or (moves == (step := moves[np.abs(moves).argmin()])).mean() < 0.5:
        return False
    return bool(
        (moves * step > 0).all() or np.nanmax(values) + abs(step) > 0.93 * (24 if high > 999 else high)
    )


def _with_parts(axis: Axis, frame: pd.DataFrame, loose: frozenset[str]) -> Axis:
    """Add month, day, hour and so on from other columns, for as long as rows share their time."""
    stamps, used = axis.stamps, list(axis.columns)
    for part, (unit, _, _) in _PARTS.items():
        if len(used) + (len(loose) < frame.shape[1] or len(used) == frame.shape[1]) > frame.shape[1]:
            break
        known = stamps.times[~np.isnat(stamps.times)][:100_000]
        if (known != known.astype(f"datetime64[{unit}]")).any():
            continue
        spelled_out = part in ("month", "day") and role_of(used[0]) == "year"
        if len(np.unique(known)) == len(known) and not spelled_out:
            continue
        if part in ("minute", "second") and len(used) == 1 and role_of(used[0]) != "hour":
            break
        if name := _part_column(frame, part, used, loose):
            stamps = _add_part(stamps, part, frame[name])
            used.append(name)
    return Axis(stamps, used)


def _add_part(stamps: Stamps, part: str, column: pd.Series) -> Stamps:
    times = stamps.times
    if part == "hour" and (
        any(map(is_clock, sample_of(column))) or np.nanmax(to_floats(column), initial=0) >= 100
    ):
        return add_clock(times, column.where(column != "", "?"))
    numbers = each(column, _part_number)
    _, low, high = _PARTS[part]
    numbers[(numbers < low) | (numbers >= (26 if part == "hour" else high + 1))] = np.nan
    months = times.astype("datetime64[M]").astype(np.int64)
    years = np.where(np.isnat(times), np.nan, months // 12 + 1970)
    if part in ("month", "quarter"):
        times = calendar_days(years, numbers if part == "month" else 3 * numbers - 2, np.ones(len(times)))
    elif part == "day":
        times = calendar_days(years, months % 12 + 1, numbers)
    elif part == "day of year":
        times = add_day_of_year(times, numbers)
    elif part == "week":  # ISO weeks: the first is the one with 4 January in it
        fourth = times.astype("datetime64[D]") + 3
        weekday = (fourth.astype(np.int64) + 3) % 7
        times = fourth + (7 * (numbers - 1) - weekday).astype("timedelta64[D]")
    else:
        times = times + np.round(numbers * {"hour": 3600, "minute": 60, "second": 1}[part]).astype(
            "timedelta64[s]"
        )
    return Stamps(times.astype("datetime64[us]"), stamps.offsets)


def _with_zone(axis: Axis, frame: pd.DataFrame) -> Axis:
    """Take the offsets from a column that switches between standard and summer time, such as EST and EDT."""
    after = frame.columns.get_loc(axis.columns[-1]) + 1
    for name in frame.columns[after : after + 1]:
        cells = set(sample_of(frame[name]))
        if cells and all(cell.isupper() and cell.lower() in ZONES for cell in cells):
            offsets = each(frame[name], lambda cell: 60 * ZONES.get(cell.lower(), np.nan))
            return Axis(Stamps(axis.stamps.times, offsets), [*axis.columns, name])
    return axis
