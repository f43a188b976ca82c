"""Carrying groups over to another decomposition, where their component numbers mean something else."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ssa_core.decomposition.averaging import weights
from ssa_core.decomposition.result import Decomposition, signal_of
from ssa_core.grouping.value import Grouping
from ssa_core.progress import track
from ssa_core.series import Data, columns_of


def carried_over(grouping: Grouping, signals: Mapping[str, Data], decomposition: Decomposition) -> Grouping:
    """Each new component goes to the group whose old series, in `signals`, explains most of it.

    The old groups and the old residual sum to the series, so their w-products with a component sum to
    the series' own: they are shares. A component that is mostly residual stays out.
    """
    members: dict[str, list[int]] = {name: [] for name in grouping}
    if signals:
        series = decomposition.series
        olds = np.array([columns_of(signal.reindex(series.index)) for signal in signals.values()])
        shared = ~np.isnan(olds[0])
        weight = shared * weights(len(series), decomposition.window) / decomposition._scales**2
        probes = (np.nan_to_num([*olds, columns_of(series)]) * weight).reshape(len(olds) + 1, -1)
        for number in track(np.flatnonzero(decomposition.singular_values) + 1, "Carrying the groups over"):
            *products, whole = probes @ signal_of(decomposition, int(number)).ravel()
            if whole > 0 and sum(products) > whole / 2:
                members[list(signals)[np.argmax(products)]].append(int(number))
    return Grouping(tuple(replace(group, components=tuple(members[group.name])) for group in grouping.groups))
