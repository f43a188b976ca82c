"""Values and calls as Python source. The user's text only ever appears as a string literal."""

import textwrap
from collections.abc import Iterable
from typing import Any

import pandas as pd

LINE = 100


def literal(value: Any) -> str:
    if isinstance(value, pd.Timestamp):
        value = str(value).removesuffix(" 00:00:00")
    if isinstance(value, str):
        text = repr(str(value))
        return text if '"' in value else f'"{text[1:-1]}"'
    if isinstance(value, dict):
        return "{" + ", ".join(f"{literal(key)}: {literal(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return ("({})" if isinstance(value, tuple) and len(value) > 1 else "[{}]").format(
            ", ".join(map(literal, value))
        )
    return repr(value.item() if hasattr(value, "item") else value)


def call(function: str, *arguments: str, **options: Any) -> str:
    """`arguments` are source already. Options that are None are left out."""
    named = [f"{name}={literal(value)}" for name, value in options.items() if value is not None]
    return enclosed(f"{function}(", [*arguments, *named], ")")


def enclosed(opening: str, items: Iterable[str], closing: str) -> str:
    """On one line if that is short, or else an item a line."""
    items = list(items)
    if len(line := opening + ", ".join(items) + closing) <= LINE and "\n" not in line:
        return line
    return opening + "\n" + textwrap.indent("".join(f"{item},\n" for item in items), "    ") + closing
