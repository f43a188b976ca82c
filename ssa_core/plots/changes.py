"""The series with its change points and detection curve, and the heterogeneity matrix."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ssa_core.changes import Changes
from ssa_core.plots.lines import line, positions_of, time_figure
from ssa_core.plots.style import ACCENT, DATA, SIGNAL, figure, translucent


def changes_figure(series: pd.Series, changes: Changes, height: int = 500) -> go.Figure:
    """The series above its detection curve, with a numbered line at each change."""
    shade = translucent(ACCENT, 0.15)
    mode = "lines" if len(changes.curve) > 1 else "markers"
    traces = [
        line(series, "Data", DATA, 1.2),
        line(changes.curve, "Heterogeneity", ACCENT, mode=mode, fill="tozeroy", fillcolor=shade, yaxis="y2"),
    ]
    name = "Value" if series.name is None else series.name
    plot = time_figure(traces, series.index, name, height, showlegend=False)
    below = {"domain": (0, 0.3), "title_text": "Heterogeneity", "automargin": True, "rangemode": "tozero"}
    plot.update_layout(xaxis_anchor="y2", yaxis_domain=(0.36, 1), yaxis2=below)
    for number, time in enumerate(_times(changes), 1):
        plot.add_shape(_marker(x0=time, x1=time, y0=0, y1=1, yref="paper"))
        plot.add_annotation(
            text=f"<b>{number}</b>",
            x=time,
            y=1,
            yref="paper",
            yanchor="bottom",
            showarrow=False,
            font_color=SIGNAL,
        )
    return plot


def heterogeneity_figure(changes: Changes, height: int = 500) -> go.Figure:
    matrix = changes.matrix
    times = positions_of(matrix.index)
    lowest = matrix.min().min()
    heatmap = go.Heatmap(
        z=matrix.to_numpy(np.float32),
        x=times,
        y=times,
        zmin=lowest,
        zmax=max(matrix.max().max(), min(2 * lowest, 1)),  # so that ripples don't look like changes
        colorscale="Viridis",
        colorbar={"thickness": 12, "outlinewidth": 0},
        hovertemplate="Base %{y}<br>Test %{x}<br>Heterogeneity %{z:.3f}<extra></extra>",
    )
    axis = {"type": "date" if matrix.index.dtype.kind == "M" else "linear", "showgrid": False}
    plot = figure([heatmap], "Middle of the test stretch", "Middle of the base stretch", height)
    for time in _times(changes):
        plot.add_shape(_marker(x0=time, x1=time, y0=0, y1=1, yref="paper"))
        plot.add_shape(_marker(y0=time, y1=time, x0=0, x1=1, xref="paper"))
    return plot.update_xaxes(axis).update_yaxes(axis)


def _times(changes: Changes) -> np.ndarray:
    return positions_of(pd.Index(changes.points["time"]))


def _marker(**place: object) -> dict[str, object]:
    return {"type": "line", "line": {"color": SIGNAL, "width": 1.5, "dash": "dash"}, "opacity": 1, **place}
