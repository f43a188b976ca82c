"""The expert's tools that a project has switched on."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ToolboxSettings:
    monte_carlo: bool = False
