"""The default proposal: a trend, and one group for each cycle."""

from collections.abc import Sequence
from typing import TypeAlias

from ssa_core.decomposition import Decomposition
from ssa_core.grouping.classification import Evidence, evidence
from ssa_core.timeaxis import duration

Proposal: TypeAlias = dict[str, list[int]]


def suggest_groups(decomposition: Decomposition) -> Proposal:
    """Propose groups: "trend" first, then one for each cycle, strongest first, named by its period.

    Noise, white or red, is left out. "trend" is always there, and is empty if the series has no level or
    trend. The result can be passed to `reconstruct`.
    """
    return groups_from(decomposition, evidence(decomposition))


def groups_from(decomposition: Decomposition, records: Sequence[Evidence]) -> Proposal:
    """`suggest_groups`, for a caller that already has the evidence."""
    groups: Proposal = {"trend": [n for n, record in enumerate(records, 1) if record.kind == "trend"]}
    short = min(decomposition.window, len(decomposition.factor_vectors))
    leaders: list[float] = []
    for number, record in enumerate(records, 1):
        if record.kind == "cycle":
            period = next(
                (p for p in leaders if abs(1 / p - 1 / record.period) < 0.75 / short), record.period
            )
            leaders.append(period)
            groups.setdefault(duration(period, decomposition.series.index), []).append(number)
    return groups
