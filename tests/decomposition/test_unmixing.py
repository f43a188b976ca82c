import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import ssa_core as ssa

TIME = np.arange(212)
SLOW, FAST = np.sin(2 * np.pi * TIME / 10), np.sin(2 * np.pi * TIME / 7)
NOISE = 0.1 * np.random.default_rng(0).normal(size=len(TIME))
methods = pytest.mark.parametrize("method", ["derivative", "esprit"])


def part(decomposition, components):
    return decomposition.reconstruct({"part": components})["part"].to_numpy()


def error(decomposition, components, truth):
    return np.sqrt(np.mean((part(decomposition, components) - truth[:200]) ** 2))


@methods
@pytest.mark.parametrize("window", [70, 131])
def test_cycles_of_equal_amplitude_come_apart_and_are_forecast(method, window):
    mixed = ssa.decompose((SLOW + FAST + NOISE)[:200], window)
    assert min(error(mixed, "1-2", SLOW), error(mixed, "1-2", FAST)) > 0.2
    apart = ssa.unmix(mixed, "1-4", method)
    assert max(error(apart, "1-2", SLOW), error(apart, "3-4", FAST)) < 0.04
    assert_allclose(part(apart, "1-4"), part(mixed, "1-4"), atol=1e-10)
    assert abs(apart.wcorrelation({"a": "1-2", "b": "3-4"}).iloc[0, 1]) < 0.05
    for way in ("recurrent", "vector"):
        assert_allclose(apart.forecast("3-4", 12, way).mean, FAST[200:], atol=0.1)
        assert_allclose(apart.forecast("1-4", 12, way).mean, mixed.forecast("1-4", 12, way).mean, atol=1e-9)


@methods
def test_a_trend_and_a_cycle_come_apart(method):
    trend = np.exp(TIME / 500)
    trend *= 0.5 / np.sqrt(np.mean(trend[:200] ** 2))  # the same singular value as the cycle's two
    mixed = ssa.decompose((trend + SLOW + NOISE)[:200], 24)
    assert min(error(mixed, [number], trend) for number in (1, 2, 3)) > 0.1
    apart = ssa.unmix(mixed, "1-3", method)
    assert max(error(apart, [1], trend), error(apart, "2-3", SLOW)) < 0.04
    assert_allclose(apart.forecast([1], 12).mean, trend[200:], atol=0.1)


@pytest.mark.parametrize("unit", [1, 1e-12, 1e9])
def test_roots_part_a_parabola_and_close_cycles_exactly(unit):
    truths = unit * np.array([(TIME / 100 - 1) ** 2, SLOW, np.sin(2 * np.pi * TIME / 9.3)])
    apart = ssa.unmix(ssa.decompose(truths.sum(axis=0)[:200], 40), "1-7", "esprit")
    for components, truth in zip(("1-3", "4-5", "6-7"), truths, strict=True):
        assert error(apart, components, truth) < 1e-6 * unit
        assert_allclose(apart.forecast(components, 12).mean, truth[200:], atol=1e-5 * unit)


@methods
@pytest.mark.parametrize("window", [70, 150])
def test_several_series_are_unmixed_together(method, window):
    slow, fast = np.column_stack([SLOW, -2 * SLOW]), np.column_stack([2 * FAST, FAST])
    apart = ssa.unmix(ssa.decompose((slow + fast)[:200], window, scale=True), "1-4", method)
    assert max(error(apart, "1-2", slow), error(apart, "3-4", fast)) < 0.04


@methods
@pytest.mark.parametrize("variant", [{}, {"kind": "toeplitz"}, {"centering": "double"}])
@pytest.mark.parametrize("noise", [0, 1])
def test_only_the_chosen_change_and_their_sum_is_kept(method, variant, noise):
    before = ssa.decompose(SLOW + FAST + noise * NOISE, 30, **variant)
    kept = before.eigenvectors.copy()
    after = ssa.unmix(ssa.unmix(before, "1, 3-9", method), "3-6", method)
    assert_allclose(part(after, "1, 3-9"), part(before, "1, 3-9"), atol=1e-9)
    assert_array_equal(part(after, "2, 10"), part(before, "2, 10"))
    assert_array_equal(before.eigenvectors, kept)


@pytest.mark.parametrize("values", [TIME[:47] > 23, TIME[:24] == 5], ids=["step", "spike"])
@pytest.mark.parametrize("window", [2, 8, 12, 22])
def test_the_sum_is_kept_where_the_roots_mean_nothing(values, window):
    before = ssa.decompose(values, window, 8)
    numbers = range(1, before.rank + 1)
    assert_allclose(part(ssa.unmix(before, numbers, "esprit"), numbers), part(before, numbers), atol=1e-8)


@pytest.mark.parametrize(
    ("components", "method", "cause"),
    [
        ("1", "esprit", "two"),
        ("", "esprit", "two"),
        ("5-6", "derivative", "zero"),
        ("1-99", "esprit", "99"),
        ("1-2", "ica", "method"),
    ],
)
def test_bad_requests_are_refused(components, method, cause):
    with pytest.raises(ssa.SSAError, match=cause):
        ssa.unmix(ssa.decompose(SLOW + FAST, 30), components, method)
