"""Two parts and no noise, so that any error is SSA's failure to tell the two apart."""

from dataclasses import dataclass, replace

import pandas as pd

from ssa_core.decomposition.result import signal_of
from ssa_core.grouping.stage import Stage, Unmixing
from ssa_core.lessons.mixture import Cycle, Mixture, distance
from ssa_core.progress import track
from ssa_core.project.cache import cached
from ssa_core.project.value import Project

LENGTH = 119
"""N + 1 is a multiple of 12, so that K is one whenever L is."""
WINDOWS = range(6, LENGTH - 4)
WATCHED = "Cycle A"


@dataclass(frozen=True)
class Experiment:
    """A cycle beside a constant level or beside a second cycle."""

    period: float = 12
    other: Cycle | None = None
    unmixed: bool = False

    @property
    def mixture(self) -> Mixture:
        own = Cycle(self.period, 1.0)
        return Mixture(LENGTH, (own, self.other)) if self.other else Mixture(LENGTH, (own,), level=0.7)

    def stage(self, window: int) -> Stage:
        stage = Stage(window, rank=4 if self.other else 3)
        return replace(stage, unmixings=(Unmixing((1, 2, 3, 4)),)) if self.unmixed else stage

    def project(self, window: int) -> Project:
        return self.mixture.solved("Lesson: choosing L", self.stage(window))

    @cached
    def errors(self) -> pd.Series:
        """For each window, the error of the recovered cycle in percent of the cycle's size."""
        mixture, errors = self.mixture, {}
        truth = mixture.parts()[WATCHED]
        for window in track(WINDOWS, "Trying every window"):
            decomposition = self.stage(window).decompose(mixture.series)
            found = signal_of(decomposition, mixture.true_grouping(decomposition).get(WATCHED, ()))[0]
            errors[window] = 100 * distance(found, truth) / distance(truth, 0)
        return pd.Series(errors)
