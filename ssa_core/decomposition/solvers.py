"""The leading singular triples of a trajectory matrix, by the solver that suits its size."""

from typing import NamedTuple

import numpy as np

from ssa_core.decomposition.trajectory import Trajectory
from ssa_core.series import Floats


class Triples(NamedTuple):
    """σ in falling order, with U (sL×r) and V (K×r)."""

    singular_values: Floats
    left: Floats
    right: Floats


def leading_triples(trajectory: Trajectory, rank: int) -> Triples:
    """The first `rank` triples, which is at most the matrix's shorter side."""
    rows, columns = trajectory.shape
    if rows * columns <= 250_000 or 2 * rank >= min(rows, columns):
        left, values, right = np.linalg.svd(trajectory.dense(), full_matrices=False)
        return Triples(values[:rank], left[:, :rank], right[:rank].T)
    from scipy.sparse.linalg import LinearOperator, svds

    operator = LinearOperator(
        trajectory.shape,
        matvec=lambda v: trajectory.times(v.reshape(1, -1))[0],
        rmatvec=lambda u: trajectory.transposed_times(u.reshape(1, -1))[0],
        dtype=float,
    )
    left, values, right = svds(operator, rank, random_state=0)
    return Triples(values[::-1], left[:, ::-1], right[::-1].T)
