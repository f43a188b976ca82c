"""Read the files that people have: bytes → cells → table → time axis → series on a regular grid."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

import pandas as pd

from ssa_core.reading.options import Ambiguous, Options, Outline
from ssa_core.reading.reader import Reading, read_files
from ssa_core.reading.sources import File, Source

__all__ = ["Ambiguous", "File", "Options", "Outline", "Reading", "read_files", "read_series"]


def read_series(
    path_or_paths: Source | Iterable[Source],
    *,
    column: str | Sequence[str] | None = None,
    where: Mapping[str, Any] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    header: int | None = None,
    decimal: Literal[".", ","] | None = None,
    missing: Sequence[str | float] | str | float | None = None,
    time: Sequence[str] | str | Literal[False] | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    layout: Literal["columns", "across"] | None = None,
    step: str | None = None,
    duplicates: Literal["mean", "sum", "first", "last"] | None = None,
    irregular: Literal["keep", "drop"] | None = None,
) -> pd.Series | pd.DataFrame:
    """Read a series from text, a workbook or Parquet: paths or open files, one or several to be joined.

    The result has floats, NaN at gaps, and a regular DatetimeIndex, or integers if the file has no dates.
    It is a DataFrame if `column`, or a value in `where`, is a list. A file that can be read in two ways
    raises an SSAError that names the option to set.

    Args:
        column: The column of values or, where a key column names the series, one of its values.
        where: For a long table, the value that each key column must have: `{"state": "RJ"}`.
        sheet: The name of a workbook's sheet, or of a file in a zip archive.
        encoding: Such as "utf-8" or "windows-1252".
        separator: One character; " " stands for any run of spaces.
        header: The row with the names, counted from 1; 0 if there is none.
        decimal: The decimal mark.
        missing: Words and codes that mark a gap. Codes replace the guessed ones, and `[]` keeps -9999.
        time: The column or columns that give the time; False to take the rows in order.
        date_order: The order of day, month and year in dates such as 01/02/03.
        layout: Whether time runs down the "columns" only, or also "across" the header.
        step: A pandas frequency, such as "10min", "h", "D", "B", "W", "MS", "QS" or "YS".
        duplicates: What to take where rows give different values for one time.
        irregular: Whether to "keep" rows off the grid, at the nearest step, or "drop" them.
    """
    options = Options(
        sheet=sheet,
        encoding=encoding,
        separator=separator,
        header=header,
        decimal=decimal,
        missing=missing,
        time=time,
        date_order=date_order,
        layout=layout,
        step=step,
        duplicates=duplicates,
        irregular=irregular,
    )
    frame = read_files(path_or_paths, options, column=column, where=where).frame
    several = any(pd.api.types.is_list_like(choice) for choice in (column, *(where or {}).values()))
    return frame if several else frame.iloc[:, 0]
