"""What surrounds every lesson: the choice of lesson, its words, its link, and the way to the workbench."""

from importlib import import_module

import streamlit as st

from pages.parts import session
from pages.parts.text import plain
from pages.parts.working import working
from ssa_core.lessons.texts import FOLDER, Lesson, Step, lessons

PARAMETER = "lesson"


def show() -> None:
    st.html(FOLDER / "lessons.css")
    notice = st.container(key="stages")
    asked = st.query_params.get(PARAMETER) or st.session_state.get("lesson_shown", "")
    name = asked if asked in lessons() else next(iter(lessons()))
    if asked not in ("", name):
        notice.info(f'There is no lesson "{plain(asked[:40])}", so here is the first.')
    _turn_to(name)
    _lesson_bar(name)

    words, stage = st.columns([1, 3.05], gap="medium")
    step = _step_picker(stage, name, lessons()[name])
    with words.container(key="lesson_text"):
        st.subheader(step.title, anchor=False)
        st.markdown(step.text)
        st.latex(step.formula)
        st.info(f"**Try this.** {step.task}")
    with stage, working():
        project = import_module(f"pages.parts.lessons.{name.replace('-', '_')}").show(step)
        if words.button("Open this series in the workbench", icon=":material/grid_view:", width="stretch"):
            session.visit(project)
            carried = {key: value for key, value in st.query_params.items() if key != PARAMETER}
            st.switch_page("pages/2_Decompose.py", query_params=carried)


def _turn_to(name: str) -> None:
    """The address says which lesson is shown. The session remembers it for a return from another page."""
    st.session_state.lesson_shown = name
    if st.query_params.get(PARAMETER) != name:
        st.query_params[PARAMETER] = name


def _lesson_bar(name: str) -> None:
    names = list(lessons())
    place = names.index(name)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.session_state.lesson_picker = name
        st.segmented_control(
            "Lesson",
            names,
            format_func=lambda own: f"**{names.index(own) + 1}**&ensp;{lessons()[own].title}",
            required=True,
            key="lesson_picker",
            on_change=lambda: _turn_to(st.session_state.lesson_picker),
            label_visibility="collapsed",
        )
        st.space("stretch")
        with st.popover("Link", icon=":material/link:", type="tertiary"):
            st.caption("To hand out. It opens this lesson, and carries nothing of your analysis.")
            st.code(f"{st.context.url or ''}?{PARAMETER}={name}", language=None, width=460)
        for label, other, icon in (("Previous", place - 1, "back"), ("Next", place + 1, "forward")):
            st.button(
                label,
                icon=f":material/arrow_{icon}:",
                icon_position="left" if other < place else "right",
                disabled=other not in range(len(names)),
                on_click=_turn_to,
                args=(names[other % len(names)],),
            )


def _step_picker(stage: st.delta_generator.DeltaGenerator, name: str, lesson: Lesson) -> Step:
    first, *others = lesson.steps
    if not others:
        return lesson.steps[first]
    chosen = stage.radio(
        "Step",
        list(lesson.steps),
        format_func=lambda key: lesson.steps[key].title,
        horizontal=True,
        key=f"step_{name}",
        label_visibility="collapsed",
        persist_state="session",
    )
    return lesson.steps[chosen]
