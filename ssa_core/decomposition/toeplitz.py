"""Toeplitz SSA: eigenvectors from lag covariances that are taken to be the same all along the series."""

import numpy as np
from scipy import fft

from ssa_core.decomposition.solvers import Triples
from ssa_core.decomposition.trajectory import Trajectory
from ssa_core.series import Floats

LARGEST_DENSE = 600
SPARE = 10
"""Eigenvalues rank the vectors only roughly as σ does, so the truncated solver computes some more."""


def toeplitz_triples(trajectory: Trajectory, rank: int) -> Triples:
    """The eigenvectors U of the (block) Toeplitz matrix with the largest σ = ‖XᵀU‖."""
    covariances = _lag_covariances(trajectory.values, trajectory.window)
    size, wanted = trajectory.shape[0], rank + max(SPARE, rank // 5)
    if not covariances.any():
        vectors = np.eye(size, rank)
    elif size <= LARGEST_DENSE or 3 * wanted >= size:
        vectors = np.linalg.eigh(_dense(covariances))[1]
    else:
        vectors = _leading_eigenvectors(covariances, wanted)
    sizes = np.array([np.linalg.norm(trajectory.transposed_times(vector[None])) for vector in vectors.T])
    order = np.argsort(-sizes, kind="stable")[:rank]
    values, left = sizes[order], vectors[:, order]
    return Triples(values, left, trajectory.transposed_times(left.T).T / np.where(values > 0, values, 1))


def _lag_covariances(values: Floats, window: int) -> Floats:
    """c[a, b, k] = Σ a(t+k)·b(t)/(N−|k|) for each pair of series, with k from 1−L to L−1."""
    length = values.shape[1]
    size = fft.next_fast_len(length + window, real=True)
    spectra = fft.rfft(values, size)
    lags = np.arange(1 - window, window)
    return fft.irfft(spectra[:, None] * spectra.conj(), size)[..., lags] / (length - np.abs(lags))


def _dense(covariances: Floats) -> Floats:
    rows = np.lib.stride_tricks.sliding_window_view(covariances, (covariances.shape[2] + 1) // 2, axis=2)
    return np.block([[block[:, ::-1] for block in blocks] for blocks in rows])


def _leading_eigenvectors(covariances: Floats, count: int) -> Floats:
    """By Lanczos, with products by FFT. The matrix can be indefinite, and a negative eigenvalue matter."""
    from scipy.sparse.linalg import LinearOperator, eigsh

    series, _, lags = covariances.shape
    window, size = (lags + 1) // 2, fft.next_fast_len(lags, real=True)
    spectra = fft.rfft(covariances, size)

    def times(vector: Floats) -> Floats:
        products = (spectra * fft.rfft(vector.reshape(series, window), size)).sum(axis=1)
        return fft.irfft(products, size)[:, window - 1 : lags].ravel()

    operator = LinearOperator((series * window,) * 2, matvec=times, dtype=float)
    return eigsh(operator, count, which="LM", rng=0)[1]
