"""The main plot, what must be said about it, and the downloads."""

from collections.abc import Callable, Hashable
from functools import partial

import pandas as pd
import streamlit as st

from pages.parts.charts import chart
from pages.parts.text import plain
from ssa_core.evaluation.result import Backtest
from ssa_core.plots.forecast import forecast_figure
from ssa_core.project.forecast_settings import MODELS
from ssa_core.project.forecasting import Future
from ssa_core.project.value import Project
from ssa_core.tables import to_csv


def overview(
    project: Project, observed: pd.Series, backtest: Backtest | None, future: Future, focus: str
) -> None:
    """Hybrids would crowd the plot, so one is drawn only while it is the `focus`."""
    ahead = _shown(future.table, observed.name, focus)
    tested = (
        _shown(backtest.forecasts, observed.name, focus)
        if backtest
        else ahead.iloc[:0].assign(origin=0, step=0)
    )
    words = f"The band is {focus}'s {project.forecast.level:.0%} prediction interval."
    if backtest:
        words = f"In the shaded part, each forecast was made from earlier values only. {words}"
    chart(
        forecast_figure(observed, tested, ahead, focus),
        f"{words} Click the legend to hide a model.",
        key="forecast",
    )


def show_problems(backtest: Backtest | None, future: Future) -> None:
    """Each model's failure or warnings, once."""
    failures = {name: ("backtest", why) for name, why in (backtest.failures if backtest else {}).items()}
    failures |= {name: ("forecast", why) for name, why in future.failures.items()}
    for name, (what, why) in failures.items():
        st.warning(f"**{name} has no {what}.** {plain(why)}", icon=":material/error:")
    for name, outlook in future.outlooks.items():
        now = outlook.forecast.warnings
        past = [words for words in (backtest.warnings.get(name, ()) if backtest else ()) if words not in now]
        for title, warnings in ((name, now), (f"{name}, in the backtest", past)):
            if warnings:
                st.warning(f"**{title}.** {plain(' '.join(warnings))}", icon=":material/warning:")


def downloads(backtest: Backtest | None, future: Future, ready: bool) -> None:
    tables: dict[str, Callable[[], pd.DataFrame]] = {"Future forecasts": lambda: future.table}
    if backtest:
        tables |= {
            "Backtest forecasts": lambda: backtest.forecasts,
            "Leaderboard": lambda: backtest.leaderboard,
            "Errors by horizon": lambda: backtest.by_horizon,
            "Errors by season": lambda: backtest.by_season,
            "In-sample errors": lambda: backtest.in_sample,
        }
    with st.popover("Download", icon=":material/download:"):
        comma = st.toggle("Decimal comma", key="decimal_comma", persist_state="session")
        if not ready:
            st.caption("Models that are still being fitted are left out.")
        for title, table in tables.items():
            name = f"{title.lower().replace(' ', '_')}.csv"
            st.download_button(
                title, partial(_csv, table, comma), name, "text/csv", on_click="ignore", width="stretch"
            )


def _csv(table: Callable[[], pd.DataFrame], decimal_comma: bool) -> str:
    return to_csv(table(), decimal_comma)


def _shown(table: pd.DataFrame, series: Hashable, focus: str) -> pd.DataFrame:
    table = table[table["series"] == series] if "series" in table else table
    return table[table["model"].isin([*MODELS, focus])]
