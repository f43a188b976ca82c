import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import toeplitz
from scipy.signal import lfilter

from ssa_core import SSAError
from ssa_core.models import Arima
from ssa_core.models.arima.arma import Arma
from ssa_core.models.arima.differencing import kpss

PROCESSES = [
    Arma(*map(np.array, polynomials), period=4, mean=0.5)
    for polynomials in [
        ([1, -0.5, 0.2], [1, 0.4], [1, -0.6], [1, -0.7]),
        ([1.0], [1, 0.3, 0.8], [1.0], [1, 0.5]),
        ([1, -0.9], [1.0], [1, 0.3, 0.2], [1.0]),
    ]
]


def noise(length, seed=0):
    return np.random.default_rng(seed).normal(size=length)


def covariance(process, length):
    weights = lfilter(process.full_ma, process.full_ar, np.eye(1, 2000)[0])
    return toeplitz([weights[lag:] @ weights[: len(weights) - lag] for lag in range(length)])


def test_the_airline_model_matches_r(reference):
    case = reference["arima"]["us_deaths"]
    fit = Arima(case["order"], case["seasonal_order"]).fit(case["series"])
    assert fit.summary == "ARIMA(0,1,1)(0,1,1)[12]"
    assert_allclose(fit.forecast(6).mean, case["forecast"], rtol=1e-4)
    assert_allclose(fit.details["Coefficients"].loc[["ma1", "sma1"], "value"], [-0.4303, -0.5528], atol=2e-3)
    assert_allclose(fit.details["Fit"].iloc[0][["AIC", "AICc"]].tolist(), [856.88, 857.32], atol=0.01)
    # R's bounds use the normal quantile; Student's t with 57 degrees of freedom is 1.65% further out.
    margins = fit.forecast(6).upper - fit.forecast(6).mean
    assert_allclose(margins / 1.0165, [527.96, 607.56, 677.87, 741.55, 800.17, 854.79], rtol=2e-3)


def test_the_search_chooses_as_r_does_and_lists_what_it_tried(us_deaths):
    fit = Arima(period=12).fit(us_deaths)
    candidates = fit.details["Candidates"]
    assert fit.summary == candidates.index[0] == "ARIMA(0,1,1)(0,1,1)[12]"
    assert len(candidates) > 8
    assert candidates["AICc"].idxmin() == fit.summary


@pytest.mark.parametrize("process", PROCESSES)
@pytest.mark.parametrize("length", [11, 40])
def test_exact_innovations_come_from_the_cholesky_factor_of_the_covariance(process, length):
    factor = np.linalg.cholesky(covariance(process, length))
    errors, deviations = process.innovations(noise(length), exact=True)
    assert_allclose(deviations, np.diag(factor))
    assert_allclose(errors / deviations, np.linalg.solve(factor, noise(length) - process.mean))


@pytest.mark.parametrize("process", PROCESSES)
def test_conditional_innovations_follow_the_defining_equation(process):
    values, expected = noise(39) - process.mean, np.zeros(39)
    for time in range(len(process.full_ar) - 1, 39):
        left = sum(weight * values[time - lag] for lag, weight in enumerate(process.full_ar))
        past = sum(weight * expected[time - lag] for lag, weight in enumerate(process.full_ma[: time + 1]))
        expected[time] = left - past
    assert_allclose(process.innovations(noise(39), exact=False)[0], expected, atol=1e-12)


@pytest.mark.parametrize("length", [60, 1600], ids=["exact", "conditional"])
def test_the_forecast_is_the_conditional_mean(length):
    values = 3 + lfilter(PROCESSES[0].full_ma, PROCESSES[0].full_ar, noise(length))
    fit = Arima((1, 0, 1), (0, 0, 1, 4)).fit(values)
    ar, ma, seasonal_ma, mean, _ = fit.details["Coefficients"]["value"]
    process = Arma(np.array([1, -ar]), np.array([1, ma]), np.ones(1), np.array([1, seasonal_ma]), 4)
    past = values[-200:] - mean
    joint = covariance(process, len(past) + 9)
    assert_allclose(fit.forecast(9).mean, mean + joint[-9:, :-9] @ np.linalg.solve(joint[:-9, :-9], past))


def test_a_long_seasonal_model_is_recovered_by_conditional_least_squares():
    seasonal = np.eye(1, 49)[0], np.eye(1, 49, 48)[0]
    ar = np.convolve(np.convolve([1, -0.6], [1, -1]), seasonal[0] - seasonal[1])
    ma = np.convolve([1, 0.3], seasonal[0] - 0.8 * seasonal[1])
    details = Arima((1, 1, 1), (0, 1, 1, 48)).fit(lfilter(ma, ar, noise(15_204))).details
    assert_allclose(details["Coefficients"]["value"], [0.6, 0.3, -0.8, 1], atol=0.03)
    assert details["Fit"]["likelihood"].item() == "conditional"


def test_a_persistent_season_does_not_pass_for_a_drift():
    values = np.resize(20 * noise(24, seed=1), 6001) + noise(6001).cumsum()
    fit = Arima((0, 1, 0), (1, 0, 1, 24), constant=True).fit(values)
    assert fit.details["Coefficients"].loc["drift", "value"] == pytest.approx(
        np.diff(values).mean(), abs=0.01
    )


@pytest.mark.parametrize(
    ("values", "name"),
    [
        (5 + noise(300), "ARIMA(0,0,0) with mean"),
        (noise(300).cumsum(), "ARIMA(0,1,0)"),
        ((1 + noise(300)).cumsum(), "ARIMA(0,1,0) with drift"),
    ],
)
def test_simple_processes_are_recognised(values, name):
    assert Arima().fit(values).summary == name


def test_what_is_given_is_kept_and_the_rest_is_chosen(us_deaths):
    assert Arima((2, 1, 0), period=12).fit(us_deaths).summary == "ARIMA(2,1,0)(0,1,1)[12]"
    assert "(1,1,0)[12]" in Arima(seasonal_order=(1, 1, 0, 12)).fit(us_deaths).summary
    assert Arima((0, 0, 0), constant=False).fit(us_deaths).forecast(1).mean.item() == 0


def test_a_drift_is_given_per_step():
    fit = Arima((0, 0, 0), (0, 1, 0, 4), constant=True).fit(2 * np.arange(40) + np.resize([0, 9, 3, 1], 40))
    assert fit.details["Coefficients"].loc["drift", "value"] == pytest.approx(2)


@pytest.mark.filterwarnings("ignore")
def test_kpss_matches_statsmodels():
    from statsmodels.tsa import stattools

    assert kpss(noise(100).cumsum(), 3) == pytest.approx(stattools.kpss(noise(100).cumsum(), nlags=3)[0])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": (1, 1)}, "3 numbers"),
        ({"order": (1, -1, 0)}, "order d"),
        ({"order": (80, 0, 0)}, "too short"),
        ({"seasonal_order": (0, 1, 1, 1)}, "at least 2"),
        ({"seasonal_order": (0, 1, 1, 12), "period": 4}, "only one"),
    ],
)
def test_bad_options_are_refused(options, message, us_deaths):
    with pytest.raises(SSAError, match=message):
        Arima(**options).fit(us_deaths)
