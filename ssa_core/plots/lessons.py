"""The lessons' charts: what SSA found, against what is true."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ssa_core.lessons.look_ahead import HONEST, HORIZON, LEAKING
from ssa_core.plots.lines import line, positions_of, time_figure
from ssa_core.plots.style import ACCENT, DATA, SIGNAL, colour_of, figure, translucent

SIDES = {LEAKING: colour_of(5), HONEST: colour_of(0)}


def recovery_figure(
    data: pd.Series, found: pd.Series, truth: pd.Series | None, name: str, height: int, colour: str = SIGNAL
) -> go.Figure:
    """What was found, over the data and, if it is known, over a broad stroke of the truth."""
    traces = [line(data, "Data", DATA, 1), line(found, name, colour, 1.8)]
    if truth is not None:
        traces.insert(1, _truth(truth, "Truth"))
    return time_figure(traces, data.index, data.name, height)


def part_figure(part: pd.Series, y: object, colour: str, height: int) -> go.Figure:
    return time_figure([line(part, part.name, colour, 2)], part.index, y, height, showlegend=True)


def window_errors_figure(errors: pd.Series, window: int, height: int) -> go.Figure:
    """The error at every window, with a dot on the chosen one."""
    dot = {"mode": "markers", "marker": {"color": SIGNAL, "size": 13}, "name": f"L = {window}"}
    traces = [line(errors, "Every window", ACCENT, 2), go.Scatter(x=[window], y=[errors[window]], **dot)]
    axes = {"xaxis_dtick": 12, "yaxis_range": [-2, 1.08 * max(errors.max(), 40)], "hovermode": "x unified"}
    return figure(traces, "Window L", "Error in the cycle, %", height, yaxis_hoverformat=".1f", **axes)


def continuation_figure(data: pd.Series, forecast: pd.Series, truth: pd.Series, height: int) -> go.Figure:
    """A forecast over the true future. One that explodes leaves the plot, so that the data stays in view."""
    traces = [line(data, "Data", DATA), _truth(truth, "True future"), line(forecast, "Forecast", SIGNAL, 1.8)]
    known = pd.concat([data, truth])
    room = 1.5 * np.ptp(known)
    shown = pd.concat([known, forecast.clip(known.min() - room, known.max() + room)])
    limits = np.array([shown.min(), shown.max()]) + np.array([-0.04, 0.04]) * np.ptp(shown)
    return time_figure(traces, data.index, data.name, height, yaxis_range=limits.tolist())


def hybrid_figure(data: pd.Series, forecasts: pd.DataFrame, side: str, height: int) -> go.Figure:
    """One hybrid's forecasts from every origin, a short stroke each, over what happened."""
    own = forecasts[forecasts["model"] == side]
    ends = range(HORIZON, len(own), HORIZON)
    x, y = (
        np.insert(v, ends, np.nan) for v in (positions_of(pd.Index(own["time"])), own["forecast"].to_numpy())
    )
    strokes = go.Scatter(x=x, y=y, mode="lines", line={"color": SIDES[side], "width": 2.4}, name="Forecasts")
    traces = [line(data.loc[own["origin"].iloc[0] :], "What happened", DATA, 1.2), strokes]
    # Both sides get one scale, or the eye could not compare them.
    low, high = forecasts[["actual", "forecast"]].stack().agg(["min", "max"])
    limits = [low - 0.05 * (high - low), high + 0.05 * (high - low)]
    return time_figure(traces, data.index, data.name, height, yaxis_range=limits)


def leak_figure(data: pd.Series, filtered: pd.DataFrame, height: int) -> go.Figure:
    """The ends of the two filtered series at one origin, and the future that only one of them has seen."""
    filtered, last = filtered.iloc[-18:], len(filtered) - 1
    past, future = data.loc[filtered.index], data.iloc[last : last + 7]
    dots = {"mode": "lines+markers", "marker": {"size": 6}}
    traces = [
        line(past, "Known at the origin", DATA, 1.2, **dots),
        line(future, "Still to come", DATA, 1.2, line={"color": DATA, "width": 1.2, "dash": "dot"}),
        *(line(filtered[side], f"Filtered {side.lower()}", colour, 2.4) for side, colour in SIDES.items()),
    ]
    start, end = positions_of(future.index)[[0, -1]]
    shade = {"type": "rect", "x0": start, "x1": end, "y0": 0, "y1": 1, "yref": "paper", "line": {"width": 0}}
    shapes = [shade | {"fillcolor": translucent(DATA, 0.14)}]
    return time_figure(traces, data.index, data.name, height, shapes=shapes)


def _truth(series: pd.Series, name: str) -> go.Scatter:
    return line(series, name, translucent(colour_of(4), 0.5), 6)
