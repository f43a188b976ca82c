"""The public API against Rssa's figures."""

import numpy as np
import pandas as pd
import pytest

import ssa_core as ssa


def assert_close(got, wanted, tolerance=1e-7):
    np.testing.assert_allclose(got, wanted, rtol=0, atol=tolerance * np.abs(wanted).max())


@pytest.mark.parametrize("name", ["six_points", "us_deaths", "co2"])
def test_basic_ssa_matches_rssa(reference, name):
    case = reference["basic"][name]
    leading = range(1, case["rank"] + 1)
    d = ssa.decompose(case["series"], window=case["window"], rank=case["rank"])
    assert_close(d.singular_values, case["singular_values"])
    assert_close(d.contributions, case["contributions"])
    assert_close(d.reconstruct({"signal": leading})["signal"], case["signal"])
    assert_close(d.reconstruct({"first": 1})["first"], case["first_component"])
    assert_close(d.wcorrelation(), case["wcorrelation"], 1e-6)
    assert_close(np.sort(d.roots(leading)["modulus"]), case["root_moduli"], 1e-6)
    for method in ("recurrent", "vector"):
        assert_close(d.forecast(leading, len(case[method]), method).mean, case[method], 1e-6)


def test_mssa_matches_rssa(reference):
    case = reference["mssa"]["lung_deaths"]
    frame = pd.DataFrame(np.transpose(case["series"]), columns=["men", "women"])
    leading = range(1, case["rank"] + 1)
    d = ssa.decompose(frame, window=case["window"])
    signal, wanted = d.reconstruct({"signal": leading})["signal"], np.transpose(case["recurrent"])
    assert list(signal) == ["men", "women"]
    assert_close(d.singular_values[: case["rank"]], case["singular_values"])
    assert_close(signal, np.transpose(case["signal"]))
    assert_close(d.forecast(leading, len(wanted)).mean, wanted, 1e-6)


def test_the_worked_example_continues_with_8_09():
    d = ssa.decompose([1, 2, 3, 4, 5, 6], window=3)
    assert d.singular_values**2 == pytest.approx([169.29, 0.71, 0], abs=0.005)
    assert d.forecast([1], 1).mean.iloc[0] == pytest.approx(8.09, abs=0.005)
