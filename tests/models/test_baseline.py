"""What holds for every baseline."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from ssa_core import SSAError, decompose
from ssa_core.models import Arima, HoltWinters, PeriodicAR, SeasonalNaive
from ssa_core.progress import reporting

pytestmark = pytest.mark.filterwarnings("error")

SEASONAL = {
    "naive": SeasonalNaive(12),
    "Holt-Winters": HoltWinters(12),
    "airline": Arima((0, 1, 1), (0, 1, 1, 12)),
    "ARIMA": Arima(period=12),
    "PAR": PeriodicAR(12),
    "PAR by BIC": PeriodicAR(12, select="bic"),
}
PLAIN = {"last value": SeasonalNaive(), "Holt": HoltWinters(), "plain ARIMA": Arima(), "AR": PeriodicAR()}
MODELS = {**SEASONAL, **PLAIN, "multiplicative": HoltWinters(12, seasonal="multiplicative")}
CYCLE = np.array([9.0, 7, 4, 2, 1, 3, 2, 5, 6, 8, 12, 10])


def each(*names):
    return pytest.mark.parametrize("model", [MODELS[name] for name in names], ids=names)


def table(forecast):
    return np.array([forecast.lower, forecast.mean, forecast.upper])


@each(*MODELS)
def test_results_continue_the_index_and_survive_pickling(model, us_deaths):
    fit = pickle.loads(pickle.dumps(model.fit(us_deaths)))
    forecast = fit.forecast(14)
    assert fit.fitted.index.equals(us_deaths.index)
    assert forecast.mean.index.equals(pd.date_range("1979-01", periods=14, freq="MS"))
    assert forecast.mean.name == "deaths"
    assert (np.diff(table(forecast), axis=0) > 0).all()
    assert (fit.forecast(14, level=0.99).upper > forecast.upper).all()
    assert fit.forecast(14, level=None).upper is None
    assert_allclose(table(fit.forecast(1)), table(forecast)[:, :1])


@each(*MODELS)
def test_results_do_not_depend_on_units(model, us_deaths):
    expected = table(model.fit(us_deaths).forecast(12))
    for unit in (1e-16, 1e9):
        assert_allclose(table(model.fit(list(us_deaths * unit)).forecast(12)) / unit, expected, rtol=1e-4)


@each(*SEASONAL, *PLAIN)
def test_a_large_offset_only_shifts_the_forecast(model, us_deaths):
    expected = table(model.fit(us_deaths).forecast(12))
    assert_allclose(table(model.fit(us_deaths + 1e12).forecast(12)) - 1e12, expected, rtol=1e-3)


@each(*SEASONAL, *PLAIN)
@pytest.mark.parametrize("value", [0.0, 0.1, -3e-12, 1e9 / 3])
def test_a_constant_goes_on_with_no_doubt(model, value):
    assert_allclose(table(model.fit([value] * 40).forecast(15)), value, rtol=1e-9)


@each("Holt-Winters", "airline", "ARIMA", "Holt", "plain ARIMA")
@pytest.mark.parametrize("length", [24, 61])
def test_a_ramp_goes_on(model, length):
    ramp = 5 - 0.1 * np.arange(length + 15)
    assert_allclose(model.fit(ramp[:length]).forecast(15).mean, ramp[length:], atol=1e-6)


@each(*SEASONAL, "multiplicative")
@pytest.mark.parametrize("length", [24, 31, 100])
def test_an_exact_cycle_goes_on(model, length):
    values = np.resize(CYCLE, length + 15)
    assert_allclose(model.fit(values[:length]).forecast(15).mean, values[length:], atol=1e-6)


@each(*MODELS)
def test_a_short_series_is_fitted_or_refused_in_words(model, us_deaths):
    fitted = []
    for length in (0, 1, 2, 3, 4, 5, 7, 11, 12, 13, 14, 16, 23, 24, 25, 26, 30):
        try:
            forecast = model.fit(us_deaths[:length]).forecast(3)
        except SSAError as error:
            assert not fitted and ("too short" in str(error) or "empty" in str(error))
        else:
            assert np.isfinite(table(forecast)).all()
            assert forecast.mean.between(3_000, 16_000).all()
            fitted.append(length)
    assert 24 in fitted


@each(*SEASONAL)
def test_a_dry_season_stays_dry(model):
    rain = np.random.default_rng(0).gamma(8, 10, (15, 12)) * (CYCLE > 3)
    forecast = model.fit(rain.ravel()).forecast(12).mean
    assert forecast[CYCLE <= 3].abs().max() < 15
    assert forecast[CYCLE > 3].between(20, 160).all()


@each(*SEASONAL, *PLAIN)
def test_a_lone_spike_among_zeros_gives_a_bounded_forecast(model):
    assert np.abs(model.fit(np.eye(60)[40]).forecast(24).mean).max() <= 1


@each(*SEASONAL, "multiplicative")
@pytest.mark.parametrize("components", ["1-3", "1-12"])
def test_a_filtered_series_gives_a_forecast_close_to_its_own_continuation(model, components, us_deaths):
    decomposition = decompose(us_deaths, window=24)
    smooth = decomposition.reconstruct({"signal": components})["signal"]
    expected = decomposition.forecast(components, 12).mean
    assert_allclose(model.fit(smooth).forecast(12).mean, expected, rtol=0.1)


@pytest.mark.parametrize(
    ("model", "denominator", "numerator"),
    [
        (SeasonalNaive(4), [1, 0, 0, 0, -1], [1]),
        (HoltWinters(4, trend=False), [1, -1], [1, -0.5]),
        (HoltWinters(4, seasonal="multiplicative", trend=False), [1, -1], [1, -0.5]),
        (Arima((1, 1, 0), (0, 0, 0, 0)), [1, -1.5, 0.5], [1]),
        (PeriodicAR(4, orders=1), [1, -0.7], [1]),
    ],
)
def test_intervals_cover_what_they_claim_when_the_model_is_true(model, denominator, numerator):
    from scipy.signal import lfilter

    hits = []
    for values in 100 + lfilter(numerator, denominator, np.random.default_rng(1).normal(size=(150, 108))):
        forecast = model.fit(values[:100]).forecast(8, level=0.8)
        hits.append((forecast.lower <= values[100:]) & (values[100:] <= forecast.upper))
    assert np.mean(hits) == pytest.approx(0.8, abs=0.05)


@each("Holt-Winters", "ARIMA", "PAR")
def test_a_fit_reports_progress_that_never_goes_back(model, us_deaths):
    fractions = []
    with reporting(lambda fraction, label: fractions.append(fraction)):
        model.fit(us_deaths)
    assert len(set(fractions)) > 1
    assert fractions == sorted(fractions)


@each("naive", "Holt-Winters", "airline", "PAR")
def test_bad_input_is_refused_in_words(model, us_deaths):
    with pytest.raises(SSAError, match="missing"):
        model.fit(us_deaths.where(us_deaths > 7000))
    with pytest.raises(SSAError, match="one series"):
        model.fit(pd.concat([us_deaths, us_deaths], axis=1))
    fit = model.fit(us_deaths)
    for horizon in (0, 1.5, 10**12):
        with pytest.raises(SSAError, match="horizon"):
            fit.forecast(horizon)
    with pytest.raises(SSAError, match="between 0 and 1"):
        fit.forecast(3, level=90)


@pytest.mark.parametrize("kind", [SeasonalNaive, HoltWinters, Arima, PeriodicAR])
def test_a_fractional_period_is_refused(kind, us_deaths):
    with pytest.raises(SSAError, match="period must be a whole number"):
        kind(period=12.5).fit(us_deaths)
