"""Proposals for the groups and the window."""

import streamlit as st

from pages.parts import session
from ssa_core.project.editing import with_suggested_groups


def controls() -> None:
    with st.popover("Suggest", icon=":material/auto_awesome:"):
        st.button("Trend and harmonics", on_click=session.request, args=(with_suggested_groups,))
