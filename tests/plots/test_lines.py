import numpy as np
import pandas as pd

from ssa_core.plots.lines import MOST_POINTS, line, positions_of


def test_a_long_line_is_thinned_but_keeps_its_ends_and_extremes():
    values = np.random.default_rng(0).normal(size=100_003)
    values[[777, 54_321, 60_000]] = 50, -50, np.nan
    trace = line(pd.Series(values), "y", "#000000")
    assert len(trace.x) <= MOST_POINTS + 2
    assert {0, 777, 54_321, 100_002} <= set(trace.x)
    np.testing.assert_array_equal(trace.y, values[trace.x])


def test_dates_are_sent_as_milliseconds_whatever_their_resolution():
    for unit in ("s", "ns"):
        assert list(positions_of(pd.date_range("1969-12-31", periods=2, unit=unit))) == [-86_400_000, 0]


def test_a_name_is_neither_markup_nor_a_template():
    name = line(pd.Series([1.0, 2.0]), "<b>%{y}</b> $x$", "#000000").name
    assert name == "&lt;b&gt;%&#123;y}&lt;/b&gt; &#36;x&#36;"
