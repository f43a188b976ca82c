import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import ssa_core as ssa
from ssa_core.evaluation.metrics import coverage
from ssa_core.grouping.stage import Stage
from ssa_core.grouping.value import Grouping
from ssa_core.models import SSA
from ssa_core.models.calibration import error_curve, past_errors
from ssa_core.models.signal import extract

METHODS = ["recurrent", "vector", "stable"]


def wave(length, period=12):
    return np.sin(2 * np.pi * np.arange(length) / period)


def noisy(length, seed=0):
    return 10 + 3 * wave(length) + np.random.default_rng(seed).normal(size=length)


def stage(window, components, **options):
    return Stage(window, Grouping.of({"kept": components}), **options)


@pytest.mark.parametrize("method", ["recurrent", "vector"])
def test_the_model_forecasts_as_the_decomposition_does(us_deaths, method):
    forecast = SSA(24, "1-12", method=method).fit(us_deaths).forecast(6)
    expected = ssa.decompose(us_deaths, 24).forecast("1-12", 6, method).mean
    pd.testing.assert_series_equal(forecast.mean, expected)
    published = [7798, 7406, 8363, 8460, 9217, 9316]
    assert (forecast.lower < published).all() and (forecast.upper > published).all()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("unit", [1e-12, 1, 1e9])
def test_a_finite_rank_series_is_continued_exactly_with_no_margin(method, unit):
    series = unit * (5 + 0.1 * np.arange(110) + wave(110))
    forecast = SSA(36, "1-4", method=method).fit(series[:100]).forecast(10)
    for path in (forecast.lower, forecast.mean, forecast.upper):
        assert_allclose(path, series[100:], rtol=1e-7)


@pytest.mark.parametrize("series", [np.zeros(40), np.full(40, 7.0), np.arange(40.0), wave(40)])
def test_window_and_components_are_proposed_for_plain_series(series):
    assert_allclose(SSA().fit(series[:36]).forecast(4).mean, series[36:], atol=1e-6)


@pytest.mark.filterwarnings("ignore::ssa_core.SSAWarning")
@pytest.mark.parametrize("strategy", [None, "harmonics", "bds", "clusters"])
def test_a_strategy_finds_the_signal(strategy):
    fit = SSA(components=strategy).fit(noisy(120))
    assert np.abs(fit.forecast(12, None).mean - (10 + 3 * wave(12))).mean() < 0.7
    assert (strategy or "harmonics") in fit.summary


def test_pure_noise_is_forecast_as_its_mean_with_the_noise_as_interval():
    forecast = SSA().fit(np.random.default_rng(1).normal(size=300)).forecast(5)
    assert_allclose(forecast.mean, 0, atol=0.3)
    assert_allclose(forecast.upper, 1.645, atol=0.5)


def test_stages_add_up_their_forecasts(us_deaths):
    first = ssa.decompose(us_deaths, 12)
    second = ssa.decompose(first.reconstruct({"trend": [1]})["residual"], 24)
    fit = SSA(stages=[stage(12, [1]), stage(30, []), stage(24, "1-10")]).fit(us_deaths)
    assert_allclose(fit.forecast(9).mean, first.forecast([1], 9).mean + second.forecast("1-10", 9).mean)
    assert list(fit.details) == [
        "Roots, stage 1",
        "Recurrence, stage 1",
        "Roots, stage 2",
        "Recurrence, stage 2",
    ]


def test_a_frame_is_forecast_jointly_and_its_recurrence_is_in_the_units_of_the_data():
    frame = pd.DataFrame({"a": noisy(96), "b": 1000 * noisy(96, seed=1)})
    fit = SSA(24, "1-3", scale=True).fit(frame)
    forecast = fit.forecast(3)
    assert_allclose(forecast.mean, ssa.decompose(frame, 24, scale=True).forecast("1-3", 3).mean)
    assert 500 < (forecast.upper - forecast.mean).eval("b / a").mean() < 2000
    weights, newest_first = fit.details["Recurrence"], fit.fitted.to_numpy()[:-24:-1]
    assert (weights[["b from a", "b from b"]] * newest_first).sum(axis=None) == pytest.approx(
        forecast.mean["b"].iloc[0]
    )


def test_details_hold_the_worked_recurrence_and_the_periods():
    assert_allclose(
        SSA(3, [1]).fit(range(1, 7)).details["Recurrence"]["coefficient"], [0.815, 0.603], atol=1e-3
    )
    assert_allclose(SSA(24, "1-2").fit(wave(60)).details["Roots"][["period", "modulus"]], [[12, 1]] * 2)


def test_an_explosive_forecast_is_flagged_and_the_stable_method_holds_it():
    series = 1.1 ** np.arange(40) * wave(40, 8)
    with pytest.warns(ssa.SSAWarning, match="explodes"):
        assert "explodes" in SSA(16, "1-2").fit(series).forecast(40).warnings[0]
    stable = SSA(16, "1-2", method="stable").fit(series).forecast(40)
    assert not stable.warnings
    assert_allclose(stable.mean, 1.1**39 * wave(80, 8)[40:], atol=1e-8)


@pytest.mark.parametrize(("length", "count"), [(120, 25), (2000, 20)])
def test_intervals_cover_future_observations(length, count):
    shares = []
    for seed in range(count):
        series = noisy(length + 12, seed)
        forecast = SSA(36, "1-3").fit(series[:length]).forecast(12)
        shares.append(coverage(series[length:], forecast.lower.to_numpy(), forecast.upper.to_numpy()))
    assert 85 < np.mean(shares) < 96


@pytest.mark.parametrize("method", METHODS)
def test_projecting_the_end_of_a_series_gives_the_forecast_of_the_whole(method):
    data = pd.DataFrame({"a": noisy(300), "b": 50 * noisy(300, 1)})
    signal = extract(data, None, None, False, [stage(12, [1], scale=True), stage(30, "1-2")])
    assert_allclose(signal.applied_to(data).continued(7, method), signal.continued(7, method))


def test_past_errors_are_those_of_a_fresh_fit_at_the_first_origin():
    series = pd.Series(noisy(150))
    errors = past_errors(extract(series, 24, "1-3", False, ()), 5, "recurrent")
    fresh = ssa.decompose(series[:100], 24).forecast("1-3", 5).mean
    assert_allclose(errors[0, 0], (series[100:105] - fresh).abs())


def test_the_error_curve_extends_its_growth():
    assert_allclose(error_curve(np.tile(np.sqrt([1.0, 2, 3, 4]), (5, 1)), 9), np.sqrt(np.arange(1, 10)))


def test_a_series_too_short_to_calibrate_says_so():
    forecast = SSA(3, "1-2").fit([1, 3, 2, 5]).forecast(1)
    assert forecast.lower is None and "no prediction interval" in forecast.warnings[-1]


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (SSA(72, "1"), "window"),
        (SSA(24, "0-3"), "no component 0"),
        (SSA(24, "1-30"), "no component 25"),
        (SSA(24, []), "No components"),
        (SSA(24, "1-24"), "cannot be forecast"),
        (SSA(24, "magic"), "harmonics"),
        (SSA(method="psychic"), "vector"),
        (SSA(24, stages=[stage(12, [1])]), "not both"),
    ],
)
def test_bad_settings_name_their_cause(us_deaths, model, message):
    with pytest.raises(ssa.SSAError, match=message):
        model.fit(us_deaths).forecast(3)


def test_intervals_are_wider_in_the_noisy_season():
    spread = np.where(np.arange(600) % 12 < 6, 3.0, 0.5)
    series = 10 + 5 * wave(600) + spread * np.random.default_rng(0).normal(size=600)
    forecast = SSA(120, "1-3").fit(series[:597]).forecast(9)
    margin = (forecast.upper - forecast.mean).to_numpy()
    assert margin[3:].min() > 2 * margin[:3].max()
