"""Cadzow's denoising: the reconstruction is decomposed again, until it no longer changes."""

import warnings

import numpy as np
import pandas as pd

from ssa_core.decomposition.embedding import ROUNDING_ERROR, decompose
from ssa_core.decomposition.result import signal_of
from ssa_core.errors import SSAWarning, whole_number
from ssa_core.progress import report
from ssa_core.series import Data, SeriesLike, as_data, columns_of, shaped_like

MOST_ROUNDS = 500


def cadzow(
    series: SeriesLike | pd.DataFrame, window: int, rank: int, *, tolerance: float = 1e-6, scale: bool = False
) -> Data:
    """A series near this one whose trajectory matrix has this rank: a sum of exact trends and sinusoids.

    It suits a signal that keeps one form throughout. A cycle that drifts is better served by one
    reconstruction, since each round makes it more regular.

    Args:
        window, scale: As for `decompose`.
        rank: r: two for each cycle, one for a level or an exponential, two for a straight line.
        tolerance: Stop when a round moves no value by more than this share of the standard deviation.
    """
    data, rank = as_data(series), whole_number(rank, "rank")
    values = columns_of(data)
    enough = tolerance * values.std(axis=1) + 100 * ROUNDING_ERROR * np.abs(values).max() + 1e-300
    excesses = []
    for _ in range(MOST_ROUNDS):
        decomposition = decompose(values.T, window, rank, scale=scale)
        previous, values = values, signal_of(decomposition, range(1, decomposition.rank + 1))
        excesses.append((np.abs(values - previous).max(axis=1) / enough).max())
        if excesses[-1] <= 1:
            break
        # The change falls about geometrically, so its logarithm measures the way that is left.
        report(1 - np.log(min(excesses)) / np.log(excesses[0]), "Denoising")
    else:
        message = f"Cadzow's denoising had not settled after {MOST_ROUNDS} rounds. Try a lower rank."
        warnings.warn(message, SSAWarning, stacklevel=2)
    return shaped_like(data, values)
