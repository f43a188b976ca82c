"""One way to see a series, as it is or on logs and with or without seasons, and the forecasts made so."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ssa_core.models.auto_ssa.members import Member, members_of
from ssa_core.models.auto_ssa.seasons import Season, extract_season
from ssa_core.models.baseline import unit_of
from ssa_core.series import Floats

LARGEST_LOG = 700


@dataclass(frozen=True, eq=False)
class View:
    logs: bool
    centre: float
    unit: float
    seasons: list[Season]
    members: list[Member]

    @classmethod
    def of(cls, values: Floats, logs: bool, periods: list[float], origins: NDArray[np.intp]) -> "View":
        """Standardise, take the seasons out one after another, and decompose what is left."""
        values = np.log(values) if logs else values
        centre = np.median(values)
        unit = unit_of(values - centre)
        rest = (values - centre) / unit
        seasons = []
        for period in periods:
            seasons.append(extract_season(rest, period))
            rest = rest - seasons[-1].at(np.arange(len(rest)))
        return cls(logs, centre, unit, seasons, list(members_of(rest, origins)))

    @property
    def optimism(self) -> float:
        """By what factor past errors look too small, since the seasons were fitted to the same values."""
        leverages = 0.7 * np.array([season.leverage for season in self.seasons])
        return float(np.sqrt((1 + leverages) / (1 - leverages)).prod())

    def seasonal(self, times: NDArray[np.intp]) -> Floats:
        return sum((season.at(times) for season in self.seasons), np.zeros(times.shape))

    def restored(self, standardised: Floats) -> Floats:
        """In the units of the data."""
        values = self.centre + self.unit * standardised
        return np.exp(np.minimum(values, LARGEST_LOG)) if self.logs else values
