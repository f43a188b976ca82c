"""The plots behind the proposals: the dendrogram, and separability against the window."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ssa_core.grouping.clustering import Clustering
from ssa_core.plots.style import ACCENT, DATA, SIGNAL, colour_of, figure, glyph_of
from ssa_core.timeaxis import duration


def dendrogram_figure(clustering: Clustering, height: int = 280) -> go.Figure:
    """The tree of the components, with each cluster's branches in its colour, or grey if it is noise."""
    cluster_of = {number: name for name, numbers in clustering.clusters.items() for number in numbers}
    places = {name: place for place, name in enumerate(clustering.groups)}
    members = [[number] for number in sorted(cluster_of)]
    joins = [(int(left), int(right), distance) for left, right, distance, _ in clustering.linkage]
    for left, right, _ in joins:
        members.append(members[left] + members[right])
    order = members[-1]

    tops = [(float(order.index(number)), 0.0) for number in sorted(cluster_of)]
    paths: dict[str | None, list[tuple[float, float]]] = {name: [] for name in (*clustering.clusters, None)}
    for left, right, distance in joins:
        (x0, y0), (x1, y1) = tops[left], tops[right]
        names = {cluster_of[number] for number in members[len(tops)]}
        path = paths[names.pop() if len(names) == 1 else None]
        path += [(x0, y0), (x0, distance), (x1, distance), (x1, y1), (np.nan, np.nan)]
        tops.append(((x0 + x1) / 2, distance))

    traces = []
    for name, path in paths.items():
        colour = colour_of(places[name]) if name in places else DATA
        x, y = np.reshape(path, (-1, 2)).T
        line = {"color": colour, "width": 2 if name else 1, "dash": "solid" if name else "dot"}
        traces.append(go.Scatter(x=x, y=y, mode="lines", line=line, showlegend=False, hoverinfo="skip"))
        if name:
            leaves = [order.index(number) for number in clustering.clusters[name]]
            glyph = glyph_of(places[name]) if name in places else "○"
            style = {"mode": "text", "text": glyph, "textfont": {"color": colour}, "showlegend": False}
            traces.append(go.Scatter(x=leaves, y=[-0.04] * len(leaves), hoverinfo="skip", **style))
    plot = figure(traces, "Component", "1 − |w-correlation|", height, yaxis_range=[-0.1, 1.04])
    ticks = {"tickvals": list(range(len(order))), "ticktext": order, "tickangle": 0}
    return plot.update_xaxes(showgrid=False, zeroline=False, **ticks).update_layout(margin_t=8)


def separability_figure(table: pd.DataFrame, index: pd.Index, current: int, height: int = 320) -> go.Figure:
    """The columns of `separability` against L, on a log scale. Windows without figures are crosses on top."""
    floored = table.clip(lower=1e-6)
    lost = pd.Series(1.0, table.index[table.isna().any(axis=1)])
    lines = {
        "Worst pair, among the groups and the residual": (floored["worst pair"], ACCENT, "circle"),
        "Signal and residual": (floored["signal and residual"], SIGNAL, "diamond"),
        "Too short for these groups": (lost, DATA, "x"),
    }
    traces = [
        go.Scatter(
            x=values.index.tolist(),
            y=values.to_numpy(),
            name=name,
            mode="markers" if values is lost else "lines+markers",
            marker={"color": colour, "symbol": symbol, "size": 9},
            text=[duration(window, index) for window in values.index],
            hovertemplate="L = %{x} (%{text})"
            + ("" if values is lost else ": %{y:.2~r}")
            + "<extra></extra>",
        )
        for name, (values, colour, symbol) in lines.items()
        if len(values)
    ]
    plot = figure(traces, "Window L", "|w-correlation|", height, yaxis_type="log", hoverdistance=-1)
    plot.add_vline(current, line={"color": DATA, "dash": "dot", "width": 1.2}, annotation_text="now")
    ticks = [digit * 10.0**power for power in range(-6, 1) for digit in (1, 3)]
    return plot.update_yaxes(tickvals=ticks, tickformat="~g")
