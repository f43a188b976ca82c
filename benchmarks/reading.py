"""Time and memory of `read_series`, beside a `pandas.read_csv` that is told the format.

Run with `python -m benchmarks.reading`. Each reading has a process of its own, so that peaks are its own.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from ssa_core.reading import read_series

SIZES = (100_000, 1_000_000)
DIALECTS = {
    "ISO dates, commas": {"sep": ",", "decimal": ".", "date_format": "%Y-%m-%d %H:%M:%S"},
    "day first, semicolons, decimal commas": {"sep": ";", "decimal": ",", "date_format": "%d/%m/%Y %H:%M"},
}


def write(path: Path, rows: int, dialect: dict[str, str]) -> None:
    values = np.random.default_rng(0).gamma(4, 2, rows).round(2)
    values[50::100] = np.nan
    times = pd.date_range("2000-01-01", periods=rows, freq="10min", name="time")
    pd.Series(values, times, name="wind").to_csv(path, **dialect)


def measure(path: Path, dialect: dict[str, str] | None) -> tuple[float, float, float]:
    """The best CPU time of three readings, the growth of peak memory in MB, and the sum of the values."""
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peaks, seconds = [], []
    for _ in range(3):
        start = time.process_time()
        if dialect:
            total = pd.read_csv(path, index_col="time", parse_dates=["time"], **dialect)["wind"].sum()
        else:
            total = read_series(path).sum()
        seconds.append(time.process_time() - start)
        peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    return min(seconds), (peaks[0] - before) / (2**20 if sys.platform == "darwin" else 2**10), total


def main() -> None:
    print("| File | Rows | `read_series` | `read_csv` | Ratio | Memory | Memory of `read_csv` |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    context = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as folder, context.Pool(1, maxtasksperchild=1) as pool:
        path = Path(folder, "series.csv")
        for name, dialect in DIALECTS.items():
            for rows in SIZES:
                pool.apply(write, (path, rows, dialect))
                ours, theirs = (pool.apply(measure, (path, told)) for told in (None, dialect))
                assert np.isclose(ours[2], theirs[2])
                print(
                    f"| {name} | {rows:,} | {ours[0]:.2f} s | {theirs[0]:.2f} s | {ours[0] / theirs[0]:.1f} "
                    f"| {ours[1]:.0f} MB | {theirs[1]:.0f} MB |"
                )


if __name__ == "__main__":
    main()
