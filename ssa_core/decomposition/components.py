"""Sets of component numbers, as lists and as text such as "1-5, 8"."""

import re
from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import TypeAlias

from ssa_core.errors import SSAError, whole_number

Components: TypeAlias = str | int | Iterable[int]
Groups: TypeAlias = Mapping[str, Components]

RESIDUAL = "residual"
MOST_COMPONENTS = 100_000


def parse_components(components: Components, rank: int = MOST_COMPONENTS) -> tuple[int, ...]:
    """The sorted numbers in `components`, each checked to be from 1 to `rank`."""
    if isinstance(components, str):
        text = re.sub(r"\s*[-–:]\s*", "-", components)
        return tuple(sorted({n for term in re.findall(r"[^,;\s]+", text) for n in _range(term, rank)}))
    numbers = components if isinstance(components, Iterable) else [components]
    return tuple(sorted({_existing(number, rank) for number in numbers}))


def parse_groups(groups: Groups, rank: int = MOST_COMPONENTS) -> dict[str, tuple[int, ...]]:
    """Each group's numbers, checked to exist and to stand in one group only."""
    if not isinstance(groups, Mapping):
        raise SSAError('Groups are a mapping from names to components, such as {"trend": "1-2"}.')
    if RESIDUAL in groups:
        raise SSAError(f'The name "{RESIDUAL}" is kept for what is in no group. Choose another.')
    parsed = {name: parse_components(components, rank) for name, components in groups.items()}
    owners: dict[int, str] = {}
    for name, numbers in parsed.items():
        for number in numbers:
            if owners.setdefault(number, name) != name:
                raise SSAError(
                    f'Groups overlap: component {number} is in both "{owners[number]}" and "{name}". '
                    "A component can be in one group only."
                )
    return parsed


def format_components(numbers: Iterable[int]) -> str:
    """The shortest text that `parse_components` reads back as `numbers`."""
    runs = ([n for _, n in run] for _, run in groupby(enumerate(sorted(numbers)), lambda p: p[1] - p[0]))
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def _range(term: str, rank: int) -> range:
    match = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", term)
    if not match:
        raise SSAError(f'"{term}" is not a component or a range. Write components like 2-5, 8.')
    first, last = (_existing(int(end), rank) for end in match.groups(match[1]))
    if last < first:
        raise SSAError(f"The range {term} runs backwards. Write {last}-{first}.")
    return range(first, last + 1)


def _existing(number: object, rank: int) -> int:
    if number == 0:
        raise SSAError("There is no component 0: components are numbered from 1.")
    checked = whole_number(number, "number of a component")
    if checked > rank:
        raise SSAError(f"There is no component {checked}: the decomposition has {rank} (its rank).")
    return checked
