"""AR(1) noise: fitting it in spite of cycles, drawing it, and measuring a series' spectrum against it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import fft

from ssa_core.periods import cosine_taper
from ssa_core.series import Floats

FEWEST_CYCLES = 3
TREND_DEGREE = 3
CLIP = 2.5
"""In the fit, a frequency counts as at most this many times the noise, so that cycles don't pass for it."""
FITTING_ROUNDS = 8
PERSISTENCES = np.sin(np.linspace(-np.pi / 2, np.pi / 2, 201)[1:-1])
"""The values of φ that the fit chooses from, closer together near ±1."""


@dataclass(frozen=True)
class Estimator:
    """The spectrum at a window's resolution, for arrays whose last two axes are series and time."""

    length: int
    window: int

    @cached_property
    def frequencies(self) -> Floats:
        return fft.rfftfreq(2 * fft.next_fast_len(max(self.window, min(4 * self.window, 512)), real=True))

    @cached_property
    def tested(self) -> np.ndarray:
        return self.frequencies >= max(0.8 / self.window, (FEWEST_CYCLES - 0.2) / self.length)

    def detrended(self, values: Floats) -> Floats:
        values = values - values.mean(axis=-1, keepdims=True)
        return values - values @ self._trends @ self._trends.T

    def excess(self, values: Floats) -> tuple[Floats, Floats, Floats]:
        """Power as a multiple of the fitted noise's at each tested frequency, and that noise's φ and σ²."""
        periodogram = np.abs(fft.rfft(values * self._taper, self._size)) ** 2
        periodogram = periodogram[..., self._first_bin :] + 1e-30 * periodogram.max(axis=-1, keepdims=True)
        ratios, persistence, variance = self._fit(periodogram)
        ratios = np.pad(
            ratios.mean(axis=-2), [(0, 0)] * (values.ndim - 2) + [(self._first_bin, 0)], constant_values=1
        )
        covariances = fft.irfft(ratios, self._size)[..., : self.window] * self._lag_weights
        smooth = fft.hfft(covariances, 2 * len(self.frequencies) - 2)[..., : len(self.frequencies)]
        return smooth[..., self.tested].astype(np.float32), persistence, variance

    def _fit(self, periodogram: Floats) -> tuple[Floats, Floats, Floats]:
        """Whittle's likelihood, on a periodogram that is clipped again after each round."""
        cosines, clipped = self._cosines, periodogram
        for _ in range(FITTING_ROUNDS):
            total, lagged = clipped.mean(axis=-1)[..., None], (clipped @ cosines)[..., None] / len(cosines)
            variances = (1 + PERSISTENCES**2) * total - 2 * PERSISTENCES * lagged
            best = (np.log(variances) - self._mean_log_whitening).argmin(axis=-1)
            persistence = PERSISTENCES[best]
            variance = np.take_along_axis(variances, best[..., None], -1) / -np.expm1(-CLIP)
            noise = variance / whitening(persistence, cosines)
            clipped = np.minimum(periodogram, CLIP * noise)
        return periodogram / noise, persistence, variance[..., 0]

    @cached_property
    def _size(self) -> int:
        return fft.next_fast_len(self.length, real=True)

    @cached_property
    def _first_bin(self) -> int:
        """Slower than this is trend, which neither the fit nor the spectrum sees."""
        return round(self._size * max(0.4 / self.window, FEWEST_CYCLES / self.length))

    @cached_property
    def _cosines(self) -> Floats:
        return np.cos(2 * np.pi * fft.rfftfreq(self._size)[self._first_bin :])

    @cached_property
    def _mean_log_whitening(self) -> Floats:
        return np.log(whitening(PERSISTENCES, self._cosines)).mean(axis=1)

    @cached_property
    def _trends(self) -> Floats:
        return np.linalg.qr(np.vander(np.linspace(-1, 1, self.length), TREND_DEGREE + 1))[0]

    @cached_property
    def _taper(self) -> Floats:
        taper = cosine_taper(self.length)
        return taper / np.linalg.norm(taper)

    @cached_property
    def _lag_weights(self) -> Floats:
        """The autocorrelation of the half sine that tapers each sinusoid, to keep strong cycles narrow."""
        lags = np.arange(self.window) / self.window
        return (1 - lags) * np.cos(np.pi * lags) + np.sin(np.pi * lags) / np.pi


def whitening(persistence: Floats, cosines: Floats) -> Floats:
    """|1 − φe^(−2πif)|² from cos 2πf, for each φ: an AR(1) spectrum is σ² over this."""
    return 1 + persistence[..., None] ** 2 - 2 * persistence[..., None] * cosines


def red_noise(like: Floats, persistence: Floats, count: int, random: np.random.Generator) -> Floats:
    """count×s×N stationary AR(1) series, with shocks as correlated as those of `like`."""
    from scipy.signal import lfilter

    sizes, directions = np.linalg.eigh(
        np.atleast_2d(np.corrcoef(like[:, 1:] - persistence[:, None] * like[:, :-1]))
    )
    shocks = (directions * np.sqrt(np.abs(sizes))) @ random.standard_normal((count, *like.shape))
    shocks[..., 0] /= np.sqrt(1 - persistence**2)
    return np.stack([lfilter([1], [1, -phi], shocks[:, i]) for i, phi in enumerate(persistence)], axis=1)
