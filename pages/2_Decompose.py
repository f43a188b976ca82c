import streamlit as st

from pages.parts.frame import page

with page("Decompose", undo=False):
    from pages.parts import stages, suggest, toolbox
    from pages.parts.bench import live_workbench
    from pages.parts.window import window_controls

    with st.container(horizontal=True, vertical_alignment="center", key="controls"):
        window_controls()
        suggest.controls()
        stages.control()
        toolbox.controls()
    with st.container(key="stages"):
        stages.breadcrumb()
    live_workbench()
    toolbox.results()
