from functools import partial

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.stattools import bds

import ssa_core as ssa
from benchmarks.grouping import red_noise
from ssa_core.diagnostics import diagnose
from ssa_core.grouping import STRATEGIES
from ssa_core.grouping.clustering import cluster_components
from ssa_core.grouping.comparison import assess
from ssa_core.grouping.independence import joint_bds
from ssa_core.grouping.truncation import first_components, search_by_bds, truncate_by_bds, up_to_share
from ssa_core.progress import reporting

STEPS = np.arange(240)
NOISE = red_noise(0, 240, 0)
SIGNAL = 20 + 6 * np.sin(2 * np.pi * STEPS / 12) + 3 * np.sin(2 * np.pi * STEPS / 5)
BURSTS = NOISE * np.where(STEPS // 40 % 2, 1, 20)


@pytest.fixture(scope="module")
def noisy():
    return ssa.decompose(SIGNAL + NOISE / 3, 60, 12)


def signal_in(groups):
    return sorted(number for numbers in groups.values() for number in numbers)


@pytest.mark.parametrize("name", STRATEGIES)
def test_each_strategy_finds_the_signal_of_one_series_or_two(noisy, name):
    frame = pd.DataFrame({"a": SIGNAL + NOISE / 3, "b": np.roll(SIGNAL, 2) + NOISE[::-1] / 3})
    for decomposition in (noisy, ssa.decompose(frame, 60, 12), ssa.decompose(SIGNAL, 60, 12)):
        assert signal_in(STRATEGIES[name](decomposition)) == [1, 2, 3, 4, 5]


def test_the_p_value_table_is_bds_on_each_residual(noisy):
    found = truncate_by_bds(noisy)
    assert (found.passed, found.count, len(found.p_values)) == (True, 5, 5)
    for (_, count), p_values in found.p_values.iterrows():
        residual = noisy.reconstruct({"signal": range(1, count + 1)})["residual"]
        np.testing.assert_allclose(p_values, bds(residual, 6)[1], rtol=1e-6)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("values", [NOISE, BURSTS, NOISE[:20], NOISE.round(), SIGNAL, (-1.0) ** STEPS])
def test_the_quick_bds_is_statsmodels(values):
    expected = diagnose(values, values).bds["p-value"]
    np.testing.assert_allclose(joint_bds(values[None], values[None])[0], expected, rtol=1e-6)


def test_there_may_be_no_truncation():
    decomposition = ssa.decompose(BURSTS, 4)  # all four components would leave nothing, which proves nothing
    found = truncate_by_bds(decomposition)
    assert (found.passed, len(found.p_values)) == (False, 3)
    assert not search_by_bds(partial(ssa.decompose, BURSTS), [3, 4]).passed
    with pytest.warns(ssa.SSAWarning, match="No truncation"):
        assert STRATEGIES["bds"](decomposition) == found.groups


def test_the_search_takes_the_smallest_r_of_all_windows_and_reports_progress(us_deaths):
    windows, fractions = [12, 18, 24, 36], []
    with reporting(lambda fraction, _: fractions.append(fraction)):
        found = search_by_bds(partial(ssa.decompose, us_deaths), windows)
    each = {window: truncate_by_bds(ssa.decompose(us_deaths, window)) for window in windows}
    passing = {(window, own.count) for window, own in each.items() if own.passed}
    assert passing == set(found.p_values.index[found.p_values.min(axis=1) >= 0.05])
    assert found.count == each[found.window].count == min(count for _, count in passing)
    assert fractions == sorted(fractions)
    assert fractions[-1] >= 0.75


def test_bds_refuses_a_very_short_series():
    with pytest.raises(ssa.SSAError, match="needs 20 values"):
        truncate_by_bds(ssa.decompose(NOISE[:12], 6))


def test_clusters_are_the_level_and_the_pairs(noisy):
    assert list(cluster_components(noisy).groups.values()) == [[1], [2, 3], [4, 5]]
    assert len(cluster_components(noisy, clusters=2).clusters) == 2
    assert list(cluster_components(noisy, count=3).groups.values()) == [[1], [2, 3]]
    assert list(cluster_components(noisy, count=1, clusters=4).groups.values()) == [[1]]


def test_a_cluster_that_passes_bds_is_left_out():
    found = cluster_components(ssa.decompose(NOISE + STEPS, 20), count=20, clusters=2)
    assert list(found.clusters.values()) == [[1, 2], list(range(3, 21))]
    assert list(found.groups.values()) == [[1, 2]]


def test_a_constant_is_signal():
    assert signal_in(STRATEGIES["clusters"](ssa.decompose(np.full(50, 3.0), 10))) == [1]


def test_first_components_and_shares(noisy):
    third = noisy.contributions[:3].sum()
    assert up_to_share(noisy, third) == first_components(noisy, 3) == {"signal": [1, 2, 3]}
    assert up_to_share(noisy, third + 1e-9) == first_components(noisy, 4)
    assert up_to_share(ssa.decompose(SIGNAL, 60), 1) == first_components(noisy, 5)
    for share, words in ((1, "compute more"), (0, "above 0%"), (95, "at most 100%")):
        with pytest.raises(ssa.SSAError, match=words):
            up_to_share(noisy, share)


def test_the_comparison_figures(noisy):
    good, poor = assess(noisy, {"a": [1], "b": [2, 3, 4, 5]}), assess(noisy, {"a": [1, 2]})
    residual = noisy.reconstruct({"a": [1, 2]})["residual"]
    assert poor.energy == pytest.approx(noisy.contributions[:2].sum())
    assert poor.variance == pytest.approx(1 - residual.var() / noisy.series.var())
    whole = ssa.decompose(noisy.series, 60, 60).wcorrelation({"a": "1-2", "b": "3-60"})
    assert poor.wcorrelation == pytest.approx(abs(whole.loc["a", "b"]))
    assert good.components == "1-5"
    assert good.bds > 0.05 > poor.bds


@pytest.mark.filterwarnings("error")
def test_no_groups_and_no_residual_can_be_compared(noisy):
    assert assess(noisy, {}).variance == 0
    exact = assess(ssa.decompose(SIGNAL, 60), {"all": [1, 2, 3, 4, 5]})
    assert (exact.wcorrelation, np.isnan(exact.bds)) == (0, True)
