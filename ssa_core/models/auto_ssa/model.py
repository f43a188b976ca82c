"""`AutoSSA`: a combination of small SSA forecasts of the seasonally adjusted series."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from ssa_core.decomposition.continuation import Subspace
from ssa_core.models.baseline import BaselineFit, season_length, unit_of
from ssa_core.periods import seasonal_period
from ssa_core.series import Floats, SeriesLike, as_series


@dataclass(frozen=True)
class AutoSSA:
    """SSA forecasts, combined. `period=None` detects the season, and 1 means none."""

    period: int | None = None

    def fit(self, series: SeriesLike) -> BaselineFit:
        data = as_series(series)
        period = season_length(seasonal_period(data) if self.period is None else self.period)
        period = period if len(data) >= 2 * period else 1
        centre = data.mean()
        unit = unit_of(data.to_numpy() - centre)
        values = (data.to_numpy() - centre) / unit
        times = np.arange(len(values))
        slope = (values[period:] - values[:-period]).mean() / period
        cycle = pd.Series(values - slope * times).groupby(times % period).mean().to_numpy()
        rest = values - slope * times - cycle[times % period]
        windows = [window for window in (2, 3, 4, 6, 12) if window < len(values)]
        spread = np.diff(rest).std()

        def project(horizon: int) -> tuple[Floats, Floats]:
            steps = np.arange(1, horizon + 1)
            future = times[-1] + steps
            level = np.mean([_level(rest, window) for window in windows])
            path = level + slope * future + cycle[future % period]
            return centre + unit * path, unit * spread * steps**0.35

        summary = f"{len(windows)} SSA forecasts combined" + (f", season of {period}" if period > 1 else "")
        return BaselineFit(
            data - unit * rest, summary, {"Members": pd.DataFrame({"window": windows})}, project, len(data)
        )


def _level(values: Floats, window: int) -> float:
    lagged = sliding_window_view(values, window)
    basis = np.linalg.eigh(lagged.T @ lagged + len(values))[1][:, -1:]
    return float(Subspace(basis[None]).vector_forecast(lagged[-1], 1)[0, 0])
