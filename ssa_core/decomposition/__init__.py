"""Embedding, SVD, reconstruction and continuation: the mathematics of SSA."""

from ssa_core.decomposition.embedding import decompose
from ssa_core.decomposition.result import Decomposition

__all__ = ["Decomposition", "decompose"]
