"""A series' spectrum against the band of red noise."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ssa_core.decomposition.components import format_components
from ssa_core.plots.lines import extremes
from ssa_core.plots.style import ACCENT, DATA, SIGNAL, figure, translucent
from ssa_core.significance import Significance
from ssa_core.timeaxis import calendar_periods, duration

MOST_LABELLED = 14


def significance_figure(result: Significance, index: pd.Index, height: int = 400) -> go.Figure:
    """Power by period, both on log scales, with each tested component at its dominant period."""
    spectrum = result.spectrum
    slow = np.arange(min(len(spectrum), 500))  # which a log axis spreads out
    spectrum = spectrum.iloc[np.union1d(slow, extremes(spectrum["power"].to_numpy()))]
    periods = 1 / spectrum.index.to_numpy()

    def curve(column: str, name: str, style: dict[str, object], **trace: object) -> go.Scatter:
        values = spectrum[column].to_numpy()
        return go.Scatter(x=periods, y=values, name=name, mode="lines", line=style, hoverinfo="skip", **trace)

    band = f"Red noise, {100 * (1 - result.level):g}% band"
    tested = result.components[result.components["tested"]]
    traces = [
        curve("lower", band, {"width": 0}, showlegend=False),
        curve(
            "upper", band, {"width": 1, "color": ACCENT}, fill="tonexty", fillcolor=translucent(ACCENT, 0.15)
        ),
        curve("power", "Series", {"width": 1.3, "color": DATA}),
        _points(tested[~tested["significant"]], index, "Other components", DATA, "circle-open"),
        _points(tested[tested["significant"]], index, "Significant components", SIGNAL, "diamond"),
    ]
    traces.append(_numbers(tested[tested["significant"]]))
    ticks = _ticks(periods.min(), periods.max(), index)
    plot = figure(traces, "Period (log scale)", "Power (log scale)", height)
    plot.update_xaxes(type="log", tickvals=ticks, ticktext=[duration(t, index, short=True) for t in ticks])
    ends = np.log10([spectrum["lower"].min() / 3, spectrum[["power", "upper"]].max().max() * 3])
    return plot.update_yaxes(type="log", range=ends, dtick=1, exponentformat="power")


def _points(components: pd.DataFrame, index: pd.Index, name: str, colour: str, symbol: str) -> go.Scatter:
    return go.Scatter(
        x=components["period"].to_numpy(),
        y=components["power"].to_numpy(),
        text=[f"Component {number}: {duration(p, index)}" for number, p in components["period"].items()],
        name=name,
        mode="markers",
        marker={"color": colour, "symbol": symbol, "size": 8},
        hoverinfo="text",
    )


def _numbers(components: pd.DataFrame) -> go.Scatter:
    """One label over each of the first few peaks, since the points of a pair coincide."""
    components = components.head(MOST_LABELLED).sort_values("period")
    peak = (np.log(components["period"]).diff() > 0.08).cumsum()
    peaks = [own for _, own in components.groupby(peak)]
    return go.Scatter(
        x=[own["period"].mean() for own in peaks],
        y=[1.15 * own["power"].max() for own in peaks],
        text=[format_components(own.index) for own in peaks],
        mode="text",
        textposition="top center",
        showlegend=False,
        hoverinfo="skip",
    )


def _ticks(shortest: float, longest: float, index: pd.Index) -> list[float]:
    """The calendar's periods, and round multiples of them that keep clear of each other."""
    units = calendar_periods(index)[::-1] or [10.0]
    ticks: list[float] = []
    for factor in (1, 1 / 2, 1 / 4, 2, 10, 1 / 6, 1 / 12, 5, 100, 20, 50, 1000, 200, 500):
        for tick in (unit * factor for unit in units if shortest <= unit * factor <= longest):
            clear = all(abs(np.log(tick / other)) > np.log(longest / shortest) / 14 for other in ticks)
            if clear and "." not in duration(tick, index):
                ticks.append(tick)
    return sorted(ticks)
