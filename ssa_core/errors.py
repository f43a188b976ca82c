"""The one error and the one warning that this package raises on purpose."""

from collections.abc import Collection
from numbers import Real


class SSAError(ValueError):
    """Bad input. The message names the cause and what to do, in words fit to show a user."""


class SSAWarning(UserWarning):
    """A result was computed, but it should be read with care."""


def whole_number(value: object, name: str, low: int = 1, high: int | None = None) -> int:
    """Return `value` as an int, or refuse it unless it is a whole number from `low` to `high`."""
    allowed = f"of at least {low:,}" if high is None else f"from {low:,} to {high:,}"
    if isinstance(value, Real) and not isinstance(value, bool) and float(value).is_integer():
        number = int(float(value))
        if number >= low and (high is None or number <= high):
            return number
        value = number
    raise SSAError(f"The {name} must be a whole number {allowed}, not {value!r}.")


def one_of(value: object, name: str, options: Collection[object]) -> None:
    """Refuse `value` unless it is among `options`."""
    if value not in list(options):
        raise SSAError(f"The {name} must be one of {', '.join(map(repr, options))}, not {value!r}.")
