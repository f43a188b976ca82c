import io

import pandas as pd
import pytest

from ssa_core import read_series


@pytest.fixture
def read():
    """`read_series` of one or more texts or byte strings."""

    def read(*contents, **options):
        files = [io.BytesIO(text.encode() if isinstance(text, str) else text) for text in contents]
        return read_series(files, **options)

    return read


@pytest.fixture
def check():
    """Assert a series' first time, step and values."""

    def check(series, start, step, values):
        index = pd.date_range(start, periods=len(values), freq=step) if step else pd.RangeIndex(len(values))
        expected = pd.Series(values, index=index, dtype=float)
        pd.testing.assert_series_equal(series, expected, check_names=False, check_exact=True)

    return check
