import numpy as np
import pandas as pd
import pytest

import ssa_core as ssa


def seasonal(length, period, noise=0.0):
    time = np.arange(length)
    wave = 3 * np.sin(2 * np.pi * time / period)
    return 10 + time / length + wave + noise * np.random.default_rng(1).normal(size=length)


def with_gaps(values, positions):
    holed = values.copy()
    holed[positions] = np.nan
    return holed


def test_filled_values_match_rssa(reference):
    case = reference["gaps"]["co2"]
    holed = with_gaps(np.array(case["series"]), case["missing_positions"])
    filled = ssa.fill_gaps(holed, window=case["window"], rank=case["rank"])
    np.testing.assert_allclose(filled[case["missing_positions"]], case["filled"], rtol=1e-4)
    np.testing.assert_array_equal(filled[~np.isnan(holed)], holed[~np.isnan(holed)])


@pytest.mark.parametrize("unit", [1, 1e-12, 1e9])
def test_a_finite_rank_series_is_restored_though_no_window_is_complete(unit):
    values = unit * seasonal(366, 30)
    filled = ssa.fill_gaps(with_gaps(values, np.arange(0, 366, 36)), window=183, rank=4)
    np.testing.assert_allclose(filled, values, rtol=1e-5)


@pytest.mark.parametrize(("length", "gap"), [(240, slice(100, 118)), (25_000, slice(9_900, 10_400))])
def test_the_chosen_filling_carries_the_cycle_across_a_long_gap(length, gap):
    filled = ssa.fill_gaps(with_gaps(seasonal(length, 12, noise=0.3), gap))
    assert np.abs(filled - seasonal(length, 12))[gap].mean() < 0.25


def test_the_chosen_filling_follows_a_random_walk_as_well_as_straight_lines():
    values = np.random.default_rng(2).normal(size=1500).cumsum()
    holed = with_gaps(values, slice(7, None, 13))
    errors = [np.std(ssa.fill_gaps(holed, method=method) - values) for method in ("auto", "linear")]
    assert errors[0] < 1.1 * errors[1]


def test_a_series_that_is_never_negative_stays_so():
    rain = np.maximum(seasonal(240, 12, noise=1) - 11, 0)
    assert ssa.fill_gaps(with_gaps(rain, slice(3, None, 7)), method="ssa").min() == 0


@pytest.mark.parametrize(
    ("holed", "wanted"),
    [([1, None, 3], [1, 2, 3]), ([None, 2, 4, None], [2, 2, 4, 4]), ([5, None] * 20, [5] * 40)],
)
def test_too_little_to_learn_from_gives_straight_lines(holed, wanted):
    assert list(ssa.fill_gaps(pd.Series(holed, dtype=float))) == wanted


@pytest.mark.parametrize("length", [14, 17, 25, 40])
@pytest.mark.parametrize("options", [{}, {"method": "ssa"}, {"window": 7}, {"rank": 2}, {"window": 13}])
def test_short_series_are_filled_with_any_option_left_out(length, options):
    filled = ssa.fill_gaps(with_gaps(seasonal(length, 6), [0, 8]), **options)
    assert filled.between(3, 18).all()


def test_a_frame_keeps_its_labels(us_deaths):
    frame = pd.DataFrame({"whole": us_deaths, "holed": us_deaths.mask(us_deaths.index.month == 5)})
    filled = ssa.fill_gaps(frame)
    pd.testing.assert_frame_equal(filled.where(frame.notna()), frame)
    assert filled.notna().all().all()


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"window": 72}, "window"), ({"window": 6, "rank": 6}, "rank"), ({"method": "cubic"}, "method")],
)
def test_bad_options_are_refused(us_deaths, options, cause):
    with pytest.raises(ssa.SSAError, match=cause):
        ssa.fill_gaps(us_deaths, **options)
