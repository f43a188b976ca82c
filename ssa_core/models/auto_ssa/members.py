"""The SSA forecasts of a series without its season, each as a linear recurrence on a small state."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ssa_core.models.auto_ssa.lagged import LIFT, coordinates, eigenpairs, trend_component
from ssa_core.series import Floats

TREND_WINDOWS = (1, 2, 3, 4, 6, 9, 12, 18, 24, 48, 96)
CYCLE_WINDOWS = (2, 4, 12, 24, 48, 96)
RANKS = (1, 2, 4, 8)


@dataclass(frozen=True, eq=False)
class Member:
    """From each origin, the forecast h steps ahead is state·shiftʰ·readout."""

    kind: str
    window: int
    rank: int
    states: Floats
    """A row for each origin."""
    shift: Floats
    readout: Floats

    def responses(self, horizon: int) -> Floats:
        """shiftʰ·readout in column h−1, by repeated doubling."""
        columns, power = self.shift @ self.readout[:, None], self.shift
        while columns.shape[1] < horizon:
            columns, power = np.hstack([columns, power @ columns]), power @ power
        return columns[:, :horizon]


def members_of(values: Floats, origins: NDArray[np.intp]) -> Iterator[Member]:
    """Every member that suits the length. An origin is the position of the last value that it knows."""
    longest = len(values) // 2
    for window in TREND_WINDOWS:
        if window <= longest:
            yield from _trends(values, window, origins)
    for window in CYCLE_WINDOWS:
        if window <= longest:
            yield from _oscillations("cycles", values, window, origins)
            for changes in _oscillations("changes", np.diff(values), window, origins - 1):
                yield _summed(changes, values[origins])


def _trends(values: Floats, window: int, origins: NDArray[np.intp]) -> Iterator[Member]:
    """Component 1, with its root set to 1 (a level), and followed along its tangent (a trend)."""
    vector, factor = trend_component(values, window)
    root = factor[1:].sum() / factor[:-1].sum()
    lifted = _known_at(origins, values + LIFT, vector) * vector[-1]
    states = np.hstack([lifted - LIFT, lifted * (root - 1)])
    yield Member("level", window, 1, states, np.eye(2), np.array([1.0, 0.0]))
    yield Member("trend", window, 1, states, np.tri(2), np.array([1.0, 0.0]))


def _oscillations(kind: str, values: Floats, window: int, origins: NDArray[np.intp]) -> Iterator[Member]:
    """The leading components of the centred series, continued by the shift matrix of their factor vectors.

    Unlike the eigenvectors' shift matrix, it makes a cycle fade as fast as the cycle loses its phase.
    """
    mean = values.mean()
    ranks = [rank for rank in RANKS if rank <= window // 2]
    vectors = eigenpairs(values - mean, window)[1][:, : ranks[-1]]
    factors, known = coordinates(values - mean, vectors), _known_at(origins, values - mean, vectors)
    for rank in ranks:
        step = np.linalg.lstsq(factors[:-1, :rank], factors[1:, :rank], rcond=1e-7)[0]
        shift = np.eye(rank + 1)
        shift[:rank, :rank] = step / max(1, np.abs(np.linalg.eigvals(step)).max())
        states = np.column_stack([known[:, :rank], np.full(len(origins), mean)])
        yield Member(kind, window, rank, states, shift, np.append(vectors[-1, :rank], 1))


def _summed(changes: Member, starts: Floats) -> Member:
    """A forecast of differences as one of values: the state gains their running total."""
    shift = np.eye(len(changes.shift) + 1)
    shift[:-1] = np.hstack([changes.shift, changes.responses(1)])
    states = np.column_stack([changes.states, starts])
    return Member(changes.kind, changes.window, changes.rank, states, shift, np.eye(len(shift))[-1])


def _known_at(origins: NDArray[np.intp], values: Floats, vectors: Floats) -> Floats:
    """The coordinates of the lagged vector that ends at each origin. The first value fills in before it."""
    lags = np.arange(1 - len(vectors), 1)
    return values[np.maximum(origins[:, None] + lags, 0)] @ vectors
