import numpy as np
import pandas as pd
import pytest

import ssa_core as ssa
from benchmarks.grouping import TOLERANCE, error_ratio, finds_a_cycle, red_noise
from ssa_core.grouping import evidence

pytestmark = pytest.mark.filterwarnings("error")

STEPS = np.arange(240)
NOISE = red_noise(0, 240, 0)


def wave(period):
    return np.cos(2 * np.pi * STEPS / period + 0.3)


def suggested(series, window, **options):
    return ssa.suggest_groups(ssa.decompose(series, window, **options))


def test_us_deaths_gives_the_published_pairs(us_deaths):
    pairs = {"12": [2, 3], "6": [4, 5], "2.4": [7, 8], "4": [9, 10], "3": [11, 12]}
    for series, unit in ((us_deaths, "months"), (us_deaths.tolist(), "steps")):
        assert suggested(series, 24) == {"trend": [1, 6]} | {f"{p} {unit}": own for p, own in pairs.items()}


def test_the_error_is_near_that_of_the_best_truncation_nine_times_in_ten():
    assert np.mean([error_ratio(seed) <= TOLERANCE for seed in range(1000, 1100)]) >= 0.9


@pytest.mark.parametrize("memory", [0, 0.7, 1])
def test_white_or_red_noise_seldom_has_a_cycle(memory):
    assert np.mean([finds_a_cycle(seed, memory) for seed in range(1000, 1040)]) < 0.1


def test_a_smooth_integrated_series_seldom_has_a_cycle():
    walks = (np.convolve(red_noise(seed, 202, 0.4), [1, 0.3, 0.8], "valid").cumsum() for seed in range(30))
    assert np.mean([len(suggested(walk, 100)) > 1 for walk in walks]) <= 0.1


def test_white_noise_leaves_only_its_level():
    assert suggested(NOISE, 120) == {"trend": []}
    assert suggested(NOISE + 10, 120) == {"trend": [1]}


def test_a_cycle_is_found_under_stronger_red_noise():
    groups = suggested(red_noise(4, 240, 0.9) + 0.7 * wave(5), 120)
    assert list(groups) == ["trend", "5 steps"]
    assert len(groups["5 steps"]) == 2
    assert min(groups["5 steps"]) > 4


def test_period_2_is_a_single_component():
    groups = suggested(10 + 3 * wave(12) + wave(2) + NOISE / 3, 48)
    assert groups == {"trend": [1], "12 steps": [2, 3], "2 steps": [4]}


def test_a_pair_need_not_be_neighbours():
    groups = suggested(wave(12) + (-1) ** STEPS / 2 + NOISE / 100, 26)
    assert groups == {"trend": [], "12 steps": [1, 3], "2 steps": [2]}


def test_strong_cycles_in_a_short_series_do_not_hide_each_other():
    groups = suggested((10 + 3 * wave(12) + 2 * wave(7) + wave(5) + NOISE / 5)[:72], 36)
    assert groups == {"trend": [1], "12 steps": [2, 3], "7 steps": [4, 5], "5 steps": [6, 7]}


def test_a_swelling_cycle_is_one_group():
    assert suggested((1 + STEPS / 50) * (3 + wave(12)) + NOISE / 10, 120)["12 steps"] == [2, 3, 5, 6]


def test_a_cycle_longer_than_the_window_is_still_a_cycle():
    assert suggested(wave(40) + NOISE / 10, 20) == {"trend": [], "40 steps": [1, 2]}


def test_two_years_are_enough_for_a_yearly_cycle():
    series = pd.Series((5 + wave(12) + NOISE / 20)[:24], pd.date_range("2020", periods=24, freq="MS"))
    assert suggested(series, 12) == {"trend": [1], "12 months": [2, 3]}


@pytest.mark.parametrize("window", [24, 120, 200])
@pytest.mark.parametrize(
    ("series", "groups"),
    [
        (0 * STEPS, {"trend": []}),
        (0 * STEPS + 7, {"trend": [1]}),
        (STEPS**2, {"trend": [1, 2, 3]}),
        (wave(12), {"trend": [], "12 steps": [1, 2]}),
        (1e9 + wave(12) + NOISE / 10, {"trend": [1], "12 steps": [2, 3]}),
        (1e-12 * (5 + wave(12) + NOISE / 10), {"trend": [1], "12 steps": [2, 3]}),
    ],
)
def test_noiseless_series_and_extreme_units(series, groups, window):
    assert suggested(series, window) == groups


@pytest.mark.parametrize("length", range(3, 12))
def test_a_very_short_series_keeps_its_level_at_any_window(length):
    assert all(1 in suggested(10 + NOISE[:length], window)["trend"] for window in range(2, length))


@pytest.mark.parametrize("options", [{"kind": "toeplitz"}, {"centering": "single"}, {"centering": "double"}])
def test_variants_of_ssa(options):
    assert len(suggested(2 * wave(12) + NOISE / 2, 48, **options)["12 steps"]) == 2


@pytest.mark.parametrize("window", [24, 120, 180])
def test_several_series_each_bring_their_cycles(window):
    frame = pd.DataFrame({"a": 9 + 2 * wave(12) + NOISE / 3, "b": 1e3 * (9 + wave(5) + red_noise(1, 240, 0))})
    assert suggested(frame, window, scale=True) == {"trend": [1], "12 steps": [2, 3], "5 steps": [4, 5]}


@pytest.mark.parametrize("window", [48, 1200])
def test_a_long_series_has_its_periods_measured_as_finely(window):
    steps = np.arange(60_000)
    cycles = 3 * np.sin(2 * np.pi * steps / 23.5) + 2 * np.sin(2 * np.pi * steps / 7) + (-1) ** steps / 2
    decomposition = ssa.decompose(10 + cycles + red_noise(0, 60_000, 0), window, 8)
    periods = [record.period for record in evidence(decomposition) if record.kind != "noise"]
    assert sorted(periods) == pytest.approx([2, 7, 7, 23.5, 23.5, np.inf], rel=1e-3)


def test_the_evidence_says_why(us_deaths):
    records = evidence(ssa.decompose(us_deaths, 24))
    assert (records[0].kind, records[0].period) == ("trend", np.inf)
    assert records[3].period == pytest.approx(6, abs=0.1)
    assert records[3].text.startswith("Cycle: its peak at 6 months is")
    assert records[19].text.startswith("Noise: its peak at")
