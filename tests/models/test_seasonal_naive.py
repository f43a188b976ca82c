import numpy as np
from numpy.testing import assert_allclose

from ssa_core.models import SeasonalNaive


def test_the_last_cycle_repeats_and_the_interval_widens_with_each_cycle():
    fit = SeasonalNaive(3).fit([1, 5, 2, 2, 4, 3, 3])
    forecast = fit.forecast(7)
    margin = (forecast.upper - forecast.mean).to_numpy()
    assert forecast.mean.tolist() == [4, 3, 3, 4, 3, 3, 4]
    assert_allclose(fit.fitted, [np.nan, np.nan, np.nan, 1, 5, 2, 2])
    assert_allclose(margin / margin[0], np.sqrt([1, 1, 1, 2, 2, 2, 3]))


def test_without_a_period_the_last_value_repeats():
    assert SeasonalNaive().fit([1, 5, 2]).forecast(2).mean.tolist() == [2, 2]
