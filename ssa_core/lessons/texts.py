"""The lessons' words, from assets/lessons/lessons.toml."""

import tomllib
from dataclasses import dataclass, field
from functools import cache

from ssa_core.locations import ASSETS

FOLDER = ASSETS / "lessons"


@dataclass(frozen=True)
class Step:
    """One screen of a lesson. The formula is LaTeX, and the rest is Markdown."""

    name: str
    title: str
    text: str
    formula: str
    task: str
    notes: dict[str, str] = field(default_factory=dict)
    """What to say about each of the things that the step lets one choose."""


@dataclass(frozen=True)
class Lesson:
    title: str
    steps: tuple[Step, ...]


@cache
def lessons() -> dict[str, Lesson]:
    """In order, by the name in their links."""
    entries = tomllib.loads((FOLDER / "lessons.toml").read_text(encoding="utf-8"))
    return {
        name: Lesson(entry.pop("title"), tuple(Step(key, **step) for key, step in entry.items()))
        for name, entry in entries.items()
    }
