"""Bringing in the user's own data."""


def upload_controls() -> None:
    """The uploader and the place to paste, in the left column."""


def reading_controls() -> None:
    """The choice of series, any question about the file, and the overrides, above the plot."""
