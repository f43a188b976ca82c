"""A seasonal ARMA process, and the two ways to find its innovations in a series: exact and conditional."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy  # Its submodules load on first use.

from ssa_core.series import Floats


@dataclass(frozen=True, eq=False)
class Arma:
    """φ(B) Φ(Bˢ) (w − mean) = θ(B) Θ(Bˢ) e. Each polynomial is its coefficients from the power 0."""

    ar: Floats
    ma: Floats
    seasonal_ar: Floats
    seasonal_ma: Floats
    period: int
    mean: float = 0.0

    @cached_property
    def full_ar(self) -> Floats:
        return multiply(self.ar, self.seasonal_ar, self.period)

    @cached_property
    def full_ma(self) -> Floats:
        return multiply(self.ma, self.seasonal_ma, self.period)

    def innovations(self, values: Floats, exact: bool) -> tuple[Floats, Floats]:
        """The one-step errors, and the standard deviation of each as a multiple of that of e.

        The conditional errors take the first values as given and the e before them as 0, in O(n).
        The exact ones come from the banded Cholesky factor of Ansley (1979), in O(n × band²).
        """
        centred, start = values - self.mean, len(self.full_ar) - 1
        if not exact:
            driven = self._seasonal_filter(
                self.seasonal_ar, [1.0], np.convolve(self.ar, centred)[: len(values)]
            )
            driven[:start] = 0
            errors = self._seasonal_filter(
                [1.0], self.seasonal_ma, scipy.signal.lfilter([1.0], self.ma, driven)
            )
            return errors, np.ones(len(values))
        driven = np.convolve(self.full_ar, centred)[: len(values)]
        driven[:start] = centred[:start]
        factor = self._cholesky(len(values))
        return scipy.linalg.lapack.dtbtrs(factor, driven, uplo="L")[0] * factor[0], factor[0]

    def carried(self, values: Floats, exact: bool) -> Floats:
        """What past innovations add to the right side, θ(B) Θ(Bˢ) e, at each step after `values`."""
        errors, deviations = self.innovations(values, exact)
        count, span = len(values), len(self.full_ma) - 1
        if not exact:
            return np.convolve(self.full_ma, errors[-span - 1 :])[min(span + 1, count) :]
        factor, total = self._cholesky(count + span), np.zeros(count + span)
        for lag in range(1, span + 1):
            total[lag : lag + count] += factor[lag, :count] * errors / deviations
        return total[count:]

    def _seasonal_filter(
        self, top: Floats | list[float], bottom: Floats | list[float], values: Floats
    ) -> Floats:
        """Apply top(Bˢ)/bottom(Bˢ) down a table of cycles, so that the cost does not grow with s."""
        if len(top) == len(bottom) == 1:
            return values
        cycles = np.append(values, np.zeros(-len(values) % self.period)).reshape(-1, self.period)
        # The trailing 0 keeps SciPy off its path for plain convolutions, which loops over the columns.
        return scipy.signal.lfilter(top, np.append(bottom, 0), cycles, axis=0).ravel()[: len(values)]

    def _cholesky(self, count: int) -> Floats:
        """The banded factor of the covariance of: the first p values, then the AR-filtered others."""
        ar, ma = self.full_ar, self.full_ma
        p, q = len(ar) - 1, len(ma) - 1
        band = np.zeros((max(p, q + 1), count), order="F")
        band[: q + 1] = np.correlate(ma, ma, "full")[q:, None]
        if p:
            cross = np.zeros(max(p, q) + 1)
            cross[: q + 1] = np.correlate(ma, scipy.signal.lfilter([1.0], ar, ma), "full")[q:]
            lags = np.arange(p + 1)
            cells = (p + 1) * lags[:, None] + np.abs(lags[:, None] - lags)
            system = np.bincount(cells.ravel(), np.tile(ar, p + 1)).reshape(p + 1, p + 1)
            autocovariance = np.linalg.solve(system, cross[: p + 1])
            band[:, :p] = cross[: len(band), None]
            band[:p, :p] = np.where(lags[:p, None] + lags[:p] < p, autocovariance[:p, None], band[:p, :p])
        factor, failed = scipy.linalg.lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        if failed:
            raise np.linalg.LinAlgError("The process is too close to a unit root.")
        return factor


def multiply(ordinary: Floats, seasonal: Floats, period: int) -> Floats:
    """The product of a polynomial in B and one in Bˢ."""
    spread = np.zeros((len(seasonal) - 1) * period + 1)
    spread[::period] = seasonal
    return np.convolve(ordinary, spread)


def stable_polynomial(partials: Floats) -> Floats:
    """The polynomial with these partial autocorrelations. Inside (−1, 1), they give every stable one."""
    polynomial = [1.0]
    for partial in partials.tolist():
        polynomial.append(0.0)
        polynomial = [a - partial * b for a, b in zip(polynomial, reversed(polynomial), strict=True)]
    return np.array(polynomial)
