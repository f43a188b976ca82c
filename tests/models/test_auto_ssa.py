import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from ssa_core import SSAError, decompose
from ssa_core.forecast import explodes
from ssa_core.models import AutoSSA, SeasonalNaive
from ssa_core.models.auto_ssa.lagged import LIFT
from ssa_core.models.auto_ssa.members import cycle_members, trend_members
from ssa_core.models.auto_ssa.model import LONGEST_HISTORY

T = np.arange(400.0)


def noise(length, seed=0):
    return np.random.default_rng(seed).standard_normal(length)


def wave(times, period):
    return np.sin(2 * np.pi * times / period)


def error(model, series, horizon):
    series = pd.Series(series)
    forecast = model.fit(series.iloc[:-horizon]).forecast(horizon, None)
    return np.abs(forecast.mean.to_numpy() - series.to_numpy()[-horizon:]).mean()


def member_forecast(members, kind, window, rank, values, horizon):
    [member] = [m for m in members if (m.kind, m.window, m.rank) == (kind, window, rank)]
    return member.states(values) @ member.responses(horizon)


def naive_vector_forecast(values, window, rank, horizon):
    d = decompose(values - values.mean(), window, rank)
    factors = d.factor_vectors * d.singular_values
    shift = np.linalg.pinv(factors[:-1]) @ factors[1:]
    shift /= max(1, np.abs(np.linalg.eigvals(shift)).max())
    powers = [np.linalg.matrix_power(shift, step) for step in range(1, horizon + 1)]
    return values.mean() + np.array([factors[-1] @ power @ d.eigenvectors[-1] for power in powers])


@pytest.mark.parametrize(("window", "rank"), [(2, 1), (8, 4), (24, 2)])
def test_cycle_members_are_vector_forecasts_of_a_decomposition(window, rank):
    values = wave(T[:80], 9) + 0.3 * noise(80).cumsum()
    members = list(cycle_members(values))
    cycles = naive_vector_forecast(values, window, rank, 11)
    changes = values[-1] + naive_vector_forecast(np.diff(values), window, rank, 11).cumsum()
    assert_allclose(member_forecast(members, "cycles", window, rank, values, 11), cycles, atol=1e-9)
    assert_allclose(member_forecast(members, "changes", window, rank, values, 11), changes, atol=1e-9)


def test_trend_members_are_component_1_and_its_root():
    values = T[:60] / 20 + noise(60)
    members = list(trend_members(values, fading=False))
    d = decompose(values + LIFT, 6, 1)
    last = d.reconstruct({"trend": [1]})["trend"].iloc[-1]
    continued = last * d.roots([1])["modulus"][0] ** np.arange(1, 6) - LIFT
    assert_allclose(member_forecast(members, "level", 6, 1, values, 5), last - LIFT, atol=1e-6)
    assert_allclose(member_forecast(members, "trend", 6, 1, values, 5), continued, atol=0.05)


NOISELESS = {
    "constant": np.full(len(T), 0.1),
    "zeros": 0 * T,
    "ramp": 3 + 2 * T,
    "negative ramp": -T,
    "parabola": T**2,
    "growth": 1.02**T,
    "alternation": (-1) ** T,
    "season": wave(T, 12),
    "other cycle": 5 + wave(T, 17.3),
    "ramp and cycle": T / 9 + wave(T, 6.3),
}


@pytest.mark.parametrize("name", NOISELESS)
@pytest.mark.parametrize(("length", "period"), [(30, 12), (100, 1), (100, None)])
def test_noiseless_series_are_continued_exactly(name, length, period):
    series = NOISELESS[name][: length + 13]
    assert error(AutoSSA(period), series, 13) <= 1e-5 * np.ptp(series)


def test_beats_seasonal_naive_on_us_deaths(us_deaths):
    actual = [7798, 7406, 8363, 8460, 9217, 9316]
    forecast = AutoSSA().fit(us_deaths).forecast(6)
    assert np.abs(forecast.mean - actual).mean() < np.abs(us_deaths.to_numpy()[-12:-6] - actual).mean()
    assert ((forecast.lower < actual) & (actual < forecast.upper)).all()
    assert forecast.mean.index[0] == pd.Timestamp("1979-01") and forecast.mean.name == "deaths"


NOISY = {
    "multiplicative": (lambda e: (50 + T[:132]) * np.exp(0.6 * wave(T[:132], 12) + 0.05 * e[:132]), 12),
    "quarterly": (lambda e: T[:52] + np.resize([9, -4, 0, -5], 52) + e[:52], 4),
    "30 values": (lambda e: 3 * wave(T[:42], 12) + 0.2 * T[:42] + e[:42], 12),
    "negative": (lambda e: -20 + 2 * wave(T[:132], 12) + e[:132], 12),
    "zeros": (lambda e: np.maximum(3 * wave(T[:132], 12) + e[:132], 0), 12),
    "false season": (lambda e: e[:132], 12),
    "drift": (lambda e: (1 + e[:52]).cumsum(), 1),
    "unnamed cycle": (lambda e: wave(T[:200], 17.3) + 0.3 * e[:200], 1),
}


@pytest.mark.parametrize("name", NOISY)
def test_beats_seasonal_naive(name):
    make, period = NOISY[name]
    cases = [make(noise(200, seed)) for seed in range(6)]
    auto, naive = (sum(error(model(period), y, 12) for y in cases) for model in (AutoSSA, SeasonalNaive))
    assert auto < 0.95 * naive


@pytest.mark.parametrize(
    ("step", "length", "periods", "given"),
    [("h", 3000, (24, 168), 24), ("D", 1800, (7, 365.25), None), ("W", 400, (365.25 / 7,), None)],
)
def test_finds_and_continues_calendar_seasons(step, length, periods, given):
    signal = sum(wave(np.arange(length), period) for period in periods)
    series = pd.Series(signal + 0.3 * noise(length), pd.date_range("2001", periods=length, freq=step))
    horizon = round(periods[-1])
    fit = AutoSSA(given).fit(series.iloc[:-horizon])
    assert_allclose(fit.details["Seasons"]["period"].unique(), periods, rtol=1e-5)
    assert np.abs(fit.forecast(horizon).mean - signal[-horizon:]).mean() < 0.15


def test_only_the_end_of_a_very_long_series_is_used():
    length = LONGEST_HISTORY + 500
    fit = AutoSSA(1).fit(7 + noise(length))
    assert fit.fitted.isna().sum() == 501
    assert_allclose(fit.forecast(50).mean, 7, atol=0.3)


def test_intervals_cover_about_their_level():
    inside = []
    for seed in range(40):
        series = 30 + 3 * wave(T[:92], 12) + 0.5 * noise(92, seed).cumsum() + noise(92, 100 + seed)
        forecast = AutoSSA(12).fit(series[:80]).forecast(12)
        inside.append((forecast.lower < series[80:]) & (series[80:] < forecast.upper))
    assert 0.85 < np.mean(inside) < 0.96


def test_a_longer_horizon_changes_no_earlier_step(us_deaths):
    fit = AutoSSA(12).fit(us_deaths)
    short, long = fit.forecast(3), fit.forecast(100)
    assert_allclose([short.mean, short.upper], [long.mean[:3], long.upper[:3]])
    assert (fit.forecast(3, 0.5).upper < short.upper).all()
    assert fit.forecast(3, None).lower is None


@pytest.mark.parametrize("unit", [1e-12, 1e9, 1e200])
def test_scales_with_the_units(us_deaths, unit):
    plain, scaled = (AutoSSA(12).fit(us_deaths * factor).forecast(12) for factor in (1, unit))
    assert_allclose([scaled.mean / unit, scaled.upper / unit], [plain.mean, plain.upper], rtol=1e-6)


@pytest.mark.parametrize("length", [3, 4, 5, 7, 10, 19, 24, 60])
@pytest.mark.parametrize("period", [None, 2, 12])
def test_awkward_series_get_bounded_forecasts(length, period):
    draws = noise(length, length)
    for series in (
        draws.cumsum(),
        np.exp(4 * draws),
        5.0 * (draws > 0.8),
        np.eye(length)[-1],
        3 ** T[:length],
    ):
        forecast = AutoSSA(period).fit(series).forecast(300)
        assert np.isfinite([forecast.lower, forecast.upper]).all()
        assert ((forecast.lower <= forecast.mean) & (forecast.mean <= forecast.upper)).all()
        assert not explodes(series[None], forecast.mean.to_numpy()[None])
        assert series.min() < 0 or forecast.lower.min() >= 0


def test_a_falling_series_stops_at_zero():
    assert_allclose(AutoSSA().fit(20 - T[:18]).forecast(5).mean, [2, 1, 0, 0, 0], atol=1e-6)


def test_says_what_it_chose(us_deaths):
    fit = AutoSSA().fit(us_deaths)
    assert "season of 12 months" in fit.summary
    assert fit.details["Forecasts combined"]["weight"].sum() == pytest.approx(1)
    assert fit.fitted.index.equals(us_deaths.index)
    assert (fit.fitted - us_deaths).abs().mean() < 0.4 * us_deaths.std()
    unseasonal = AutoSSA(1).fit(us_deaths)
    assert "no season" in unseasonal.summary and "Seasons" not in unseasonal.details


def test_is_repeatable_and_can_be_pickled(us_deaths):
    copy = pickle.loads(pickle.dumps(AutoSSA().fit(us_deaths)))
    assert copy.forecast(6).mean.equals(AutoSSA().fit(us_deaths).forecast(6).mean)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: AutoSSA().fit([1, 2]), "too short"),
        (lambda: AutoSSA().fit([1, np.nan, 3, 4]), "missing"),
        (lambda: AutoSSA(0).fit(T), "period"),
        (lambda: AutoSSA().fit(T[:9]).forecast(0), "horizon"),
        (lambda: AutoSSA().fit(T[:9]).forecast(3, 90), "level"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(SSAError, match=message):
        call()
