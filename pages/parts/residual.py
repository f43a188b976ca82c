"""Is the residual noise?"""


def residual_tests(column: str | None) -> None:
    """The tab's content, for one of the project's series."""
