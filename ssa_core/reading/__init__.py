"""Read the files that people have: bytes → table → time axis → series."""

from typing import Any

import pandas as pd


def read_series(path_or_paths: Any, *, column: str | list[str] | None = None) -> pd.Series | pd.DataFrame:
    """Read a CSV file with dates in its first column, with NaN at gaps."""
    frame = pd.read_csv(path_or_paths, index_col=0, parse_dates=True).sort_index()
    if isinstance(frame.index, pd.DatetimeIndex):
        frame = frame.asfreq(pd.infer_freq(frame.index[:12]) or frame.index.diff().min())
    return frame[column or frame.columns[0]].astype(float)
