"""Lesson 1: the four steps, and the recurrence, on a handful of numbers."""

import streamlit as st

from pages.parts.lessons.pictures import flipbook
from ssa_core.lessons.four_steps import Worked, typed_values
from ssa_core.lessons.texts import Step
from ssa_core.plots import matrices
from ssa_core.project.value import Project

# For each step: its frames, what the slider moves, and the frame to start on.
BOOKS = {
    "embed": (matrices.embedding_frames, "Slide the window", 0),
    "split": (matrices.svd_frames, "Component", 0),
    "group": (matrices.grouping_frames, "", 0),
    "average": (matrices.averaging_frames, "Antidiagonal", 2),
    "forecast": (matrices.recurrence_frames, "Steps ahead", 0),
}


def show(step: Step) -> Project:
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    text = row.text_input(
        "Values", "1, 2, 3, 4, 5, 6", key="steps_values", persist_state="session", width=380
    )
    window = row.number_input("Window L", value=3, key="steps_window", persist_state="session", width=140)
    worked = Worked(typed_values(text), window)
    rank = worked.decomposition.rank
    if step.name not in ("embed", "split"):
        kept = row.pills(
            "Components kept",
            range(1, rank + 1),
            default=[1],
            selection_mode="multi",
            key=f"steps_kept_{rank}",
            persist_state="session",
        )
        worked = Worked(worked.values, window, tuple(sorted(kept)))
    frames, label, start = BOOKS[step.name]
    flipbook(frames(worked), label, key=f"book_{step.name}", start=start)
    return worked.project
