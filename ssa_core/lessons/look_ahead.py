"""One hybrid, scored honestly and with a leak. The leak is here to be shown, and is for no other use."""

from dataclasses import dataclass, replace

import pandas as pd

from ssa_core.evaluation.backtesting import backtest
from ssa_core.evaluation.result import Backtest
from ssa_core.grouping.stage import Stage
from ssa_core.grouping.value import Grouping
from ssa_core.models.filtered import Filtered
from ssa_core.models.periodic_ar import PeriodicAR
from ssa_core.models.protocol import Fit, Model
from ssa_core.project.cache import cached
from ssa_core.project.examples import examples
from ssa_core.project.preparation import Preparation
from ssa_core.project.value import Project

SEASONS = {"el_nino": 12, "sunspots": 1}
"""The examples on offer, and the period of their autoregression."""
LENGTH = 360
WINDOW = 48
HORIZON = 3
ORIGINS = 40
PLAIN, LEAKING, HONEST = "No filter", "With the leak", "Without the leak"


@dataclass(frozen=True, eq=False)
class _Leaking:
    """The mistake: a model fitted to the start of a series that was filtered whole, future included."""

    model: Model
    filtered: pd.Series

    def fit(self, series: pd.Series) -> Fit:
        return self.model.fit(self.filtered.loc[series.index])


@dataclass(frozen=True)
class Contest:
    """An autoregression of order 2 on an example's last values, filtered to `count` components."""

    example: str
    count: int

    @property
    def kept(self) -> tuple[int, ...]:
        return tuple(range(1, self.count + 1))

    @property
    def project(self) -> Project:
        source = examples()[self.example].source()
        stage = Stage(WINDOW, Grouping.of({"Kept": self.kept}))
        return Project(replace(source, frame=source.frame.iloc[-LENGTH:]), Preparation(), (stage,))

    @cached
    def result(self) -> Backtest:
        basis, period = self.project.basis, SEASONS[self.example]
        model = PeriodicAR(period, 2)
        models: dict[str, Model] = {
            PLAIN: model,
            LEAKING: _Leaking(model, basis.signal(self.kept)),
            HONEST: Filtered(model, WINDOW, self.kept),
        }
        return backtest(basis.series(), models, HORIZON, ORIGINS, spacing=HORIZON, period=period, level=None)

    def most_flattered(self) -> int:
        """The origin, counted from 1, at which the leak gains most."""
        table = self.result().forecasts
        errors = (table["actual"] - table["forecast"]).abs().groupby([table["model"], table["origin"]]).mean()
        return int((errors[HONEST] - errors[LEAKING]).argmax()) + 1

    def filtered_at(self, number: int) -> pd.DataFrame:
        """What each hybrid's model is given at this origin, counted from 1."""
        project, origin = self.project, self.result().forecasts["origin"].unique()[number - 1]
        past = project.basis.series().loc[:origin]
        honest = project.stage.decompose(past).reconstruct(project.stage.grouping)["Kept"]
        return pd.DataFrame({LEAKING: project.basis.signal(self.kept).loc[:origin], HONEST: honest})
