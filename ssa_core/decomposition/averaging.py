"""From eigentriples back to series: diagonal averaging, and the inner product that goes with it."""

import numpy as np

from ssa_core.decomposition.fourier import Spectra, transform
from ssa_core.decomposition.parallel import BATCH, one_blas_thread, slices, spread
from ssa_core.decomposition.solvers import Triples
from ssa_core.series import Floats


def weights(length: int, window: int) -> Floats:
    """wₜ = min(t, L, K, N−t+1): in how many places yₜ stands in the trajectory matrix."""
    times = np.arange(1.0, length + 1)
    return np.minimum(np.minimum(times, times[::-1]), min(window, length - window + 1))


def diagonal_average(triples: Triples, window: int) -> Floats:
    """The s×N series of Σ σUVᵀ."""
    count, length = _series_shape(triples, window)
    sums = spread(lambda batch: _spectra(triples, window, batch).sum(axis=0), _batches(triples, window))
    total = next(sums, None)
    if total is None:
        return np.zeros((count, length))
    for spectra in sums:
        total += spectra
    return transform(length).inverse(total)[:, :length] / weights(length, window)


def elementary_series(triples: Triples, window: int) -> Floats:
    """The r×s×N series of each σUVᵀ on its own."""
    count, length = _series_shape(triples, window)
    series = np.empty((len(triples.singular_values), count, length))
    fourier, divisors = transform(length), weights(length, window)

    def fill(batch: slice) -> None:
        np.divide(
            fourier.inverse(_spectra(triples, window, batch))[..., :length], divisors, out=series[batch]
        )

    list(spread(fill, _batches(triples, window)))
    return series


def wcorrelations(series: Floats, window: int) -> Floats:
    """Σ wab / √(Σ wa² · Σ wb²) for each pair among n×s×N series. A zero series correlates with none."""
    count, _, length = series.shape
    # Scaled, so that the squares of very large or small values stay finite.
    largest = max(series.max(initial=0), -series.min(initial=0)) or 1.0
    roots = np.sqrt(weights(length, window)) / largest

    def products_over(times: slice) -> Floats:
        rows = (series[..., times] * roots[times]).reshape(count, -1)
        return rows @ rows.T

    with one_blas_thread():
        products = np.sum(list(spread(products_over, slices(length, 8192))), axis=0)
    norms = np.sqrt(np.diag(products))
    norms[norms == 0] = 1
    correlations = np.clip(products / norms / norms[:, None], -1, 1)
    np.fill_diagonal(correlations, 1)
    return correlations


def elementary_wcorrelations(triples: Triples, window: int) -> Floats:
    """The w-correlations of the triples' own series."""
    return wcorrelations(elementary_series(triples, window), window)


def _series_shape(triples: Triples, window: int) -> tuple[int, int]:
    return len(triples.left) // window, window + len(triples.right) - 1


def _batches(triples: Triples, window: int) -> list[slice]:
    count, length = _series_shape(triples, window)
    return slices(len(triples.singular_values), BATCH // (count * length))


def _spectra(triples: Triples, window: int, batch: slice) -> Spectra:
    """The spectrum of σ·convolve(U, V), for each triple in the batch and each series."""
    values, left, right = (array[..., batch].T for array in triples)
    fourier = transform(_series_shape(triples, window)[1])
    spectra = fourier.forward((values[:, None] * left).reshape(len(values), -1, window))
    spectra *= fourier.forward(right)[:, None]
    return spectra
