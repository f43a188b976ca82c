import numpy as np
import pandas as pd
import pytest

from benchmarks.grouping import red_noise
from ssa_core.periods import detect_periods, periodogram, power_spectrum, seasonal_period


def dated(values, step):
    return pd.Series(values, pd.date_range("2001", periods=len(values), freq=step) if step else None)


def wave(period, length):
    return np.cos(2 * np.pi * np.arange(length) / period + 0.3)


@pytest.mark.parametrize("length", [7, 8])
def test_the_power_spectrum_sums_to_the_energy(length):
    values = red_noise(0, length, 0) + 3
    assert power_spectrum(values).sum() == pytest.approx(values @ values)


def test_the_periodogram_peaks_at_the_cycle_despite_a_steep_trend():
    assert periodogram(wave(10, 200) + np.arange(200)).idxmax() == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("step", "length", "periods"),
    [
        ("QS", 40, [4]),
        ("MS", 36, [12]),
        ("W", 300, [365.25 / 7]),
        ("D", 2000, [7, 365.25]),
        ("B", 300, [5]),
        ("h", 2000, [24]),
        ("h", 2000, [24, 168]),
        ("30min", 500, [48]),
    ],
)
def test_calendar_seasons_are_found_in_red_noise(step, length, periods):
    values = sum(4 * wave(period, length) for period in periods) + red_noise(1, length, 0.6)
    assert detect_periods(dated(values, step)) == pytest.approx(periods)


def test_every_stretch_of_us_deaths_from_30_months_on_is_yearly(us_deaths):
    assert {seasonal_period(us_deaths.iloc[:length]) for length in range(30, 73)} == {12}


@pytest.mark.parametrize(("period", "length"), [(2, 100), (7, 100), (12, 125), (168, 2000), (7.4, 600)])
def test_a_period_is_found_without_dates(period, length):
    values = 5 * wave(period, length) + red_noise(2, length, 0) + np.arange(length) / 10
    assert detect_periods(dated(values, None)) == pytest.approx([period], abs=0.01)


def test_a_stronger_harmonic_does_not_hide_its_fundamental():
    assert seasonal_period(dated(wave(12, 240) + 4 * wave(6, 240) + red_noise(3, 240, 0) / 2, None)) == 12


@pytest.mark.parametrize("step", [None, "MS"])
@pytest.mark.parametrize("memory", [0, 0.7, 1])
def test_noise_seldom_has_a_period(step, memory):
    assert sum(bool(detect_periods(dated(red_noise(seed, 120, memory), step))) for seed in range(40)) <= 2


@pytest.mark.parametrize(
    "values",
    [np.zeros(60), np.full(60, 1e9), np.arange(60.0), np.arange(60.0) ** 2, 1.05 ** np.arange(60), [1, 2, 1]],
)
def test_a_smooth_or_tiny_series_has_no_period(values):
    assert detect_periods(dated(values, "MS")) == []


def test_units_gaps_and_dead_columns_change_nothing(us_deaths):
    gappy = us_deaths.where(np.arange(72) % 11 > 0)
    frame = pd.DataFrame({"deaths": us_deaths, "constant": 1.0, "empty": np.nan})
    for data in (us_deaths * 1e-200, us_deaths * 1e200, us_deaths + 1e9, gappy, frame):
        assert detect_periods(data) == [12]
