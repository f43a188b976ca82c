"""Made-up series whose true parts are known, and how much of them SSA gets back."""

from dataclasses import dataclass
from functools import cached_property
from string import ascii_uppercase

import numpy as np
import pandas as pd

from ssa_core.decomposition.averaging import elementary_series, weights
from ssa_core.decomposition.result import Decomposition, triples_of
from ssa_core.grouping.stage import Stage
from ssa_core.grouping.value import Grouping
from ssa_core.project.preparation import Preparation
from ssa_core.project.source import Source
from ssa_core.project.value import Project
from ssa_core.series import Data

TREND = "Trend"


@dataclass(frozen=True)
class Cycle:
    period: float
    amplitude: float
    growth: float = 1.0
    """What each step multiplies the amplitude by."""


@dataclass(frozen=True)
class Mixture:
    """A trend, some cycles and white noise. The trend starts at `level`, and gains `rise` by the end."""

    length: int
    cycles: tuple[Cycle, ...]
    level: float = 0.0
    rise: float = 0.0
    hump: float = 0.0
    """How far the trend's middle lies above a straight line."""
    noise: float = 0.0
    """The noise's standard deviation."""
    seed: int = 0

    def parts(self, horizon: int = 0) -> pd.DataFrame:
        """The trend and each cycle, continued `horizon` steps past the end."""
        steps = np.arange(self.length + horizon)
        along = steps / (self.length - 1)
        parts = {TREND: self.level + self.rise * along + self.hump * 4 * along * (1 - along)}
        for letter, cycle in zip(ascii_uppercase, self.cycles, strict=False):
            wave = np.cos(2 * np.pi * steps / cycle.period)
            parts[f"Cycle {letter}"] = cycle.amplitude * cycle.growth**steps * wave
        return pd.DataFrame(parts, pd.RangeIndex(1, len(steps) + 1))

    @cached_property
    def signal(self) -> pd.Series:
        return self.parts().sum(axis=1)

    @cached_property
    def series(self) -> pd.Series:
        noise = self.noise * np.random.default_rng(self.seed).normal(size=self.length)
        return (self.signal + noise).rename("Value")

    def project(self, title: str, stage: Stage) -> Project:
        return Project(Source(self.series.to_frame(), title), Preparation(), (stage,))

    def solved(self, title: str, stage: Stage) -> Project:
        """The project with the groups that the truth calls for."""
        project = self.project(title, stage)
        return project.with_grouping(self.true_grouping(project.basis.decomposition()))

    def origins(self, decomposition: Decomposition) -> pd.DataFrame:
        """For each component that is not zero, a row: the share of it that each part and the noise make.

        σ = UᵀXV, and X is the sum of their trajectory matrices. Each term is a w-weighted product.
        """
        numbers = np.flatnonzero(decomposition.singular_values) + 1
        sources = self.parts().assign(Noise=self.series - self.signal)
        triples = triples_of(decomposition, range(1, decomposition.rank + 1))
        components = elementary_series(triples, decomposition.window)[numbers - 1, 0]
        overlaps = (components * weights(self.length, decomposition.window)) @ sources.to_numpy()
        return pd.DataFrame(overlaps / overlaps.sum(axis=1, keepdims=True), numbers, sources.columns)

    def true_grouping(self, decomposition: Decomposition) -> Grouping:
        """Each component in the part that makes most of it. A part keeps its colour whatever the rest do."""
        owners = self.origins(decomposition).idxmax(axis=1)
        everything = Grouping.of({name: owners.index[owners == name] for name in self.parts()})
        return Grouping(tuple(group for group in everything.groups if group.components))

    def recovered(self, decomposition: Decomposition) -> pd.DataFrame:
        """What SSA makes of each part, when it is grouped by the truth."""
        found = decomposition.reconstruct(self.true_grouping(decomposition))
        return found.reindex(columns=self.parts().columns, fill_value=0.0)


def distance(one: Data, other: Data) -> float:
    """The root mean squared difference."""
    return float(np.sqrt(np.mean((one - other).to_numpy() ** 2)))
