"""Weigh the members of every view by their errors at past origins, and forecast with them all."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ssa_core.models.auto_ssa.lagged import NEGLIGIBLE, recent_mean
from ssa_core.models.auto_ssa.members import Member
from ssa_core.models.auto_ssa.views import View
from ssa_core.series import Floats

MOST_ORIGINS = 1000
LONGEST_LEAD = 4096
VALUES_A_LEAD = 100
"""Weights are learnt for leads of up to N/100 steps: errors further ahead are too few to choose by."""
PRIORS = {"level": (1, 2), "trend": (2, 0.3), "cycles": (0.5, 1), "changes": (0.3, 0.05)}
"""The weight of each kind before its errors are seen: on the values, and on logs, where trends compound."""


@dataclass(frozen=True, eq=False)
class Combination:
    values: Floats
    views: list[View]
    origins: NDArray[np.intp]
    """Positions of the last value known, up to the end of the series."""
    leads: NDArray[np.intp]
    """1, 2, 4, ... steps ahead."""
    weights: Floats
    """members×leads."""
    past: Floats
    """The combined forecasts, origins×leads."""

    @property
    def members(self) -> list[tuple[View, Member]]:
        return [(view, member) for view in self.views for member in view.members]

    @property
    def shares(self) -> list[float]:
        """Each view's weight one step ahead."""
        ends = np.cumsum([len(view.members) for view in self.views])
        return [part.sum() for part in np.split(self.weights[:, 0], ends[:-1])]

    def forecast(self, horizon: int) -> Floats:
        steps = np.arange(1, horizon + 1)
        seasonal = {view: view.seasonal(self.origins[-1] + steps) for view in self.views}
        low, high = _limits(self.values, steps)
        last = self.values[-1]
        change = np.zeros(horizon)
        for (view, member), weights in zip(self.members, self.weights, strict=True):
            if weights.any():
                path = view.restored(member.states[-1] @ member.responses(horizon) + seasonal[view])
                change += np.interp(steps, self.leads, weights) * (path.clip(low, high) - last)
        return (last + change).clip(low, high)


def combine(values: Floats, periods: list[float]) -> Combination:
    length = len(values)
    # Spaced by the golden ratio, origins that skip values still fall on every phase of every season.
    first = max(length // 4 - 1, 1)
    spread = (np.arange(1, MOST_ORIGINS) * (5**0.5 - 1) / 2) % 1
    origins = np.union1d(first + (spread * (length - first)).astype(int), [length - 2, length - 1])
    leads = 2 ** np.arange(min(max((length - first) // 2, 1), LONGEST_LEAD).bit_length())

    views = [
        View.of(values, logs, periods, origins) for logs in (False, True) if not logs or values.min() > 0
    ]
    if periods:
        views.append(View.of(values, False, [], origins))
    past = np.concatenate([_past_forecasts(view, origins, leads) for view in views])
    past = past.clip(*_limits(values, leads))
    weights = _weights(views, values, origins, leads, past)
    return Combination(values, views, origins, leads, weights, np.einsum("ml,mol->ol", weights, past))


def _past_forecasts(view: View, origins: NDArray[np.intp], leads: NDArray[np.intp]) -> Floats:
    """members×origins×leads."""
    paths = np.array([member.states @ member.responses(leads[-1])[:, leads - 1] for member in view.members])
    return view.restored(paths + view.seasonal(origins[:, None] + leads))


def _weights(
    views: list[View], values: Floats, origins: NDArray[np.intp], leads: NDArray[np.intp], past: Floats
) -> Floats:
    """prior·error⁻ᵖ, where p grows with the evidence."""
    length = len(values)
    members = [(view, member) for view in views for member in view.members]
    priors = np.array([PRIORS[member.kind][view.logs] / member.rank for view, member in members])
    handicaps = np.array([view.optimism * (1 + 3 * _freedom(member) / length) for view, member in members])
    columns = []
    for column, lead in enumerate(leads[leads <= max(length // VALUES_A_LEAD, 1)]):
        targets = origins[origins + lead < length] + lead
        misses = np.abs(past[:, : len(targets), column] - values[targets]) / views[0].unit
        errors = handicaps * recent_mean(misses) + NEGLIGIBLE
        weights = priors * (errors.min() / errors) ** (1.5 * np.sqrt(min(len(targets), length / lead)))
        weights[weights < 1e-4 * weights.max()] = 0
        columns.append(weights / weights.sum())
    return np.column_stack(columns + columns[-1:] * (len(leads) - len(columns)))


def _freedom(member: Member) -> int:
    return 0 if member.kind in ("level", "trend") else member.rank


def _limits(values: Floats, steps: NDArray[np.intp]) -> tuple[Floats, Floats]:
    """The range of the data, widened by more than a steady trend would need. Not below 0 if they never are."""
    margin = np.ptp(values) * (1.4 + 2 * steps / len(values))
    return np.maximum(values.min() - margin, 0 if values.min() >= 0 else -np.inf), values.max() + margin
