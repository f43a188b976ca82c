import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from ssa_core import SSAError
from ssa_core.models import PeriodicAR
from ssa_core.models.periodic_ar import first_season, periodic_acf, periodic_levinson


@pytest.fixture
def case(reference):
    return reference["par"]["nottingham"]


@pytest.fixture
def correlations(case):
    scores = (np.reshape(case["series"], (-1, 12)) - case["means"]) / case["deviations"]
    return periodic_acf(scores.ravel(), np.arange(240) % 12, 4)


def yule_walker(correlations, season, order):
    lags = range(1, order + 1)
    matrix = [[correlations[season - min(i, j), abs(i - j)] for j in lags] for i in lags]
    return np.linalg.solve(matrix, correlations[season, 1 : order + 1])


def test_the_fit_matches_r(case, correlations):
    fit = PeriodicAR(12, case["orders"]).fit(case["series"])
    deviations = fit.details["Orders"]["deviation"].to_numpy()
    ratios = np.column_stack([deviations / np.roll(deviations, lag) for lag in (1, 2, 3)])
    assert_allclose(fit.forecast(12).mean, case["forecast"])
    assert_allclose(fit.details["Orders"]["mean"], case["means"])
    assert_allclose(deviations, case["deviations"])
    assert_allclose(correlations[:, 1:], case["periodic_acf"], atol=1e-9)
    assert_allclose(fit.details["Coefficients"] * ratios, case["coefficients_in_original_units"], atol=1e-9)


@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_levinson_solves_each_yule_walker_system(correlations, order):
    pacf, variances, coefficients = periodic_levinson(correlations, np.full(12, order))
    expected = np.array([yule_walker(correlations, season, order) for season in range(12)])
    assert_allclose(coefficients, expected, atol=1e-9)
    assert_allclose(pacf[:, order - 1], expected[:, -1], atol=1e-9)
    assert_allclose(variances[:, order], 1 - (expected * correlations[:, 1 : order + 1]).sum(axis=1))


def test_each_order_is_the_last_lag_outside_a_band_that_counts_cycles(case):
    details = PeriodicAR(12).fit(case["series"]).details
    pacf = details["Periodic PACF"].drop(columns="band")
    band = 1.96 / np.sqrt(20)
    last = [max(np.flatnonzero(abs(row) > band) + 1, default=0) for row in pacf.to_numpy()]
    assert pacf.shape == (12, 20 // 4)
    assert_allclose(details["Periodic PACF"]["band"], band)
    assert details["Orders"]["order"].tolist() == last


def test_bic_finds_the_true_orders():
    weights = np.array([[0.8, 0], [0, 0], [0.3, -0.6]])
    values = np.random.default_rng(0).normal(size=1500)
    for time in range(2, len(values)):
        values[time] += weights[time % 3] @ values[[time - 1, time - 2]]
    assert PeriodicAR(3, select="bic").fit(values).details["Orders"]["order"].tolist() == [1, 0, 2]


def test_seasons_follow_the_calendar_whatever_month_comes_first(case):
    dated = pd.Series(case["series"], pd.date_range("1920-01", periods=240, freq="MS"))[4:-3]
    fit = PeriodicAR(12, case["orders"]).fit(dated)
    undated = PeriodicAR(12, np.roll(case["orders"], -4)).fit(dated.to_numpy())
    assert_allclose(fit.details["Orders"]["mean"], dated.groupby(dated.index.month).mean())
    assert_allclose(fit.forecast(15).mean, undated.forecast(15).mean)


@pytest.mark.parametrize(
    ("start", "step", "period", "season"),
    [
        ("2020-05-31", "ME", 12, 4),
        ("2020-07-01", "QS", 4, 2),
        ("2020-02-01", "D", 365, 31),
        ("2020-01-01", "D", 7, 2),
        ("2020-01-03", "B", 5, 4),
        ("2020-01-01 13:30", "30min", 48, 27),
        ("2020-01-01 13:00", "h", 168, 61),
        ("2020-05-01", "MS", 5, 0),
    ],
)
def test_the_first_season(start, step, period, season):
    assert first_season(pd.date_range(start, periods=30, freq=step), period) == season


def test_a_season_without_variance_is_forecast_exactly():
    flows = np.random.default_rng(0).gamma(2, size=(20, 4))
    flows[:, 1:3] = [0, 0.1]
    forecast = PeriodicAR(4, orders=3).fit(flows.ravel()).forecast(4)
    assert_allclose([forecast.lower.iloc[1:3], forecast.upper.iloc[1:3]], [[0, 0.1]] * 2, atol=1e-12)
    assert forecast.lower.iloc[3] < flows[:, 3].mean() < forecast.upper.iloc[3]


def test_singular_systems_give_a_bounded_forecast():
    wave = np.sin(np.arange(480) / 3)
    assert PeriodicAR(12, orders=10).fit(wave).forecast(240).mean.abs().max() < 1.1


@pytest.mark.parametrize(
    ("options", "message"),
    [({"orders": [1, 2]}, "each of the 12"), ({"orders": -1}, "order must"), ({"select": "aic"}, "'bic'")],
)
def test_bad_options_are_refused(options, message, us_deaths):
    with pytest.raises(SSAError, match=message):
        PeriodicAR(12, **options).fit(us_deaths)
