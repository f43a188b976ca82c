import pandas as pd
import pytest

from ssa_core.timeaxis import duration


@pytest.mark.parametrize(
    ("steps", "step", "text"),
    [
        (48, "h", "2 days"),
        (24, "h", "24 hours"),
        (1, "h", "1 hour"),
        (1, "MS", "1 month"),
        (1, "YS", "1 year"),
        (12.2, "MS", "12.2 months"),
        (24, "MS", "2 years"),
        (11, "YS", "11 years"),
        (5, "B", "5 business days"),
        (3, "10min", "30 minutes"),
    ],
)
def test_lengths_are_in_the_users_units(steps, step, text):
    assert duration(steps, pd.date_range("2020", periods=10, freq=step)) == text


def test_without_dates_lengths_are_in_steps():
    assert duration(7, pd.RangeIndex(10)) == "7 steps"
