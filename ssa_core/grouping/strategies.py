"""The automatic groupings by name, for models that choose their components anew at each fit."""

import warnings
from collections.abc import Callable, Mapping

from ssa_core.decomposition import Decomposition
from ssa_core.errors import SSAWarning
from ssa_core.grouping.clustering import cluster_components
from ssa_core.grouping.harmonics import Proposal, suggest_groups
from ssa_core.grouping.truncation import truncate_by_bds


def _by_bds(decomposition: Decomposition) -> Proposal:
    truncation = truncate_by_bds(decomposition)
    if not truncation.passed:
        warnings.warn(truncation.text, SSAWarning, stacklevel=2)
    return truncation.groups


def _by_clusters(decomposition: Decomposition) -> Proposal:
    return cluster_components(decomposition).groups


STRATEGIES: Mapping[str, Callable[[Decomposition], Proposal]] = {
    "harmonics": suggest_groups,
    "bds": _by_bds,
    "clusters": _by_clusters,
}
"""Each gives the signal's groups. They can hold no component at all, if the series is only noise."""
