"""Carrying groups over to another decomposition, where their component numbers mean something else."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ssa_core.decomposition.averaging import weights
from ssa_core.decomposition.result import Decomposition, signal_of
from ssa_core.grouping.value import Grouping
from ssa_core.progress import track
from ssa_core.series import Floats

SAMPLE = 5000
"""Series are compared at this many times at most."""
TWIN = 0.7
FAINTEST_MATCH = 0.4


def carried_over(grouping: Grouping, old: Decomposition, new: Decomposition) -> Grouping:
    """The groups that reconstruct, from the `new` components, what `grouping` did from the `old` ones.

    A new component whose series has a twin among the old ones goes where that one was. Any other, such as
    a piece of a trend that has split, joins a group if it matches what that group still lacks.
    """
    if not grouping.signal:
        return grouping
    times = new.series.index.intersection(old.series.index)
    times = times[np.random.default_rng(0).permutation(len(times))[:SAMPLE]]
    root_weights = np.sqrt(weights(len(new.series), new.window))[new.series.index.get_indexer(times)]
    factor = root_weights / new._scales / (new.singular_values.max() or 1)
    olds, news = (_sampled(own, times, factor) for own in track((old, new), "Carrying the groups over"))

    owners = {number - 1: name for name, numbers in grouping.items() for number in numbers}
    lacking = {name: olds[np.array(numbers) - 1].sum(axis=0) for name, numbers in grouping.items() if numbers}
    members: dict[str, list[int]] = {name: [] for name in grouping}
    likeness = _directions(news) @ _directions(olds).T
    for number, (component, like) in enumerate(zip(news, likeness, strict=True), 1):
        name = owners.get(int(like.argmax())) if like.max() > TWIN else _in_need_of(component, lacking)
        if name is not None:
            lacking[name] -= component
            members[name].append(number)
    return Grouping(tuple(replace(own, components=tuple(members[own.name])) for own in grouping.groups))


def _sampled(decomposition: Decomposition, times: pd.Index, factor: Floats) -> Floats:
    """A row for each component: its series at these times."""
    positions = decomposition.series.index.get_indexer(times)
    numbers = track(range(1, decomposition.rank + 1), "Reconstructing")
    return np.array([(signal_of(decomposition, number)[:, positions] * factor).ravel() for number in numbers])


def _directions(rows: Floats) -> Floats:
    return rows / (np.linalg.norm(rows, axis=1, keepdims=True) + 1e-300)


def _in_need_of(component: Floats, lacking: dict[str, Floats]) -> str | None:
    """The group that the component brings closer to its old series, by more than chance would."""
    name = max(lacking, key=lambda name: lacking[name] @ component)
    size = np.linalg.norm(component)
    bar = size * max(size / 2, FAINTEST_MATCH * np.linalg.norm(lacking[name]))
    return name if lacking[name] @ component > bar else None
