"""Theorems as tests."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ssa_core as ssa


@st.composite
def problems(draw):
    """A random walk or two, and any window."""
    length, count = draw(st.integers(4, 90)), draw(st.integers(1, 2))
    values = np.random.default_rng(draw(st.integers(0, 999))).normal(size=(length, count)).cumsum(axis=0)
    return values if count > 1 else values[:, 0], draw(st.integers(2, length - 1))


@given(problems())
def test_all_components_sum_to_the_series_and_their_shares_to_one(problem):
    values, window = problem
    d = ssa.decompose(values, window, rank=1000)
    parts = d.reconstruct({"first": [1], "others": range(2, d.rank + 1)})
    np.testing.assert_allclose(parts["first"] + parts["others"], values, atol=1e-9)
    np.testing.assert_allclose(parts["residual"], 0, atol=1e-9)
    assert d.contributions.sum() == pytest.approx(1)


@given(problems(), st.sampled_from([1e-12, -3.0, 1e9, 1e-150, 1e150]))
def test_results_scale_with_the_data(problem, factor):
    values, window = problem
    plain, scaled = ssa.decompose(values, window, 2), ssa.decompose(values * factor, window, 2)
    np.testing.assert_allclose(scaled.singular_values / abs(factor), plain.singular_values, rtol=1e-9)
    np.testing.assert_allclose(scaled.contributions, plain.contributions, rtol=1e-9)
    np.testing.assert_allclose(scaled.eigenvectors, plain.eigenvectors, atol=1e-8)
    np.testing.assert_allclose(scaled.wcorrelation(), plain.wcorrelation(), atol=1e-8)
    np.testing.assert_allclose(scaled.reconstruct({"a": 1}) / factor, plain.reconstruct({"a": 1}), atol=1e-8)


@pytest.mark.parametrize("method", ["recurrent", "vector"])
@given(
    length=st.sampled_from([60, 61, 2500]),
    share=st.floats(0.25, 0.8),
    period=st.floats(2.5, 20),
    growth=st.floats(-1, 1),
)
def test_a_finite_rank_series_is_continued_exactly(method, length, share, period, growth):
    time = np.arange(length + 10)
    values = 3 + time / length + np.exp(growth * time / length) * np.sin(2 * np.pi * time / period)
    d = ssa.decompose(values[:length], round(share * length), rank=4)
    np.testing.assert_allclose(d.forecast("1-4", 10, method).mean, values[length:], atol=1e-6)
    cycle = d.roots("1-4").sort_values("frequency").iloc[-1]
    assert (cycle["period"], cycle["modulus"]) == pytest.approx((period, np.exp(growth / length)))


@pytest.mark.parametrize("method", ["recurrent", "vector"])
@pytest.mark.parametrize("length", [30, 5000])
@pytest.mark.parametrize(
    "formula",
    [
        lambda t: 0.0 * t,
        lambda t: 7.0 + 0 * t,
        lambda t: 1e-12 * t,
        lambda t: (-1.0) ** t,
        lambda t: 1e9 + np.sin(2 * np.pi * t / 5),
    ],
    ids=["zero", "constant", "tiny ramp", "period 2", "cycle on 1e9"],
)
def test_plain_series_are_continued_even_with_spare_components(formula, length, method):
    values = formula(np.arange(length + 6))
    forecast = ssa.decompose(values[:length], length // 2, rank=6).forecast("1-5", 6, method)
    tolerance = 10 * length * np.spacing(np.abs(values).max())  # rounding adds up over the window
    np.testing.assert_allclose(forecast.mean, values[length:], rtol=0, atol=tolerance)


def test_vector_forecast_matches_the_textbook(us_deaths):
    d = ssa.decompose(us_deaths, 24)
    basis = d.eigenvectors[:, :7]
    shift = np.linalg.pinv(basis[:-1]) @ basis[1:]
    columns = list((basis @ (d.singular_values[:7, None] * d.factor_vectors[:, :7].T)).T)
    for _ in range(5 + 23):
        columns.append(basis @ shift @ basis.T @ columns[-1])
    flipped = np.transpose(columns)[::-1]
    wanted = [flipped.diagonal(time - 23).mean() for time in range(72, 77)]
    np.testing.assert_allclose(d.forecast("1-7", 5, "vector").mean, wanted)


def test_scaling_makes_mssa_independent_of_each_series_units(us_deaths):
    frame = pd.DataFrame({"a": us_deaths, "b": us_deaths[::-1].to_numpy()})
    units = np.array([1, 1e-6])
    plain, converted = (ssa.decompose(own, 24, scale=True) for own in (frame, frame * units))
    np.testing.assert_allclose(converted.forecast("1-5", 3).mean, plain.forecast("1-5", 3).mean * units)
