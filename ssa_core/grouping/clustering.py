"""Hierarchical clustering of the leading components on their w-correlations."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ssa_core.decomposition import Decomposition
from ssa_core.decomposition.result import signal_of
from ssa_core.diagnostics import BDS_DIMENSIONS, LEVEL, is_flat
from ssa_core.errors import whole_number
from ssa_core.grouping.comparison import Numbers
from ssa_core.grouping.harmonics import Proposal, suggest_groups
from ssa_core.grouping.independence import joint_bds, tested_stretch
from ssa_core.grouping.truncation import Truncation, truncate_by_bds
from ssa_core.progress import track
from ssa_core.series import Floats, columns_of

USUAL_CLUSTERS = 3
APART = 0.5
"""Components that are closer than this belong together."""


@dataclass(frozen=True, eq=False)
class Clustering:
    linkage: Floats
    """The tree, in SciPy's form; leaf i is component i + 1."""
    clusters: Proposal
    p_values: pd.DataFrame
    """BDS on each cluster's series: a row a cluster, a column a dimension."""

    @property
    def groups(self) -> Proposal:
        """The clusters that are signal. One that passes BDS is noise."""
        is_signal = self.p_values.min(axis=1) < LEVEL
        return {name: numbers for name, numbers in self.clusters.items() if is_signal[name]}


def cluster_components(
    decomposition: Decomposition, *, clusters: int | None = None, count: int | None = None
) -> Clustering:
    """Join the first `count` (r) components by average linkage on 1 − |w-correlation|.

    The tree is cut into `clusters` (k) parts, or r if that is fewer. k defaults to 3, or fewer if that would
    part the halves of a pair; r defaults to `count_to_cluster`.
    """
    from scipy.cluster.hierarchy import cut_tree, linkage

    if count is None:
        count = count_to_cluster(truncate_by_bds(decomposition), suggest_groups(decomposition))
    count = whole_number(count, "number of components", 1, decomposition.rank)
    tree = np.empty((0, 4))
    if count > 1:
        distances = 1 - decomposition.wcorrelation(range(1, count + 1)).abs().to_numpy()
        tree = linkage(distances[np.triu_indices(count, 1)], "average")
    if clusters is None:
        clusters = min(USUAL_CLUSTERS, 1 + int((tree[:, 2] > APART).sum()))
    clusters = min(whole_number(clusters, "number of clusters"), count)
    labels = cut_tree(tree, clusters).ravel() if clusters < count else np.arange(count)
    members = {
        f"cluster {place}": (np.flatnonzero(labels == label) + 1).tolist()
        for place, label in enumerate(dict.fromkeys(labels), 1)
    }
    rows = [_p_values(decomposition, numbers) for numbers in track(members.values(), "Testing each cluster")]
    table = pd.DataFrame(rows, index=list(members), columns=pd.Index(BDS_DIMENSIONS, name="dimension"))
    return Clustering(tree, members, table)


def count_to_cluster(truncation: Truncation, harmonics: Numbers) -> int:
    """The BDS truncation's r, raised to the size of the default proposal: BDS can overlook a weak cycle."""
    return max(truncation.count, sum(map(len, harmonics.values())))


def _p_values(decomposition: Decomposition, numbers: list[int]) -> Floats:
    data = tested_stretch(columns_of(decomposition.series))
    parts = tested_stretch(signal_of(decomposition, numbers))
    is_level = parts.any() and all(map(is_flat, parts, data))  # which is signal, though BDS cannot say so
    return np.zeros(len(BDS_DIMENSIONS)) if is_level else joint_bds(parts, data)[0]
