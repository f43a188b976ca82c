"""The smooth spectrum of the noise, which a cycle has to stand out from."""

from dataclasses import dataclass

import numpy as np

from ssa_core.series import Floats

CLIP = 3.0
"""A bin counts as at most this many times the fitted level, so that peaks do not lift the fit."""
FEWEST_BINS = 3
BINS_A_TERM = 5


@dataclass(frozen=True)
class Background:
    """A curve through a periodogram: flat for white noise, falling for red. White noise's level is σ²."""

    coefficients: Floats
    covariance: Floats
    lowest: float
    """The lowest frequency that was fitted. The curve is held level below it."""

    def level(self, frequencies: Floats) -> Floats:
        return np.exp(self._terms(frequencies) @ self.coefficients)

    def threshold(self, frequencies: Floats, chance: float | Floats) -> Floats:
        """The multiple of the level that noise exceeds with this chance, given that the level is estimated."""
        terms = self._terms(frequencies)
        variance = np.minimum(((terms @ self.covariance) * terms).sum(axis=1), 0.5)
        return np.expm1(-np.log(chance) * variance) / variance

    def _terms(self, frequencies: Floats) -> Floats:
        return _terms(np.maximum(frequencies, self.lowest))[:, : len(self.coefficients)]


def fit_background(frequencies: Floats, power: Floats) -> Background:
    """The robust Whittle fit with as many terms as BIC allows."""
    terms = _terms(frequencies)
    counts = range(1, min(terms.shape[1], max(len(power) // BINS_A_TERM, 1)) + 1)
    fits = [_robust_fit(terms[:, :count], power) for count in counts]
    coefficients, _ = min(fits, key=lambda fit: 2 * fit[1] + len(fit[0]) * np.log(len(power)))
    used = terms[:, : len(coefficients)]
    return Background(coefficients, np.linalg.pinv(used.T @ used), frequencies.min())


def _terms(frequencies: Floats) -> Floats:
    """White noise, a power law, and then ever finer bends at either end of the spectrum."""
    slope, angle = np.log(np.sin(np.pi * frequencies)), 2 * np.pi * frequencies
    return np.column_stack([slope**0, slope, slope**2, np.cos(angle), np.cos(2 * angle), slope**3, slope**4])


def _robust_fit(terms: Floats, power: Floats) -> tuple[Floats, float]:
    """The coefficients of the log level, and their loss."""
    solve, logs = np.linalg.pinv(terms), np.log(power)
    coefficients = solve @ logs
    for _ in range(25):
        ratios = np.exp(np.minimum(logs - terms @ coefficients, np.log(CLIP)))
        coefficients += solve @ (ratios / -np.expm1(-CLIP) - 1)
    excess = logs - terms @ coefficients
    clipped = np.minimum(excess, np.log(CLIP))
    return coefficients, float((np.exp(clipped) * (1 + excess - clipped) - excess).sum())
