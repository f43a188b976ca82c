"""The set-ups of Esquivel, Senna and Gomes (2012), and what look-ahead does to a hybrid.

python -m benchmarks.published [WIND_FILE] [--column C] [--monthly FILE] [--seeds N]
"""

import argparse
import time
import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import ssa_core as ssa
from ssa_core.models import SSA, Arima, AutoSSA, Filtered, HoltWinters, PeriodicAR, SeasonalNaive
from ssa_core.models.protocol import Fit, Model

WIND_LENGTH, WIND_HELD_OUT = 17_892, 2_688


@dataclass(frozen=True, eq=False)
class Leaky:
    """The mistake: a hybrid whose filter has seen the `whole` series, held-out values included."""

    hybrid: Filtered
    whole: pd.Series

    def fit(self, series: pd.Series) -> Fit:
        signal = SSA(self.hybrid.window, self.hybrid.components).fit(self.whole).fitted
        return self.hybrid.model.fit(signal.iloc[: len(series)])


def wind(series: pd.Series) -> pd.DataFrame:
    """MAE over the first steps after one origin, and RMSE over all of them."""
    if len(series) < WIND_LENGTH:
        raise ssa.SSAError(f"The wind set-up needs {WIND_LENGTH:,} values, not {len(series):,}.")
    models: dict[str, Model] = {
        "SSA, 1,000 components": SSA(4032, "1-1000"),
        "Holt-Winters": HoltWinters(48),
        "SARIMA (2,1,2)(1,1,1)": Arima((2, 1, 2), (1, 1, 1, 48)),
        "SARIMA (3,1,3)(1,1,1)": Arima((3, 1, 3), (1, 1, 1, 48)),
        "SSA, proposed components": SSA(4032),
        "AutoSSA": AutoSSA(),
        "PAR": PeriodicAR(48),
        "Seasonal naive": SeasonalNaive(48),
    }
    history, actual = series.iloc[-WIND_LENGTH:-WIND_HELD_OUT], series.iloc[-WIND_HELD_OUT:].to_numpy()
    history, rows = ssa.fill_gaps(history), {}
    for name, model in models.items():
        start = time.process_time()
        errors = pd.Series(actual - model.fit(history).forecast(WIND_HELD_OUT, None).mean.to_numpy())
        rows[name] = {
            **{f"MAE, {steps:,}": errors[:steps].abs().mean() for steps in (1, 24, 48, 336, WIND_HELD_OUT)},
            "RMSE": np.sqrt((errors**2).mean()),
            "CPU seconds": time.process_time() - start,
        }
    return pd.DataFrame(rows).T


def simulated_errors(seed: int) -> pd.Series:
    """Each model's RMSE on the last 12 of 212 values of (1 − 0.4B)(1 − B) y = (1 + 0.3B + 0.8B²) e."""
    changes = lfilter([1, 0.3, 0.8], [1, -0.4], np.random.default_rng(seed).standard_normal(312))
    series = pd.Series(changes[-212:].cumsum())
    hybrid = Filtered(Arima((1, 1, 2)), 100, "1-20")
    models: dict[str, Model] = {
        "ARIMA(1,1,2)": hybrid.model,
        "Holt": HoltWinters(damping=1),
        "SSA, 20 components": SSA(100, "1-20"),
        "SSA, proposed components": SSA(100),
        "AutoSSA": AutoSSA(),
        "Naive": SeasonalNaive(),
        "SSA + ARIMA(1,1,2)": hybrid,
        "SSA + ARIMA(1,1,2), with look-ahead": Leaky(hybrid, series),
    }
    history, actual = series[:200], series[200:]
    errors = {name: actual - model.fit(history).forecast(12, None).mean for name, model in models.items()}
    return np.sqrt((pd.DataFrame(errors) ** 2).mean())


def simulated(seeds: int) -> pd.DataFrame:
    errors = pd.DataFrame([simulated_errors(seed) for seed in range(seeds)])
    return pd.DataFrame(
        {
            "RMSE, seed 0": errors.iloc[0],
            "Mean RMSE": errors.mean(),
            "Standard error": errors.sem(),
            "Median RMSE": errors.median(),
            "Share that beats ARIMA": errors.lt(errors["ARIMA(1,1,2)"], axis=0).mean(),
        }
    )


def look_ahead(series: pd.Series) -> pd.DataFrame:
    """PAR(2) on a monthly series, with and without a filter: 6 steps from each of the last 43 origins."""
    hybrid = Filtered(PeriodicAR(12, orders=2), 71, "1-18")
    models: dict[str, Model] = {
        "PAR(2)": hybrid.model,
        "SSA + PAR(2)": hybrid,
        "SSA + PAR(2), with look-ahead": Leaky(hybrid, ssa.fill_gaps(series)),
        "AutoSSA": AutoSSA(12),
    }
    return ssa.backtest(series, models, 6, 43, period=12, level=None).leaderboard[["MAPE", "MASE"]]


def show(title: str, table: pd.DataFrame) -> None:
    print(f"\n## {title}\n\n| Model | {' | '.join(table)} |\n|---|{'---:|' * table.shape[1]}")
    for name, row in table.iterrows():
        print(f"| {name} | {' | '.join(f'{value:,.2f}' for value in row)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wind", nargs="?", help=f"a file with {WIND_LENGTH:,} values or more")
    parser.add_argument("--column", help="its column, if it has several")
    parser.add_argument("--monthly", help="a file with one monthly series, for the look-ahead table")
    parser.add_argument("--seeds", type=int, default=200, help="how many series to simulate")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", ssa.SSAWarning)  # an explosive forecast is scored like any other
    try:
        if arguments.wind:
            show("Wind", wind(ssa.read_series(arguments.wind, column=arguments.column)))
        if arguments.seeds > 0:
            show(f"Simulated ARIMA(1,1,2), {arguments.seeds} seeds", simulated(arguments.seeds))
        if arguments.monthly:
            show("Look-ahead", look_ahead(ssa.read_series(arguments.monthly)))
    except ssa.SSAError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
