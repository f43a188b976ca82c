"""Keep the first r components: a given share of the energy, or the fewest that leave an independent rest."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ssa_core.decomposition import Decomposition
from ssa_core.decomposition.result import signal_of
from ssa_core.diagnostics import BDS_DIMENSIONS, BDS_STRETCH, FEWEST_VALUES, LEVEL, bds, is_flat
from ssa_core.errors import SSAError, whole_number
from ssa_core.grouping.harmonics import Proposal
from ssa_core.progress import track
from ssa_core.series import Floats, columns_of

MOST_TESTED = 50
"""The largest r that BDS is tried on."""


@dataclass(frozen=True, eq=False)
class Truncation:
    """The outcome of a BDS search. If no r passed, `count` is the one that came closest."""

    window: int
    count: int
    passed: bool
    p_values: pd.DataFrame
    """A row for each (L, r) shown, a column for each dimension."""

    @property
    def groups(self) -> Proposal:
        return {"signal": list(range(1, self.count + 1))}

    @property
    def text(self) -> str:
        choice = f"r = {self.count} at L = {self.window:,}"
        if self.passed:
            return f"{choice} is the smallest r whose residual passes BDS in dimensions 2-6."
        return f"No truncation leaves a residual that passes BDS in dimensions 2-6. The closest is {choice}."


def first_components(decomposition: Decomposition, count: int) -> Proposal:
    """The first `count` (r) components, as one group."""
    count = whole_number(count, "number of components", 1, decomposition.rank)
    return {"signal": list(range(1, count + 1))}


def up_to_share(decomposition: Decomposition, share: float) -> Proposal:
    """The fewest leading components that hold this fraction of the energy."""
    if not 0 < share <= 1:
        raise SSAError(f"The share of the energy must be above 0% and at most 100%, not {100 * share:g}%.")
    cumulative = decomposition.contributions.cumsum()
    reached = cumulative >= share - 1e-14
    if not reached.any():
        raise SSAError(
            f"The {decomposition.rank} computed components hold {100 * cumulative[-1]:.6g}% of the energy. "
            "Ask for less, or compute more components."
        )
    return first_components(decomposition, int(reached.argmax()) + 1)


def truncate_by_bds(decomposition: Decomposition) -> Truncation:
    """The smallest r whose residual BDS does not reject at 5%, with the p-values of every r up to it."""
    rows, distances = {}, {}
    for count, residual, data in _residuals(decomposition):
        p_values, distances[count] = joint_bds(residual, data)
        rows[decomposition.window, count] = p_values
        if p_values.min() >= LEVEL:
            return Truncation(decomposition.window, count, True, _table(rows))
    return Truncation(decomposition.window, min(distances, key=distances.__getitem__), False, _table(rows))


def search_by_bds(decompose_at: Callable[[int], Decomposition], windows: Sequence[int]) -> Truncation:
    """The (L, r) with the smallest r that passes, with the p-values of each window's best r."""
    if not len(windows):
        raise SSAError("There is no window to search. Give at least one.")
    rows, merits = {}, {}
    for window in track(windows, "Searching the window and the truncation"):
        count, p_values, distance = _best_count(decompose_at(window))
        passed = bool(p_values.min() >= LEVEL)
        rows[window, count] = p_values
        merits[window, count] = (not passed, count if passed else 0, distance)
    best = min(merits, key=merits.__getitem__)
    return Truncation(*best, not merits[best][0], _table(rows))


def joint_bds(parts: Floats, data: Floats, highest: int = BDS_DIMENSIONS[-1]) -> tuple[Floats, float]:
    """The p-value in each dimension for s×n parts of the data, and the largest |statistic|.

    Several series give their smallest p-value, so each has to pass. A flat part passes.
    """
    varying = [part for part, whole in zip(parts, data, strict=True) if not is_flat(part, whole)]
    if not varying:
        return np.ones(highest - 1), 0.0
    statistics, p_values = np.array([bds(part, highest) for part in varying]).T
    return p_values.min(axis=1), float(np.abs(statistics).max())


def tested_stretch(values: Floats) -> Floats:
    """The columns of an s×N array that BDS looks at."""
    if values.shape[1] < FEWEST_VALUES:
        raise SSAError(f"The BDS test needs {FEWEST_VALUES} values, and the series has {values.shape[1]}.")
    return values[:, -BDS_STRETCH:]


def full_rank(decomposition: Decomposition) -> int:
    """How many components exist, computed or not."""
    return min(len(decomposition.eigenvectors), len(decomposition.factor_vectors))


def _residuals(decomposition: Decomposition) -> Iterator[tuple[int, Floats, Floats]]:
    """Each r, with the tested stretch of its residual and of the data."""
    residual = data = tested_stretch(columns_of(decomposition.series))
    # All the components together leave nothing, which would pass for the wrong reason.
    counts = range(1, min(decomposition.rank, full_rank(decomposition) - 1, MOST_TESTED) + 1)
    for count in track(counts, "Testing each truncation's residual"):
        residual = residual - tested_stretch(signal_of(decomposition, count))
        yield count, residual, data


def _best_count(decomposition: Decomposition) -> tuple[int, Floats, float]:
    """`truncate_by_bds` without its table: dimension 2 alone rules most r out, at a quarter of the cost."""
    failures = []
    for count, residual, data in _residuals(decomposition):
        p_values, distance = joint_bds(residual, data, highest=2)
        if p_values.min() >= LEVEL:
            p_values, distance = joint_bds(residual, data)
            if p_values.min() >= LEVEL:
                return count, p_values, distance
        failures.append((distance, count, residual))
    _, count, residual = min(failures)
    return count, *joint_bds(residual, data)


def _table(rows: dict[tuple[int, int], Floats]) -> pd.DataFrame:
    index = pd.MultiIndex.from_tuples(list(rows), names=["L", "r"])
    return pd.DataFrame(list(rows.values()), index=index, columns=pd.Index(BDS_DIMENSIONS, name="dimension"))
