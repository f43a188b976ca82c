import numpy as np
import pandas as pd
import pytest
from scipy.cluster.hierarchy import dendrogram

import ssa_core as ssa
from benchmarks.grouping import red_noise
from ssa_core.grouping.clustering import cluster_components
from ssa_core.plots.advice import dendrogram_figure
from ssa_core.plots.residual import residual_periodogram_figure


def test_the_dendrogram_is_scipys(us_deaths):
    clustering = cluster_components(ssa.decompose(us_deaths, 24), count=12)
    plot, expected = dendrogram_figure(clustering), dendrogram(clustering.linkage, no_plot=True)
    assert list(plot.layout.xaxis.ticktext) == [leaf + 1 for leaf in expected["leaves"]]
    drawn = np.concatenate([trace.y for trace in plot.data if trace.mode == "lines"]).reshape(-1, 5)
    assert sorted(drawn[:, :4].tolist()) == sorted(expected["dcoord"])


def test_a_single_component_can_be_drawn(us_deaths):
    plot = dendrogram_figure(cluster_components(ssa.decompose(us_deaths, 24), count=1))
    assert plot.layout.xaxis.ticktext == (1,)


@pytest.mark.parametrize(("amplitude", "crosses"), [(0, False), (0.6, True)])
def test_only_a_cycle_crosses_the_periodograms_limit(amplitude, crosses):
    residual = pd.Series(red_noise(0, 400, 0) + amplitude * np.sin(np.pi * np.arange(400) / 4))
    power, limit = residual_periodogram_figure(residual).data
    assert (power.y.max() > limit.y[0]) == crosses
