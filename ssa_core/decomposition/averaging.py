"""From eigentriples back to series: diagonal averaging, and the inner product that goes with it."""

import numpy as np
from scipy import fft

from ssa_core.decomposition.solvers import Triples
from ssa_core.series import Floats


def weights(length: int, window: int) -> Floats:
    """wₜ = min(t, L, K, N−t+1): in how many places yₜ stands in the trajectory matrix."""
    times = np.arange(1.0, length + 1)
    return np.minimum(np.minimum(times, times[::-1]), min(window, length - window + 1))


def diagonal_average(triples: Triples, window: int) -> Floats:
    """The s×N series of Σ σUVᵀ."""
    values, left, right = triples
    length = window + len(right) - 1
    size = fft.next_fast_len(length, real=True)
    total = np.zeros((len(left) // window, size // 2 + 1), dtype=complex)
    for value, eigenvector, factor in zip(values, left.T, right.T, strict=True):
        total += fft.rfft(value * eigenvector.reshape(-1, window), size) * fft.rfft(factor, size)
    return fft.irfft(total, size)[:, :length] / weights(length, window)


def elementary_series(triples: Triples, window: int) -> Floats:
    """The r×s×N series of each σUVᵀ on its own."""
    values, left, right = triples
    series = np.empty((len(values), len(left) // window, window + len(right) - 1))
    for i in range(len(values)):
        series[i] = diagonal_average(Triples(values[[i]], left[:, [i]], right[:, [i]]), window)
    return series


def wcorrelations(series: Floats, window: int) -> Floats:
    """Σ wab / √(Σ wa² · Σ wb²) for each pair among n×s×N series. A zero series correlates with none."""
    rows = (series * np.sqrt(weights(series.shape[-1], window))).reshape(len(series), -1)
    products = rows @ rows.T
    norms = np.sqrt(np.diag(products))
    norms[norms == 0] = 1
    correlations = np.clip(products / norms / norms[:, None], -1, 1)
    np.fill_diagonal(correlations, 1)
    return correlations


def elementary_wcorrelations(triples: Triples, window: int) -> Floats:
    """The w-correlations of the triples' own series."""
    return wcorrelations(elementary_series(triples, window), window)
