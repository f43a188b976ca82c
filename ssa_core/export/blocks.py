"""What a section of results is made of. The report shows them all; other exports take their kind."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import pandas as pd
import plotly.graph_objects as go

from ssa_core.project.value import Project
from ssa_core.series import Data

MOST_SERIES_DRAWN = 6


@dataclass(frozen=True)
class Text:
    words: str
    warning: bool = False


@dataclass(frozen=True)
class Table:
    title: str
    frame: pd.DataFrame
    in_report: bool = True
    in_files: bool = True


@dataclass(frozen=True)
class Plot:
    title: str
    how_to_read: str
    draw: Callable[[], go.Figure]


Block: TypeAlias = Text | Table | Plot


@dataclass(frozen=True)
class Column:
    """One of a project's series. Its name is None if it is the only one."""

    name: str | None

    def of(self, data: Data) -> pd.Series:
        return data if self.name is None else data[self.name]

    def rows(self, table: pd.DataFrame) -> pd.DataFrame:
        return table if self.name is None else table[table["series"] == self.name]

    def titled(self, title: str) -> str:
        return title if self.name is None else f"{title}: {self.name}"


def columns_in(project: Project) -> list[Column]:
    values = project.prepared.values
    return [Column(None)] if values.ndim == 1 else [Column(name) for name in values]
