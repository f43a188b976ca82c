"""Find the columns that give the time, and put them together."""

import re

import numpy as np
import pandas as pd

from ssa_core.errors import SSAError
from ssa_core.reading.cells import DATE, NUMBER, TEXT, column_kind, sample_of
from ssa_core.reading.dates import Stamps, is_clock, read_dates
from ssa_core.reading.numbers import to_floats
from ssa_core.reading.options import Log, Options, as_list, listing, quoted
from ssa_core.reading.serials import read_serials
from ssa_core.reading.table import Table
from ssa_core.reading.time_parts import PARTS, Axis, cycles, is_clocks, is_months, with_parts, with_zone
from ssa_core.reading.words import ROW_NUMBERS, bare, find_name, role_of

_DRESSED_YEAR = r"^([12])[., ]?(\d{3}) ?(?:\*+|\([a-z. ]+\))?$"  # 2.024, 2024* or 2024 (p)
# Dates without separators that do not start with their century, and how to write them with slashes.
_UNSEPARATED = (
    (r"([0-3]?\d)([0-3]\d)((?:19|20)\d\d)", r"\1/\2/\3"),
    (r"(0?[1-9]|1[0-2])((?:19|20)\d\d)", r"\1/\2"),
    (r"(\d\d)(0[1-9]|1[0-2])(\d\d)", r"\1/\2/\3"),
)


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
    frame = _with_slashes(frame)
    base = _written_base(frame, options, log) or _numeric_base(frame, table.unnamed, bool(chosen), log)
    if base is None:
        if chosen:
            raise SSAError(f"No dates were found in {listing(chosen)}. Choose another time column, or none.")
        _refuse_unread_dates(frame)
        return None
    if base.stamps.times.dtype.kind != "M":
        return base
    loose = frozenset(frame) if chosen else table.unnamed
    return with_zone(with_parts(base, frame, loose), frame)


def _with_slashes(frame: pd.DataFrame) -> pd.DataFrame:
    """Put the separators into 31012020, 012020 and 200131, whose order is then decided like any date's."""
    for name in frame.columns[:4]:
        cells = set(sample_of(frame[name], 50))
        forms = _UNSEPARATED if role_of(name) == "date" and bare(name) != "t" else _UNSEPARATED[:1]
        if len(cells) < 3 or all(re.fullmatch(r"(1[6-9]|20)\d\d(0[1-9]|1[0-3])", cell) for cell in cells):
            continue
        for form, slashed in forms:
            if all(re.fullmatch(form, cell) for cell in cells):
                return frame.assign(**{name: frame[name].str.replace(f"^{form}$", slashed, regex=True)})
    return frame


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
        len(set(sample_of(frame[other]))) > 3 and (role_of(other) == "hour" or is_clocks(frame[other]))
        for other in frame.columns[frame.columns.get_loc(name) + 1 :][:1]
    )
    return Axis(read_dates(frame[name], order, log, hourly), [name])


def _numeric_base(frame: pd.DataFrame, unnamed: frozenset[str], chosen: bool, log: Log) -> Axis | None:
    """A column of numbers that are times, by its name or by its steady advance."""
    if frame.shape[1] == 1 and not chosen:
        return None
    roles = {name: role_of(name) for name in frame}
    named = [name for name in frame if roles[name] == "year"] + [name for name in frame if roles[name]]
    if not any(roles[name] in PARTS or is_months(frame[name]) for name in frame):
        named.sort(key=lambda name: roles[name] != "date")
    leading = [
        name for name in list(frame)[: 4 if chosen else min(4, frame.shape[1] - 1)] if name not in named
    ]
    counter = None
    for name in dict.fromkeys(named + leading):
        if column_kind(frame[name]) != NUMBER:
            continue
        values, notes = to_floats(frame[name]), Log()
        if np.isnan(values).any() or (roles[name] == "year" and values.max() < 3):
            values = to_floats(frame[name].str.replace(_DRESSED_YEAR, r"\1\2", regex=True))
        role = roles[name] or ("date" if chosen else None)
        blank = (frame[name] == "").to_numpy()
        if blank.mean() > 0.5:  # a year written once, over the rows of its months
            values = np.where(blank, pd.Series(values).ffill(), values)
        elapsed = re.search(r"^t$|[(\[](m?s|sec|min|h)[)\]]", name)
        times = read_serials(values, role if role in ("year", "date") and not elapsed else None, notes)
        if times is not None and (role or _is_time(times, frame.loc[:, name:])):
            log.notes += notes.notes
            return Axis(Stamps.local(times), [name])
        counts = role or (name == frame.columns[0] and _counts(values, name, unnamed))
        if not counter and (chosen or (counts and _advances(values))):
            counter = Axis(Stamps.local(values), [name])
    yearless = sum(role in PARTS for role in roles.values()) > 1  # month, day and hour: none counts alone
    return None if yearless and not chosen else counter


def _is_time(times: np.ndarray, columns: pd.DataFrame) -> bool:
    """Whether these advance in even steps, or else stand still while the next column counts up."""
    if (times == times[0]).all():
        return cycles(to_floats(columns.iloc[:, 1]))
    hours = (times - times[0]) / np.timedelta64(1, "h")
    # Months, years and a logger's clock vary a little. So does a population, whose steps are none of these.
    moves = np.abs(np.diff(hours))
    usual = np.median(moves[moves > 0]) if (moves > 0).any() else 0
    return _advances(hours, 1.15 if usual <= 1 or 27 * 24 < usual < 370 * 24 else 1.001)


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
