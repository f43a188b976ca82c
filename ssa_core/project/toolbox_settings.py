"""The expert's tools that a project has switched on."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ToolboxSettings:
    monte_carlo: bool = False
    level: float = 0.05
    """The Monte Carlo test's chance of any false alarm."""
    change_stretch: int | None = None
    """These three are the arguments of `detect_changes`; None leaves the choice to it."""
    change_window: int | None = None
    change_rank: int | None = None
