"""The expert's tools on Decompose."""

from ssa_core.project.value import Project


def controls() -> None:
    """The popover beside Suggest."""


def marks(project: Project) -> dict[int, str]:
    """A note for each component whose tile gets a badge."""
    return {}


def results() -> None:
    """What the tools show under the workbench."""
