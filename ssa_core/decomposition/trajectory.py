"""The trajectory matrix as an operator: products with it are FFT correlations, so it is never stored."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import fft

from ssa_core.series import Floats


@dataclass(frozen=True, eq=False)
class Trajectory:
    """The sL×K matrix that stacks the L×K Hankel matrices of the s rows of `values`.

    Vectors are passed as the rows of an array. The two flags subtract the means of the matrix's rows,
    and of each block's columns.
    """

    values: Floats
    window: int
    centre_rows: bool = False
    centre_columns: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        count, length = self.values.shape
        return count * self.window, length - self.window + 1

    def times(self, vectors: Floats) -> Floats:
        """X·v for each row v."""
        spectra = fft.rfft(_centred(vectors, self.centre_rows), self._fft_size).conj()
        blocks = fft.irfft(spectra[:, None] * self._spectrum, self._fft_size)[..., : self.window]
        return _centred(blocks, self.centre_columns).reshape(len(vectors), -1)

    def transposed_times(self, vectors: Floats) -> Floats:
        """Xᵀ·u for each row u."""
        blocks = _centred(vectors.reshape(len(vectors), -1, self.window), self.centre_columns)
        spectra = (fft.rfft(blocks, self._fft_size).conj() * self._spectrum).sum(axis=1)
        return _centred(fft.irfft(spectra, self._fft_size)[:, : self.shape[1]], self.centre_rows)

    def dense(self) -> Floats:
        blocks = np.lib.stride_tricks.sliding_window_view(self.values, self.shape[1], axis=1)
        blocks = _centred(_centred(blocks, self.centre_rows), self.centre_columns, axis=1)
        return blocks.reshape(self.shape)

    @cached_property
    def _fft_size(self) -> int:
        return fft.next_fast_len(self.values.shape[1], real=True)

    @cached_property
    def _spectrum(self) -> np.ndarray:
        return fft.rfft(self.values, self._fft_size)


def _centred(array: Floats, wanted: bool, axis: int = -1) -> Floats:
    return array - array.mean(axis=axis, keepdims=True) if wanted else array
