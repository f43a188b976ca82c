"""Proposals and residual tests for a project, cached."""

from dataclasses import dataclass

import pandas as pd

from ssa_core.decomposition import Decomposition
from ssa_core.diagnostics import Diagnosis, diagnose
from ssa_core.errors import SSAError
from ssa_core.grouping.carrying import carried_over
from ssa_core.grouping.clustering import Clustering, cluster_components, count_to_cluster
from ssa_core.grouping.comparison import Assessment, Numbers, assess
from ssa_core.grouping.harmonics import groups_from
from ssa_core.grouping.truncation import Truncation, search_by_bds, truncate_by_bds
from ssa_core.grouping.value import Grouping
from ssa_core.grouping.window import separability, suggest_window, windows_to_try
from ssa_core.project.basis import Basis
from ssa_core.project.cache import cached
from ssa_core.project.editing import with_groups, with_settings
from ssa_core.project.value import Project


@dataclass(frozen=True)
class Suggestion:
    """Groups, with the window at which their numbers hold."""

    window: int
    grouping: Grouping

    @classmethod
    def of(cls, window: int, groups: Numbers) -> "Suggestion":
        return cls(window, Grouping.of({name: numbers for name, numbers in groups.items() if numbers}))

    def applied_to(self, project: Project) -> Project:
        if self.window != project.stage.window:
            project = with_settings(project, window=self.window)
        return with_groups(project, self.grouping)


def harmonics(basis: Basis) -> Suggestion:
    return Suggestion.of(basis.stage.window, groups_from(basis.decomposition(), basis.evidence()))


@cached
def window_advice(basis: Basis) -> tuple[int, str]:
    return suggest_window(basis.series())


@cached
def truncation(basis: Basis) -> Truncation:
    return truncate_by_bds(basis.decomposition())


@cached
def searched_truncation(basis: Basis, season: int) -> Truncation:
    # At a very short window, one component is a moving average: the smallest r, but no decomposition.
    windows = windows_to_try(len(basis.series()), season, basis.stage.window, start=0.25)
    return search_by_bds(lambda window: _at(basis, window).decomposition(), windows)


@cached
def clustering(basis: Basis, count: int | None = None, clusters: int | None = None) -> Clustering:
    count = count or count_to_cluster(truncation(basis), harmonics(basis).grouping)
    return cluster_components(basis.decomposition(), clusters=clusters, count=count)


@cached
def assessment(basis: Basis, suggestion: Suggestion) -> Assessment:
    return assess(_at(basis, suggestion.window).decomposition(), suggestion.grouping)


@cached
def separability_of(basis: Basis, grouping: Grouping, season: int) -> pd.DataFrame:
    if not grouping.signal:
        raise SSAError("Separability is that of your groups, and there are none. Make a group first.")
    filled, old = Suggestion.of(basis.stage.window, grouping).grouping, basis.sketch()

    def grouped_at(window: int) -> tuple[Decomposition, Grouping]:
        other = _at(basis, window)
        return other.decomposition(), carried_over(filled, old, other.sketch())

    return separability(grouped_at, windows_to_try(len(basis.series()), season, basis.stage.window))


def diagnosis_of(project: Project, column: str | None = None) -> Diagnosis:
    """The tests of what all the stages leave, on the scale that was decomposed. `column` is for MSSA."""
    return _diagnosis(project.bases[-1], project.stages[-1].grouping.signal, column)


@cached
def _diagnosis(last: Basis, taken: tuple[int, ...], column: str | None) -> Diagnosis:
    first = last
    while first.earlier:
        first = first.earlier
    series, residual = first.series(), last.series() - last.signal(taken)
    return diagnose(series, residual) if column is None else diagnose(series[column], residual[column])


def _at(basis: Basis, window: int) -> Basis:
    return basis if window == basis.stage.window else basis.changed(window=window, unmixings=())
