"""The change points: split the series where a change explains it best, then search both sides."""

from typing import Literal, NamedTuple

import numpy as np

from ssa_core.changes.explanations import Explanations
from ssa_core.series import Floats

MOST_POINTS = 8
THRESHOLD = 11.0
"""The fall in BIC that a change must bring. About one steady series in a hundred then shows one."""
DITHER = 0.01


class Point(NamedTuple):
    strength: float
    """The evidence, as a multiple of what it takes to be listed."""
    position: int
    """Of the first value after the change."""
    kind: Literal["level", "pattern"]


def change_points(values: Floats, margin: int) -> list[Point]:
    """The strongest changes, in order of time, at least `margin` steps from each other and from the ends."""
    if np.ptp(values) <= 1e-13 * np.abs(values).max():
        return []
    values = (values - values.mean()) / values.std()
    # Without any noise, rounding errors would be the evidence.
    floor = DITHER * max(np.diff(values).std(), DITHER)
    values = values + floor * np.random.default_rng(0).standard_normal(len(values))
    points: list[Point] = []
    candidates = {(0, len(values)): _strongest(values, 0, len(values), margin)}
    while len(points) < MOST_POINTS:
        (start, stop), best = max(candidates.items(), key=lambda item: item[1])
        if best.strength < 1:
            break
        points.append(best)
        del candidates[start, stop]
        slack = margin // 4  # keeps the change out of both sides, should it be placed a little off
        for side in ((start, best.position - slack), (best.position + slack, stop)):
            candidates[side] = _strongest(values, *side, margin)
    return sorted(points, key=lambda point: point.position)


def _strongest(values: Floats, start: int, stop: int, margin: int) -> Point:
    """Failing the whole span, its halves are searched: a change that is later undone hardly shows in it."""
    best = _change_within(values, start, stop, margin)
    quarter = (stop - start) // 4
    if best.strength >= 1 or quarter < max(1.5 * margin, 30):
        return best
    halves = ((start + k * quarter, start + (k + 2) * quarter) for k in range(3))
    return max(_change_within(values, *half, margin) for half in halves)


def _change_within(values: Floats, start: int, stop: int, margin: int) -> Point:
    if stop - start < 2 * margin:
        return Point(0, start, "level")
    explanations = Explanations(values[start:stop], margin)
    level, pattern = explanations.level_change(), explanations.pattern_change()
    cost, position = min(level, pattern)
    strength = (explanations.steady - cost) / THRESHOLD
    return Point(float(strength), start + position, "level" if level < pattern else "pattern")
