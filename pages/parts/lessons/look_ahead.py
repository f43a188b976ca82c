"""Lesson 6: the same hybrid, scored with and without a look at the future."""

import streamlit as st

from pages.parts.charts import chart
from pages.parts.lessons.pictures import slider
from ssa_core.lessons.look_ahead import HONEST, LEAKING, ORIGINS, PLAIN, SEASONS, WINDOW, Contest
from ssa_core.lessons.texts import Step
from ssa_core.plots.lessons import hybrid_figure, leak_figure
from ssa_core.project.examples import examples
from ssa_core.project.value import Project

METHODS = {LEAKING: "filter the whole series, then split", HONEST: "split, then filter the past only"}


def show(step: Step) -> Project:
    with st.container(horizontal=True, gap="large"):
        example = st.selectbox(
            "Series",
            list(SEASONS),
            format_func=lambda name: examples()[name].title,
            key="leak_series",
            persist_state="session",
            width=260,
        )
        contest = Contest(
            example, slider("Components kept by the filter", 4, WINDOW, 12, 4, key="leak_count")
        )
        if step.name == "why":
            number = slider("Forecast origin", 1, ORIGINS, contest.most_flattered(), key=f"origin_{example}")
    if step.name == "why":
        _one_origin(contest, number)
    else:
        _side_by_side(contest)
    return contest.project


def _side_by_side(contest: Contest) -> None:
    result, data = contest.result(), contest.project.basis.series()
    errors = result.leaderboard["MAE"]
    st.markdown(f"With no filter at all, the model's mean absolute error is **{errors[PLAIN]:.3g}**.")
    for column, (side, method) in zip(st.columns(2, border=True), METHODS.items(), strict=True):
        change = round(100 * (errors[side] / errors[PLAIN] - 1))
        with column:
            st.markdown(f"**{side}:** {method}")
            st.metric(
                "Mean absolute error",
                f"{errors[side]:.3g}",
                f"{change:+d}% against no filter" if change else "the same as no filter",
                delta_color="inverse" if change else "off",
                delta_arrow="auto" if change else "off",
            )
            how_to_read = "A stroke is one forecast. The nearer the grey line, the better."
            chart(hybrid_figure(data, result.forecasts, side, 310), how_to_read, key=f"hybrid_{side}")


def _one_origin(contest: Contest, number: int) -> None:
    figure = leak_figure(contest.project.basis.series(), contest.filtered_at(number), 500)
    how_to_read = (
        "The model forecasts from the last two filtered values. Only one filter has seen the shaded part."
    )
    chart(figure, how_to_read, key="leak")
