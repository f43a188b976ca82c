"""Numbers that stand for times: years, 1948.10, decimal years, 20200131, epochs, spreadsheet serials."""

import numpy as np
import pandas as pd

from ssa_core.reading.dates import calendar_days, full_years
from ssa_core.reading.options import Log

FIRST_YEAR, LAST_YEAR = 1000, 2300
_DAY = 86_400e6  # microseconds


def read_serials(values: np.ndarray, role: str | None, log: Log) -> np.ndarray | None:
    """The instants that these numbers stand for (NaT where one is none), or None if they are not times.

    `role` is what the column's name promises: under "year" or "date", less likely forms count too.
    """
    known = values[np.isfinite(values)]
    if not len(known):
        return None
    low, middle, high = np.quantile(known, [0.05, 0.5, 0.95], method="nearest")
    whole = bool((known % 1 == 0).all())
    ones = np.ones(len(values))
    if low >= (100 if role == "year" else FIRST_YEAR) and high <= LAST_YEAR:
        return calendar_days(values, ones, ones) if whole else _fractional_years(values, log)
    if role == "year" and whole and low >= 0 and high <= 9999:
        if high >= 100:
            return calendar_days(values, ones, ones)
        wraps = (np.abs(np.diff(known)) == 99).any()
        return calendar_days(full_years(values), ones, ones) if (high > 50 and low > 10) or wraps else None
    if whole and (packed := _packed(values, len(f"{middle:.0f}"))) is not None:
        return packed
    for unit in (1e6, 1e3, 1, 1e-3):
        if low * unit >= 1e14 and high * unit < 4.2e15 and (role or whole):
            log.note("The times count from 1970, in UTC.")
            return np.round(values * unit).astype("datetime64[us]")
    if role and low >= 3_000 and high < 80_000:
        log.note("The times are a spreadsheet's day numbers.")
        return np.datetime64("1899-12-30") + np.round(values * 86_400).astype("timedelta64[s]")
    return None


def _packed(values: np.ndarray, digits: int) -> np.ndarray | None:
    """Dates written without separators: a year, then a quarter, a day of the year, or pairs of digits."""
    if digits not in (5, 6, 7, 8, 10, 12, 14):
        return None
    years, rest = np.divmod(values, 10.0 ** (digits - 4))
    ones = np.ones(len(values))
    if digits == 5:
        dates = calendar_days(years, 3 * rest - 2, ones)
    elif digits == 7:
        dates = add_day_of_year(calendar_days(years, ones, ones), rest)
    else:
        pairs = [rest // 10.0**power % 100 for power in range(digits - 6, -1, -2)]
        month, day, hour, minute, second = pairs + [ones, 0 * ones, 0 * ones, 0 * ones][len(pairs) - 1 :]
        seconds = np.where((hour <= 24) & (minute < 60), 3600 * hour + 60 * minute + second, np.nan)
        dates = calendar_days(years, month, day) + seconds.astype("timedelta64[s]")
    plausible = ~np.isnat(dates) & (years >= 1600) & (years <= LAST_YEAR)
    return dates if plausible.sum() >= 0.9 * np.isfinite(values).sum() else None


def add_day_of_year(starts: np.ndarray, days: np.ndarray) -> np.ndarray:
    dates = starts + np.round((days - 1) * _DAY).astype("timedelta64[us]")
    same_year = dates.astype("datetime64[Y]") == starts.astype("datetime64[Y]")
    return np.where(same_year, dates, np.datetime64("NaT", "us"))


def _fractional_years(values: np.ndarray, log: Log) -> np.ndarray | None:
    years, ones = np.floor(values), np.ones(len(values))
    hundredths = np.round((values - years) * 100, 6)
    seen = set(pd.unique(hundredths[np.isfinite(hundredths)]))
    if len(seen) > 1 and seen <= set(range(1, 13)):
        log.note("The digits after the year are the month.")
        return calendar_days(years, hundredths, ones)
    if seen in ({10, 20, 30, 40}, {10, 20}):
        log.note(f"The digit after the year is the {'quarter' if len(seen) == 4 else 'half-year'}.")
        return calendar_days(years, (hundredths / 10 - 1) * 12 / len(seen) + 1, ones)
    steps = np.diff(np.unique(values[np.isfinite(values)]))
    if not len(steps):
        return None
    per_year = 1 / steps[steps < 1.5 * np.median(steps)].mean()
    starts = calendar_days(years, ones, ones)
    if (count := max(round(per_year), 1)) in (1, 2, 3, 4, 6, 12):
        # Such a time marks the start or the middle of its period, give or take its rounding.
        years, part = np.divmod(np.floor(values * count + 0.15), count)
        dates = calendar_days(years, part * 12 / count + 1, ones)
    elif per_year > 50:
        days = (values - years) * (calendar_days(years + 1, ones, ones) - starts).astype(float)
        minutes = np.floor(days + 0.25) * 1440 if per_year < 400 else np.round(days * 1440)
        dates = starts + minutes.astype("timedelta64[m]")
    else:
        return None
    log.note("The times are decimal years.")
    return dates
