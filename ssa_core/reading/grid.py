"""Times → a regular grid: find the step, and give every row its place. An absent row stays a gap."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from pandas import offsets

from ssa_core.errors import SSAError
from ssa_core.reading.dates import Stamps
from ssa_core.reading.options import CHOICES, MAX_POINTS, Ambiguous, Log, Options, counted

_SECOND = 1_000_000
_DAY = 86_400 * _SECOND
_ROUND_STEPS = np.array([1, 2, 5, 10, 15, 20, 30, 60, 120, 300, 600, 900, 1200, 1800]) * _SECOND
_ROUND_STEPS = np.concatenate([_ROUND_STEPS, np.array([1, 2, 3, 4, 6, 8, 12, 24, 168]) * 3600 * _SECOND])
_MONTHS_IN = {"M": 1, "Q": 3, "Y": 12}
_JITTER = 0.15  # of a step: a time this near its place is simply moved there


@dataclass(frozen=True)
class _Ruler:
    """Each time's nearest step, whether it is too far from it, and the index of a run of steps."""

    slots: np.ndarray
    astray: np.ndarray
    index: Callable[[int, int], pd.Index]


class Grid(NamedTuple):
    """The index, and for each row its position in it: -1 for a row that is left out."""

    labels: pd.Index
    slots: np.ndarray


def steady_times(stamps: Stamps, log: Log) -> np.ndarray:
    """The times on one clock. If the offset from UTC changes, that is the clock of the earliest row."""
    times, known = stamps.times, ~np.isnan(stamps.offsets)
    if known.mean() < 0.5 or np.ptp(stamps.offsets[known]) == 0:
        return times
    ticks = times.astype(np.int64)
    if not np.ptp(ticks % _DAY):  # daily data at one local hour, whatever the season
        return times
    first = int(stamps.offsets[known][ticks[known].argmin()])
    clock = f"UTC{'-' if first < 0 else '+'}{abs(first) // 60:02}:{abs(first) % 60:02}"
    log.note(f"The offset from UTC changes, so all times are given at {clock}.")
    return times + np.where(known, first - stamps.offsets, 0).astype("timedelta64[m]")


def make_grid(times: np.ndarray, name_row: Callable[[int], str], options: Options, log: Log) -> Grid:
    """Place these times, of which `name_row(position)` says where each stands in the file."""
    distinct = _sorted_distinct(times)
    ruler = (
        _calendar_ruler(times, distinct, options, log)
        if times.dtype.kind == "M"
        else _number_ruler(times, distinct)
    )
    slots, keep = ruler.slots, np.ones(len(times), dtype=bool)
    for odd, trouble in (
        (_isolated(slots), "far from all the others, as if its year were mistyped"),
        (ruler.astray, "between the regular steps of the others"),
    ):
        if not odd.any():
            continue
        if options.irregular is None:
            place = int(odd.argmax())
            raise Ambiguous(
                f"{name_row(place)} has the time {shown(times[place])}, {trouble} "
                f"({counted(int(odd.sum()), 'such row')}). Keep them, at the nearest step, or drop them.",
                "irregular",
                CHOICES["irregular"],
            )
        action = "Dropped" if options.irregular == "drop" else "Kept, at the nearest step,"
        log.note(f"{action} {counted(int(odd.sum()), 'row')} with an irregular time.")
        keep &= ~odd | (options.irregular == "keep")
    if not keep.any():
        raise SSAError("No row falls on the step that was asked for.")
    first, last = int(slots[keep].min()), int(slots[keep].max())
    if last - first > 4 * len(distinct):
        log.note("Most steps have no row: a longer step may suit these times better.")
    check_length(last - first + 1, f" from {shown(times[keep].min())} to {shown(times[keep].max())}")
    return Grid(ruler.index(first, last - first + 1), np.where(keep, slots - first, -1))


def check_length(points: int, span: str = "") -> None:
    if points > MAX_POINTS:
        raise SSAError(
            f"The series would have {points:,} points{span}, and the limit is {MAX_POINTS:,}. "
            "Look for a mistyped date, or use a shorter range or a longer step."
        )


def shown(time: np.generic) -> str:
    return str(pd.Timestamp(time)).removesuffix(" 00:00:00") if time.dtype.kind == "M" else f"{time:g}"


def _sorted_distinct(values: np.ndarray) -> np.ndarray:
    ordered = np.sort(values, kind="stable")
    return ordered[np.concatenate([[True], ordered[1:] != ordered[:-1]])]


def _commonest(values: np.ndarray, default: int = 1) -> int:
    """The most frequent value; among equals, the smallest."""
    return int(pd.Series(values).mode().iloc[0]) if len(values) else default


def _step(distinct: np.ndarray, default: int = 1) -> int:
    """The usual distance, or a shorter one that is also common and that the usual one is a multiple of."""
    moves = np.diff(distinct)
    usual = _commonest(moves, default)
    shorter = moves[moves < usual]
    finer = _commonest(shorter, usual)
    return finer if usual % finer == 0 and (shorter == finer).sum() > 0.2 * len(moves) else usual


def _isolated(slots: np.ndarray) -> np.ndarray:
    """The few times at either end that a very long gap, or their place in the file, gives away."""
    distinct = _sorted_distinct(slots)
    odd = np.zeros(len(slots), dtype=bool)
    for few in range(1, min(4, len(distinct) // 4 + 1)):
        for ends, rest in ((distinct[:few], distinct[few:]), (distinct[-few:], distinct[:-few])):
            gap = max(rest[0] - ends[-1], ends[0] - rest[-1])
            if gap > 10:
                rows = np.isin(slots, ends)
                moves = np.diff(slots[~rows])
                misplaced = not (rows[0] or rows[-1]) and ((moves >= 0).all() or (moves <= 0).all())
                if misplaced or gap > max(rest[-1] - rest[0], 30):
                    odd |= rows
    return odd


def _number_ruler(times: np.ndarray, distinct: np.ndarray) -> _Ruler:
    whole = bool((distinct % 1 == 0).all())
    moves = np.diff(distinct)
    step = _step(distinct) if whole or not len(moves) else moves[moves < 1.5 * np.median(moves)].mean()
    exact = (times - distinct[0]) / step
    slots = np.round(exact).astype(np.int64)
    origin, stride = (int(distinct[0]), int(step)) if whole else (0, 1)
    return _Ruler(
        slots,
        np.abs(exact - slots) > _JITTER,
        lambda first, count: pd.RangeIndex(
            origin + first * stride, origin + (first + count) * stride, stride
        ),
    )


def _calendar_ruler(times: np.ndarray, distinct: np.ndarray, options: Options, log: Log) -> _Ruler:
    ticks: np.ndarray = distinct.astype(np.int64)
    moves = np.diff(ticks)
    if options.step is not None:
        return _chosen_ruler(times, distinct, options.step, log)
    typical = np.quantile(moves, 0.5, method="lower") if len(moves) else _DAY
    in_weeks = (
        len(moves) > 3 and _commonest(moves) % (7 * _DAY) == 0 and not (moves % _commonest(moves)).any()
    )
    in_days = len(moves) > 11 and not np.ptp(moves)
    if typical >= 27 * _DAY and not (in_weeks or in_days):
        return _month_ruler(times, distinct, None, log)
    step = _step(ticks, _DAY)
    if ((ticks - ticks[0]) % step).any():  # the clock wanders, so look for the round step that it keeps
        middle = np.median(moves)
        nearest = int(_ROUND_STEPS[np.abs(np.log(_ROUND_STEPS / middle)).argmin()])
        step = (
            nearest if abs(middle / nearest - 1) < 0.1 else step if (moves == step).mean() > 0.3 else nearest
        )
    days = distinct.astype("datetime64[D]")
    if step == _DAY and np.ptp(ticks % _DAY) and len(_sorted_distinct(days)) == len(days):
        log.note("There is one row a day, so the times of day were dropped.")
        times, ticks = (
            times.astype("datetime64[D]").astype(times.dtype),
            days.astype(times.dtype).astype(np.int64),
        )
    if step == _DAY and ticks[-1] - ticks[0] > 8 * _DAY and np.is_busday(days).all():
        return _business_ruler(times)
    return _fixed_ruler(times, ticks, step, log)


def _chosen_ruler(times: np.ndarray, distinct: np.ndarray, step: str, log: Log) -> _Ruler:
    try:
        offset = pd.tseries.frequencies.to_offset({"M": "MS", "Q": "QS", "Y": "YS"}.get(step, step))
        if offset.n < 1:
            raise ValueError(step)
        if isinstance(offset, offsets.BusinessDay):
            return _business_ruler(times)
        if offset.rule_code[:2] in ("MS", "ME", "QS", "QE", "YS", "YE"):
            return _month_ruler(times, distinct, offset.n * _MONTHS_IN[offset.rule_code[0]], log)
        length = offset.n * 7 * _DAY if isinstance(offset, offsets.Week) else offset.nanos // 1000
        return _fixed_ruler(times, distinct.astype(np.int64), max(length, 1), log)
    except (ValueError, TypeError, OverflowError) as error:
        raise SSAError(
            f"The step must be like '10min', 'h', 'D', 'B', 'W', 'MS', 'QS' or 'YS', not {step!r}."
        ) from error


def _fixed_ruler(times: np.ndarray, ticks: np.ndarray, step: int, log: Log) -> _Ruler:
    phases = ticks % step
    phase = _commonest(phases) if np.ptp(phases) else int(phases[0])
    if (phases == phase).mean() < 0.5:  # no time is the usual one, so take a round one near them all
        grain = _DAY if step > _DAY else step
        near_round = np.abs((ticks + grain // 2) % grain - grain // 2).max() < _JITTER * grain
        phase = round(phase / grain) * grain if near_round else phase
    slots, rest = np.divmod(times.astype(np.int64) - phase + step // 2, step)
    error = np.abs(rest - step // 2)
    astray = error > _JITTER * step
    if error.any() and not astray.any():
        if len(_sorted_distinct(slots)) < len(ticks):
            astray = error > 0
        else:
            log.note(f"Moved {counted(int((error > 0).sum()), 'time')} slightly, to the nearest step.")

    def index(first: int, count: int) -> pd.Index:
        start = pd.Timestamp(np.datetime64(first * step + phase, "us"))
        if step % (7 * _DAY) == 0:
            freq = offsets.Week(step // (7 * _DAY), weekday=start.weekday())
        else:
            freq = offsets.Day(step // _DAY) if step % _DAY == 0 else pd.Timedelta(microseconds=step)
        return pd.date_range(start, periods=count, freq=freq, unit="us")

    return _Ruler(slots, astray, index)


def _business_ruler(times: np.ndarray) -> _Ruler:
    days, monday = times.astype("datetime64[D]"), np.datetime64("1970-01-05")
    return _Ruler(
        np.busday_count(monday, np.busday_offset(days, 0, roll="backward")),
        ~np.is_busday(days),
        lambda first, count: pd.date_range(
            np.busday_offset(monday, first), periods=count, freq="B", unit="us"
        ),
    )


def _month_ruler(times: np.ndarray, distinct: np.ndarray, step: int | None, log: Log) -> _Ruler:
    """Steps of whole months, labelled by their last day if the file does so, else by their first."""
    months, own = distinct.astype("datetime64[M]"), times.astype("datetime64[M]").astype(np.int64)
    days = (distinct.astype("datetime64[D]") - months).astype(int) + 1
    lengths = ((months + 1).astype("datetime64[D]") - months).astype(int)
    at_end = (days == lengths).mean() > 0.5
    counts = _sorted_distinct(months.astype(np.int64))
    stride = step or _step(counts)
    phase = _commonest(counts % stride) if not step or len(counts) == len(distinct) else (stride - 1) * at_end
    slots, rest = np.divmod(own - phase + (stride - 1) * at_end, stride)
    astray = rest != (stride - 1) * at_end
    usual = days == (lengths if at_end else _commonest(days))
    crowded = np.isin(months, months[1:][months[1:] == months[:-1]])
    astray |= np.isin(times, distinct[crowded & ~usual])
    if not astray.any() and (days != (lengths if at_end else 1)).any():
        log.note(f"Each date stands for its month, and is given as its {'last' if at_end else 'first'} day.")

    def index(first: int, count: int) -> pd.Index:
        start = pd.Timestamp(np.datetime64(int(first * stride + phase), "M").astype("datetime64[us]"))
        if stride % 12 == 0:
            freq = (offsets.YearEnd if at_end else offsets.YearBegin)(stride // 12, month=start.month)
        elif stride % 3 == 0:
            anchor = (start.month - 1) % 3 + (10 if at_end else 1)
            freq = (offsets.QuarterEnd if at_end else offsets.QuarterBegin)(stride // 3, startingMonth=anchor)
        else:
            freq = (offsets.MonthEnd if at_end else offsets.MonthBegin)(stride)
        return pd.date_range(start, periods=count, freq=freq, unit="us")

    return _Ruler(slots, astray, index)
