import tracemalloc

import numpy as np
import pytest
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.stattools import bds

import ssa_core as ssa
from benchmarks.grouping import red_noise
from ssa_core.diagnostics import BDS_STRETCH, diagnose, format_p

NOISE = red_noise(0, 400, 0)


def verdicts(residual, **options):
    return {verdict.test: verdict for verdict in diagnose(residual, residual, **options).verdicts}


@pytest.mark.parametrize("unit", [1, 1e-12, 1e200])
def test_statistics_are_those_of_r_in_any_unit(reference, unit):
    nile = reference["tests"]["nile"]
    found = verdicts(np.array(nile["series"], dtype=float) * unit, lags=12)
    assert found["Ljung-Box"].statistic == pytest.approx(nile["ljung_box_12"], rel=1e-10)
    assert found["Box-Pierce"].statistic == pytest.approx(nile["box_pierce_12"], rel=1e-10)
    assert found["KPSS, series"].statistic == pytest.approx(nile["kpss_level_lag4"], rel=1e-10)
    assert found["KPSS, series"].figures == "0.97, p < 0.01"


def test_p_values_are_those_of_statsmodels():
    found, expected = verdicts(NOISE), acorr_ljungbox(NOISE, [10], boxpierce=True).loc[10]
    assert found["Ljung-Box"].p_value == pytest.approx(expected["lb_pvalue"])
    assert found["Box-Pierce"].p_value == pytest.approx(expected["bp_pvalue"])
    np.testing.assert_allclose(diagnose(NOISE, NOISE).bds["p-value"], bds(NOISE, 6)[1])


def test_white_noise_passes_even_if_its_series_drifts():
    diagnosis = diagnose(NOISE + np.arange(400), NOISE)
    assert diagnosis.is_noise
    assert [verdict.test for verdict in diagnosis.verdicts if not verdict.passed] == ["KPSS, series"]


@pytest.mark.parametrize(
    ("residual", "words"),
    [
        (NOISE + np.arange(400) / 100, "still drifts"),
        (NOISE + np.sin(np.arange(400) / 2), "cycle that was left out"),
        (np.diff(NOISE), "took some noise"),
        (NOISE * np.where(np.arange(400) // 50 % 2, 1, 2.5), "uncorrelated"),
    ],
)
def test_the_summary_names_what_is_left(residual, words):
    diagnosis = diagnose(residual, residual)
    assert diagnosis.is_noise is False
    assert words in diagnosis.summary


def test_a_zero_constant_or_rounding_error_residual_is_not_tested():
    series = 5 + np.sin(np.arange(3000) / 2)
    rounding = ssa.decompose(series, 1000, 3).reconstruct({"all": "1-3"})["residual"]
    for residual in (np.zeros(3000), np.full(3000, 5.0), rounding):
        diagnosis = diagnose(series, residual)
        assert (diagnosis.is_noise, diagnosis.verdicts) == (None, ())
        assert "does not vary" in diagnosis.summary


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("residual", [[0, 1] * 20, [0] * 39 + [1], [1] + [0] * 1500])
def test_degenerate_residuals_get_p_values(residual):
    assert all(0 <= verdict.p_value <= 1 for verdict in diagnose(residual, residual).verdicts)


def test_short_or_mismatched_input():
    assert "need 20 values" in diagnose(NOISE[:10], NOISE[:10]).summary
    with pytest.raises(ssa.SSAError, match="must match"):
        diagnose(NOISE, NOISE[1:])


def test_a_million_values_fit_in_memory_and_the_stretch_is_stated():
    residual = np.random.default_rng(0).standard_normal(1_000_000)
    tracemalloc.start()
    found = verdicts(residual)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 300e6
    assert f"last {BDS_STRETCH:,} values" in found["BDS"].text


def test_p_values_as_text():
    assert [format_p(p) for p in (1e-9, 0.0432, np.nan)] == ["< 0.001", "0.043", "–"]
    assert format_p(0.1, bounded=True) == "> 0.1"
