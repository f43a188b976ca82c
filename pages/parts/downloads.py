"""Download buttons. The file is made only when it is asked for."""

from collections.abc import Callable

import streamlit as st

from ssa_core.series import Data
from ssa_core.tables import to_csv


def csv_button(label: str, table: Callable[[], Data], name: str) -> None:
    """`table` runs on another thread, where there is no session: it must not call Streamlit."""
    decimal_comma = st.session_state.get("decimal_comma", False)
    st.download_button(
        label,
        lambda: to_csv(table(), decimal_comma).encode("utf-8-sig" if decimal_comma else "utf-8"),
        f"{name}.csv",
        "text/csv",
        key=f"download_{name}",
        on_click="ignore",
        icon=":material/download:",
    )
