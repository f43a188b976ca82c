import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ssa_core as ssa
from ssa_core.decomposition.cycles import cycle_table

TIME = np.arange(240)
YEARLY = np.sin(2 * np.pi * TIME / 12)


@pytest.mark.parametrize("unit", [1, 1e-12, 1e9])
def test_each_cycle_of_a_group_has_its_period_amplitude_and_growth(unit):
    fading = 0.995**TIME * np.cos(2 * np.pi * TIME / 5.3)
    values = unit * (20 * 1.002**TIME + 3 * YEARLY + fading + 0.1 * (-1) ** TIME)
    d = ssa.decompose(pd.Series(values, pd.date_range("2001", periods=240, freq="MS")), 96)
    table = cycle_table(d, {"all": "1-6", "empty": []})
    assert table["duration"].tolist() == ["trend", "12 months", "5.3 months", "2 months"]
    assert_allclose(table["period"], [np.inf, 12, 5.3, 2], rtol=1e-4)
    wanted = [10 * (1.002**239 - 1), 3, np.sqrt(2 * np.mean(fading**2)), 0.1]
    assert_allclose(table["amplitude"] / unit, wanted, rtol=1e-6)
    assert_allclose(table["growth"], [0.002, 0, -0.005, 0], atol=1e-5)


def test_half_of_a_pair_is_not_a_trend():
    assert cycle_table(ssa.decompose(YEARLY, 48), {"half": [1]})["period"].item() == pytest.approx(12, 1e-3)


def test_a_trend_through_zero_has_no_growth():
    row = cycle_table(ssa.decompose(TIME - 100.0, 48), {"line": "1-2"}).squeeze()
    assert (row["period"], row["amplitude"]) == (np.inf, pytest.approx(119.5)) and np.isnan(row["growth"])


def test_several_series_keep_their_own_units():
    d = ssa.decompose(pd.DataFrame({"a": YEARLY, "b": 500 * YEARLY, "c": 0 * YEARLY}), 48, scale=True)
    table = cycle_table(d, {"year": "1-2", "nothing": "3-4"})
    assert table["series"].tolist() == ["a", "b", "c"]
    assert_allclose(table["amplitude"], [1, 500, 0], atol=1e-8)
