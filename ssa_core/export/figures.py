"""Figures as they look on paper: dark on white, whatever the app's theme."""

import plotly.graph_objects as go

from ssa_core.export.blocks import Plot

WIDTH = 720
"""In pixels, the width of the text on an A4 page."""

_AXIS = {"gridcolor": "#E9ECF2", "zerolinecolor": "#C9CED8"}
_PAPER = {
    "font": {"family": "Helvetica, Arial, sans-serif", "size": 12, "color": "#1E2430"},
    "paper_bgcolor": "white",
    "plot_bgcolor": "white",
}


def on_paper(plot: Plot) -> go.Figure:
    return plot.draw().update_layout(_PAPER, width=WIDTH).update_xaxes(_AXIS).update_yaxes(_AXIS)
