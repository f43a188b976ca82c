"""The outcome of a backtest, and its tables."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ssa_core.evaluation.lead import verdict
from ssa_core.evaluation.metrics import METRICS, coverage, naive_scale, scores
from ssa_core.evaluation.origins import Origins, Trial
from ssa_core.evaluation.seasons import seasons_of
from ssa_core.series import Floats, columns_of

BENCHMARK = "Seasonal naive"
MOST_HORIZONS = 24
_FORECASTS = ["origin", "step", "time", "actual", "forecast", "lower", "upper"]


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    """Forecasts from past origins, and their errors. Made by `backtest`.

    The tables have a column for each metric, and `coverage`: the percentage of actual values inside the
    prediction interval. For several series, they have `series` as their first index level.
    """

    _origins: Origins
    _trials: dict[str, Trial]
    failures: dict[str, str]
    """Why each model that is missing from the tables failed."""
    period: int
    _asked: tuple[str, ...]

    def __repr__(self) -> str:
        return "\n".join([str(self.leaderboard), self.verdict, *map(": ".join, self.failures.items())])

    @property
    def forecasts(self) -> pd.DataFrame:
        """The given models' forecasts: model, origin, step, time, actual, forecast, lower and upper.

        `origin` is the last time that the model saw. Several series add the column `series`.
        """
        asked = self._rows[self._rows["model"].isin(self._asked)]
        return asked[[*self._keys, *_FORECASTS]].reset_index(drop=True)

    @property
    def warnings(self) -> dict[str, tuple[str, ...]]:
        """What models said about their own forecasts, such as that one explodes."""
        return {name: trial.warnings for name, trial in self._trials.items() if trial.warnings}

    @cached_property
    def leaderboard(self) -> pd.DataFrame:
        """Each model's errors over all origins and steps, lowest MAE first."""
        table = _scored(self._rows, self._keys)
        series = pd.factorize(table.index.get_level_values(0))[0] * self._several
        return table.iloc[np.lexsort([table["MAE"], series])]

    @cached_property
    def by_horizon(self) -> pd.DataFrame:
        """Errors over the steps from 1 to each `horizon`: every one, or for a long horizon a selection."""
        last = self._origins.horizon
        stride = -(-last // MOST_HORIZONS)
        if stride > 1 and last >= 2 * self.period:
            stride = -(-stride // self.period) * self.period
        horizons = sorted({1, *range(stride, last, stride), last})
        tables = {h: _scored(self._rows[self._rows["step"] <= h], self._keys) for h in horizons}
        table = pd.concat(tables, names=["horizon"]).reorder_levels([*self._keys, "horizon"])
        return table.iloc[np.arange(len(table)).reshape(len(horizons), -1).T.ravel()]

    @cached_property
    def by_season(self) -> pd.DataFrame:
        """Errors by the month, weekday or hour that was forecast, or by its place in the period."""
        return self._by_season(self._rows)

    @cached_property
    def in_sample(self) -> pd.DataFrame:
        """Errors of the fitted values before the first origin. They flatter a model, SSA's above all."""
        return _scored(self._fitted_rows(), self._keys).drop(columns="coverage")

    @cached_property
    def in_sample_by_season(self) -> pd.DataFrame:
        return self._by_season(self._fitted_rows()).drop(columns="coverage")

    @cached_property
    def verdict(self) -> str:
        """Who won, and whether by more than noise. A line for each series."""
        lines = [self.verdict_on(name) for name in self._names]
        return "\n".join(map("{}: {}".format, self._names, lines)) if self._several else lines[0]

    def verdict_on(self, series: Hashable) -> str:
        """The verdict on one of several series."""
        row = self._names.index(series)
        actual = self._values[row, self._origins.targets]
        counts = np.isfinite(actual).sum(axis=1)
        if not counts.any():
            return "All its held-out values are missing."
        # Errors below rounding error are ties. Origins weigh as their observed values do, as in the MAE.
        floor = 1e-12 * np.nanmax(np.abs(actual))
        losses = {
            name: np.nansum(np.maximum(np.abs(actual - trial.mean[:, row]), floor), axis=1)[counts > 0]
            for name, trial in self._trials.items()
        }
        ranked = dict(sorted(losses.items(), key=lambda item: item[1].sum()))
        return verdict(ranked, BENCHMARK, self._origins.ends.step, self._origins.horizon)

    @property
    def _several(self) -> bool:
        return isinstance(self._origins.data, pd.DataFrame)

    @property
    def _keys(self) -> list[str]:
        return ["series", "model"] if self._several else ["model"]

    @property
    def _names(self) -> list[Hashable]:
        return list(self._origins.data.columns) if self._several else [self._origins.data.name]

    @cached_property
    def _values(self) -> Floats:
        return columns_of(self._origins.data)

    @cached_property
    def _rows(self) -> pd.DataFrame:
        """Every forecast of every model, with its position in the data and the scale for its MASE."""
        index, targets, horizon = self._origins.data.index, self._origins.targets, self._origins.horizon
        positions = targets.ravel()
        shared = {
            "origin": index[targets[:, 0] - 1].repeat(horizon),
            "step": np.tile(np.arange(1, horizon + 1), len(targets)),
            "time": index[positions],
            "position": positions,
        }
        blocks = []
        for row, (series, values) in enumerate(zip(self._names, self._values, strict=True)):
            scales = np.repeat(
                [naive_scale(values[:end], self.period) for end in self._origins.ends], horizon
            )
            for model, trial in self._trials.items():
                paths = {"forecast": trial.mean, "lower": trial.lower, "upper": trial.upper}
                own = {name: path[:, row].ravel() for name, path in paths.items()}
                blocks.append(_block(series, model, actual=values[positions], scale=scales, **shared, **own))
        return _joined(blocks)

    def _fitted_rows(self) -> pd.DataFrame:
        end = self._origins.ends[0]
        blocks = []
        for row, (series, values) in enumerate(zip(self._names, self._values[:, :end], strict=True)):
            shared = {"actual": values, "scale": naive_scale(values, self.period), "position": np.arange(end)}
            for model, trial in self._trials.items():
                blocks.append(_block(series, model, forecast=trial.fitted[row], **shared))
        return _joined(blocks)

    def _by_season(self, rows: pd.DataFrame) -> pd.DataFrame:
        seasons = seasons_of(self._origins.data.index, self.period)[rows["position"].to_numpy(dtype=int)]
        block = rows.groupby(self._keys, sort=False, dropna=False).ngroup()
        ordered = rows.assign(season=seasons).iloc[np.lexsort([seasons.codes, block])]
        return _scored(ordered, [*self._keys, "season"])


def _block(series: Hashable, model: str, **columns: object) -> pd.DataFrame:
    table = pd.DataFrame({"lower": np.nan, "upper": np.nan} | columns)
    return table.assign(series=[series] * len(table), model=model)


def _joined(blocks: list[pd.DataFrame]) -> pd.DataFrame:
    empty = pd.DataFrame(columns=["series", "model", *_FORECASTS, "position", "scale"])
    return pd.concat(blocks or [empty], ignore_index=True)


def _scored(rows: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The metrics of each group of rows, in the order in which the groups first appear."""
    numbers = rows[["actual", "forecast", "scale", "lower", "upper"]].to_numpy(dtype=float)
    groups = sorted(rows.groupby(keys, observed=True, dropna=False).indices.values(), key=lambda g: g[0])
    records = []
    for members in groups:
        actual, forecast, scale, lower, upper = numbers[members].T
        records.append({**scores(actual, forecast, scale), "coverage": coverage(actual, lower, upper)})
    index = rows.iloc[[members[0] for members in groups]].set_index(keys).index
    return pd.DataFrame(records, index=index, columns=[*METRICS, "coverage"], dtype=float)
