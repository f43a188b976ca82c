"""The table of cycles."""


def cycles_table(column: str | None) -> None:
    """The tab's content, for one of the project's series."""
