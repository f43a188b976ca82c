"""A project's results, section by section."""

from collections.abc import Callable, Collection, Iterator
from typing import TypeAlias

from ssa_core.errors import SSAError
from ssa_core.export import analysis, forecasts
from ssa_core.export.blocks import Block, Text
from ssa_core.progress import track
from ssa_core.project.value import Project

Contents: TypeAlias = dict[str, list[Block]]

SECTIONS: dict[str, Callable[[Project], Iterator[Block]]] = {
    "Data": analysis.data,
    "Settings": analysis.settings,
    "Components": analysis.components,
    "Groups": analysis.groups,
    "Cycles": analysis.cycles,
    "Significance": analysis.significance,
    "Residual": analysis.residual,
    "Backtest": forecasts.backtest,
    "Forecasts": forecasts.future,
}
WITHOUT_FORECASTS = tuple(title for title in SECTIONS if title not in ("Backtest", "Forecasts"))


def contents_of(project: Project, titles: Collection[str] = tuple(SECTIONS)) -> Contents:
    """The sections that have something to say. One that cannot be computed says why, and the rest go on."""
    contents: Contents = {}
    for title in track(titles, "Computing the results"):
        blocks = contents[title] = []
        try:
            blocks.extend(SECTIONS[title](project))
        except SSAError as error:
            blocks.append(Text(str(error), warning=True))
    return {title: blocks for title, blocks in contents.items() if blocks}


def blocks_in(contents: Contents) -> list[Block]:
    return [block for blocks in contents.values() for block in blocks]
