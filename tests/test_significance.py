import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter

import ssa_core as ssa
from ssa_core.progress import reporting

TIME = np.arange(400)
CYCLE = np.sin(2 * np.pi * TIME / 8)


def red_noise(seed, phi=0.7, length=400):
    return lfilter([1], [1, -phi], np.random.default_rng(seed).normal(size=length + 200))[200:]


def test_false_alarms_come_at_about_the_stated_rate():
    alarms = 0
    for seed in range(240):
        values = red_noise(seed, (0, 0.6, 0.9)[seed % 3], 100)
        d = ssa.decompose(values, (20, 50)[seed % 2], 10)
        spectrum = ssa.monte_carlo(d, level=0.1, surrogates=100, seed=seed).spectrum
        alarms += (spectrum["power"] > spectrum["upper"]).any()
    assert 13 <= alarms <= 38  # 24 are expected, give or take 5


@pytest.mark.parametrize("window", [80, 321])
@pytest.mark.parametrize("background", [0, 1e9, 30 * np.exp(TIME / 200)], ids=["none", "mean", "trend"])
def test_a_planted_cycle_is_marked_and_nothing_else(background, window):
    result = ssa.monte_carlo(ssa.decompose(background + CYCLE + red_noise(1), window), surrogates=200)
    assert_allclose(result.components.loc[result.significant, "period"], [8, 8], rtol=0.03)
    assert result.persistence[0] == pytest.approx(0.7, abs=0.1)
    assert not np.any(background) or not result.components.loc[1, "tested"]


def test_a_strong_cycle_neither_hides_a_weak_one_nor_lifts_the_noise_beside_it():
    values = 30 * CYCLE + np.sin(2 * np.pi * TIME / 3) + red_noise(2, 0)
    assert ssa.monte_carlo(ssa.decompose(values, 120), surrogates=200).significant == [1, 2, 3, 4]


def test_power_is_in_units_of_variance():
    spectrum = ssa.monte_carlo(ssa.decompose(3 * red_noise(3, 0, 5000), 20), surrogates=100).spectrum
    assert_allclose(spectrum[["power", "noise"]], 9, rtol=0.15)


def test_the_result_depends_on_the_seed_alone_not_on_units():
    values = CYCLE + red_noise(4)
    first, tiny, other = (
        ssa.monte_carlo(ssa.decompose(unit * values, 80), surrogates=100, seed=seed).spectrum / unit**2
        for unit, seed in ((1, 0), (1e-12, 0), (1, 1))
    )
    assert_allclose(tiny, first, rtol=1e-5)
    assert not np.allclose(other["upper"], first["upper"])


def test_copies_of_one_noise_are_no_evidence_but_a_shared_cycle_is():
    def marked(frame):
        return ssa.monte_carlo(ssa.decompose(frame, 60, scale=True), surrogates=100).significant

    copies = (pd.DataFrame(np.outer(red_noise(seed), [1, 5, 9])) for seed in range(8))
    assert sum(bool(marked(frame)) for frame in copies) <= 2
    assert (
        len(marked(pd.DataFrame({"a": CYCLE + red_noise(1), "b": 90 * (CYCLE + red_noise(2)), "c": 4}))) == 2
    )


def test_progress_is_reported():
    d, fractions = ssa.decompose(red_noise(0, length=2000), 20), []
    with reporting(lambda fraction, _: fractions.append(fraction)):
        ssa.monte_carlo(d)
    assert fractions == sorted(fractions) and fractions[-1] > 0.5


@pytest.mark.parametrize(
    ("values", "window", "options", "cause"),
    [
        (CYCLE[:20], 10, {}, "at least 24"),
        (CYCLE, 3, {}, "window"),
        (np.zeros(50), 20, {}, "no cycle"),
        (5 + TIME, 20, {}, "no cycle"),
        (CYCLE, 20, {"level": 5}, "level"),
        (CYCLE, 20, {"surrogates": 10}, "surrogates"),
    ],
)
def test_what_cannot_be_tested_is_refused(values, window, options, cause):
    with pytest.raises(ssa.SSAError, match=cause):
        ssa.monte_carlo(ssa.decompose(values, window), **options)
