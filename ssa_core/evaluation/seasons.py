"""Names for the seasons that errors are tabulated by."""

import numpy as np
import pandas as pd

from ssa_core.timeaxis import DAY, YEAR, calendar_periods, step_seconds

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
HOURS = tuple(f"{hour:02}:00" for hour in range(24))


def seasons_of(index: pd.Index, period: int | None) -> pd.Categorical:
    """Each label's month, weekday or hour if the period is a year, a week or a day; else its place in it.

    Dates without a period go by the shortest of the three that they resolve.
    """
    length = period if period and period > 1 else next(iter(calendar_periods(index)), 1)
    span = length * (step_seconds(index) or 0)
    for seconds, attribute, first, names in (
        (YEAR, "month", 1, MONTHS),
        (7 * DAY, "day_of_week", 0, WEEKDAYS),
        (DAY, "hour", 0, HOURS),
    ):
        if abs(span / seconds - 1) < 0.02:
            return pd.Categorical.from_codes(getattr(index, attribute) - first, names, ordered=True)
    return pd.Categorical(np.arange(len(index)) % round(length) + 1, ordered=True)
