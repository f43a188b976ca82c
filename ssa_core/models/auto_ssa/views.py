"""One way to see a series, as it is or on logs and with or without seasons, and the forecasts made so."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ssa_core.models.auto_ssa.lagged import Steps
from ssa_core.models.auto_ssa.members import MEMORY, Member
from ssa_core.models.auto_ssa.seasons import Season, extract_season
from ssa_core.models.baseline import unit_of
from ssa_core.series import Floats

LARGEST_LOG = 700


@dataclass(frozen=True, eq=False)
class View:
    """The values, or their logs, are centre + unit·(seasons + rest)."""

    logs: bool
    centre: float
    unit: float
    seasons: list[Season]
    rest: Floats

    @classmethod
    def of(cls, values: Floats, periods: list[float], *, logs: bool) -> "View":
        values = np.log(values) if logs else values
        centre = np.median(values)
        unit = unit_of(values - centre)
        rest = (values - centre) / unit
        seasons = []
        for period in periods:
            seasons.append(extract_season(rest, period))
            rest = rest - seasons[-1].expected(np.arange(len(rest)))
        return cls(logs, centre, unit, seasons, rest)

    def forecasts(self, members: list[Member], origins: Steps, leads: Steps) -> Iterator[Floats]:
        """Each member's origins×leads forecasts, in the units of the data."""
        padded = np.concatenate([np.full(MEMORY - 1, self.rest[0]), self.rest])
        lagged = sliding_window_view(padded, MEMORY)[origins]
        seasonal = sum(season.expected(origins[:, None] + leads) for season in self.seasons)
        for member in members:
            rest = member.states(lagged) @ member.responses(leads[-1])[:, leads - 1]
            values = self.centre + self.unit * (seasonal + rest)
            yield np.exp(np.minimum(values, LARGEST_LOG)) if self.logs else values
