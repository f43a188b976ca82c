import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter

import ssa_core as ssa

TIME = np.arange(400)
LATE = TIME >= 230


def noise(seed, phi=0, length=400):
    return lfilter([1], [1, -phi], np.random.default_rng(seed).normal(size=length + 200))[200:]


def wave(periods=12):
    return np.sin(2 * np.pi * np.cumsum(np.ones(400) / periods))


def points(values):
    return ssa.detect_changes(values, stride=48).points


def naive_heterogeneity(base, test, window, rank):
    def lagged(values):
        return np.array([values[i : i + window] for i in range(len(values) - window + 1)]).T - base.mean()

    basis = np.linalg.svd(lagged(base))[0][:, :rank]
    vectors, projection = lagged(test), basis @ basis.T
    held_level = projection @ np.full(vectors.shape, vectors.mean())
    return np.sum((vectors - projection @ vectors) ** 2) / (np.sum(vectors**2) - np.sum(held_level**2))


def test_the_matrix_matches_its_naive_twin():
    values = (wave(12 - 4 * LATE) + 0.3 * noise(0) + 50)[150:300]
    changes = ssa.detect_changes(values, 15, 3, stretch=40, stride=10)
    stretches = [values[start : start + 40] for start in range(0, 111, 10)]
    wanted = [[naive_heterogeneity(base, test, 15, 3) for test in stretches] for base in stretches]
    assert_allclose(changes.matrix, wanted, atol=1e-9)
    assert changes.matrix.index[0] == 20
    assert changes.curve[40] == pytest.approx((wanted[0][4] + wanted[4][0]) / 2)


@pytest.mark.parametrize("size", [0, 0.3])
@pytest.mark.parametrize(
    ("values", "kind"),
    [
        (wave(12 - 4 * LATE), "pattern"),
        (wave() * (1 + LATE), "pattern"),
        (wave() + LATE, "level"),
        (1.0 * LATE, "level"),
    ],
    ids=["frequency", "amplitude", "level under a cycle", "level"],
)
def test_a_planted_change_is_found_to_within_half_a_period(values, kind, size):
    for seed in range(3 if size else 1):
        found = points(values + size * noise(seed))
        assert found["kind"].tolist() == [kind]
        assert abs(found["position"].item() - 230) <= 6


@pytest.mark.parametrize(("unit", "mean"), [(1, 0), (1e-12, 0), (1, 1e9)])
def test_the_curve_peaks_at_the_change_in_any_units(unit, mean):
    index = pd.date_range("1990", periods=400, freq="MS")
    changes = ssa.detect_changes(pd.Series(mean + unit * (wave(12 - 4 * LATE) + 0.1 * noise(1)), index))
    assert abs(index.get_loc(changes.curve.idxmax()) - 230) <= changes.window
    assert abs(changes.points["time"].item() - index[230]).days < 100
    assert changes.matrix.iloc[0, 0] < 0.05 and changes.matrix.iloc[0, -1] > 0.9


def test_a_new_level_shows_in_the_matrix_and_a_steady_trend_leaves_the_curve_flat():
    values = wave() + 0.1 * noise(0)
    assert ssa.detect_changes(values + LATE).matrix.iloc[0, -1] > 0.6
    curve = ssa.detect_changes(values + TIME / 30).curve
    noise_share = 0.1**2 / np.var((values + TIME / 30)[:36])
    assert_allclose(curve, noise_share, atol=noise_share)
    assert curve.min() > noise_share / 2, "the difference of level does not pass for a good fit"


def test_a_change_that_is_undone_gives_two_points():
    found = points(wave(np.where((TIME >= 140) & (TIME < 270), 7, 12)) + 0.2 * noise(2))
    assert_allclose(found["position"], [140, 270], atol=6)


@pytest.mark.parametrize(
    "steady",
    [
        noise,
        lambda seed: noise(seed, 0.7),
        lambda seed: noise(seed, 0.95),
        lambda seed: TIME / 50 + 2 * wave() + wave(5) + 0.3 * noise(seed, 0.7),
        lambda seed: np.exp(TIME / 130) + wave() * 0.995**TIME + 0.2 * noise(seed),
        lambda seed: wave() + 0.2 * noise(seed) + 5 * (TIME == 133),
    ],
    ids=["white", "red", "very red", "trend and cycles", "growth and decay", "spike"],
)
def test_steady_series_show_no_change(steady):
    assert [len(points(steady(seed))) for seed in range(6)] == [0] * 6


@pytest.mark.parametrize(
    "values",
    [0 * TIME, 0 * TIME + 0.1, TIME, wave(), TIME % 2, TIME % 12, 1.01**TIME + wave(), list(wave()[:40])],
)
def test_exact_series_show_no_change(values):
    changes = ssa.detect_changes(values, stride=10)
    assert changes.points.empty and np.isfinite(changes.matrix).all().all()


def test_a_long_series_is_sampled_by_a_stride_but_its_change_is_placed_exactly():
    time = np.arange(12_000)
    changes = ssa.detect_changes(np.sin(time / 4) + 0.3 * noise(0, 0.5, len(time)) + (time >= 7777))
    assert changes.stride > 50 and len(changes.matrix) <= 120
    assert abs(changes.points["position"].item() - 7777) <= 3


def test_a_modest_step_is_found_in_a_long_and_very_red_series():
    values = noise(0, 0.9, 20_000) + 3 * (np.arange(20_000) >= 13_000)
    assert_allclose(ssa.detect_changes(values, stride=3000).points["position"], [13_000], atol=200)


@pytest.mark.parametrize(
    ("values", "options", "cause"),
    [
        (wave()[:39], {}, "too short"),
        (np.ones((50, 2)), {}, "one series"),
        (wave(), {"stretch": 201}, "stretch"),
        (wave(), {"window": 60, "stretch": 50}, "window"),
        (wave(), {"window": 10, "rank": 10}, "rank"),
        (wave(), {"stride": 0}, "stride"),
    ],
)
def test_bad_requests_are_refused(values, options, cause):
    with pytest.raises(ssa.SSAError, match=cause):
        ssa.detect_changes(values, **options)
