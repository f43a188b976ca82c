"""Estimate an ARMA model of given orders, and search for the orders stepwise."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ssa_core.models.arima.arma import Arma, stable_polynomial
from ssa_core.models.baseline import akaike
from ssa_core.progress import report
from ssa_core.series import Floats

EXACT_LENGTH = 1_500
EXACT_WORK = 3e6
"""The likelihood is exact up to `EXACT_LENGTH` values, if values × (longest lag)² is below this."""
MAX_CANDIDATES = 60
MAX_TERMS = 5
EDGE = 1 - 1e-7
EDGE_PENALTY = 10.0
"""A candidate with a root near the unit circle wins only if its AICc is lower by this much."""


class Orders(NamedTuple):
    """p, q, P and Q, and whether the differenced series has a mean."""

    ar: int
    ma: int
    seasonal_ar: int
    seasonal_ma: int
    constant: bool

    @property
    def terms(self) -> int:
        return sum(self[:4])

    def ar_span(self, period: int) -> int:
        return self.ar + period * self.seasonal_ar

    def span(self, period: int) -> int:
        return max(self.ar_span(period), self.ma + period * self.seasonal_ma)

    def needs(self, period: int) -> int:
        """The fewest differenced values that can be fitted."""
        return self.ar_span(period) + sum(self) + 1


@dataclass(frozen=True, eq=False)
class Estimate:
    orders: Orders
    process: Arma
    partials: list[Floats]
    exact: bool
    count: int
    aic: float
    aicc: float

    @property
    def on_edge(self) -> bool:
        """Whether a root is all but on the unit circle, which often marks terms that cancel."""
        process = self.process
        factors = (process.ar, process.ma, process.seasonal_ar, process.seasonal_ma)
        return any((np.abs(np.roots(factor)) > 0.99).any() for factor in factors)


def affords_exact(count: int, span: int) -> bool:
    return count <= EXACT_LENGTH and count * span**2 <= EXACT_WORK


def estimate(
    values: Floats, orders: Orders, period: int, exact: bool, skip: int = 0, near: Estimate | None = None
) -> Estimate:
    """Maximise the exact or the conditional likelihood. The latter ignores the first `skip` errors.

    The descent starts from the terms shared with `near`, so a model that adds terms to it fits no worse.
    """
    from scipy.optimize import least_squares

    count = len(values) - skip
    skip = 0 if exact else max(skip, orders.ar_span(period))
    ends = np.cumsum([0, *orders[:4]]).tolist()
    average = values.mean() * orders.constant
    # A conditional fit keeps the sample mean: near a unit root, a free one would soak up its start-up errors.
    free_mean = orders.constant and exact

    def process(point: Floats) -> Arma:
        ar, ma, seasonal_ar, seasonal_ma = (stable_polynomial(point[a:b]) for a, b in pairwise(ends))
        return Arma(ar, ma, seasonal_ar, seasonal_ma, period, average + point[-1] if free_mean else average)

    def residuals(point: Floats) -> Floats:
        """Scaled so that the least sum of squares is the greatest likelihood."""
        try:
            errors, deviations = process(point).innovations(values, exact)
        except np.linalg.LinAlgError:
            return np.full(len(values) - skip, 1e3)
        return (errors / deviations)[skip:] * np.exp(np.log(deviations).mean()) if exact else errors[skip:]

    point = np.zeros(ends[-1] + free_mean)
    for (start, end), partials in zip(pairwise(ends), near.partials if near else [], strict=False):
        point[start:end][: len(partials)] = partials[: end - start]
    if ends[-1] and residuals(point).any():
        limit = np.where(np.arange(len(point)) < ends[-1], EDGE, np.inf)
        point = least_squares(residuals, point, bounds=(-limit, limit), ftol=1e-6, max_nfev=60).x
    variance = float(np.mean(residuals(point) ** 2))
    by_factor = np.split(point, ends[1:])[:4]
    return Estimate(orders, process(point), by_factor, exact, count, *akaike(variance, count, sum(orders)))


def search(values: Floats, period: int, low: Orders, high: Orders) -> list[Estimate]:
    """The stepwise search of Hyndman and Khandakar (2008) from `low` to `high`: all it tried, best first."""
    exact = affords_exact(len(values), high.span(period))
    # Conditional fits are all scored on the same values, or their AICc could not be compared.
    skip = 0 if exact else min(high.ar_span(period), len(values) // 2)
    tried: dict[Orders, Estimate] = {}
    scores: dict[Orders, float] = {}

    def attempt(wanted: tuple[int, ...], near: Estimate | None = None) -> float:
        p, q, seasonal_p, seasonal_q, constant = np.clip(wanted, low, high).tolist()
        orders = Orders(p, q, seasonal_p, seasonal_q, bool(constant))
        small = near is None or orders.terms <= max(MAX_TERMS, low.terms + 2, near.orders.terms)
        if orders not in tried and small and orders.needs(period) <= len(values):
            report(len(tried) / (len(tried) + 10), "Choosing ARIMA's orders")
            tried[orders] = fit = estimate(values, orders, period, exact, skip, near)
            scores[orders] = fit.aicc + EDGE_PENALTY * fit.on_edge
        return scores.get(orders, np.inf)

    for start in ((2, 2, 1, 1, 1), (0, 0, 0, 0, 1), (1, 0, 1, 0, 1), (0, 1, 0, 1, 1), (0, 0, 0, 0, 0)):
        attempt(start)
    while len(tried) < MAX_CANDIDATES:
        best = min(scores, key=scores.__getitem__)
        if not any(attempt(neighbour, tried[best]) < scores[best] for neighbour in _neighbours(best)):
            break
    return sorted(tried.values(), key=lambda fit: (scores[fit.orders], fit.orders.terms, fit.aic))


def _neighbours(orders: Orders) -> Iterator[tuple[int, ...]]:
    p, q, seasonal_p, seasonal_q, constant = orders
    moves = ((-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1))
    yield from ((p, q, seasonal_p + a, seasonal_q + b, constant) for a, b in moves)
    yield from ((p + a, q + b, seasonal_p, seasonal_q, constant) for a, b in moves)
    yield p, q, seasonal_p, seasonal_q, not constant
