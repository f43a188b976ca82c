"""The Save & export menu, and the dialogs that it opens."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.parts import saving, session
from pages.parts.charts import camera
from pages.parts.text import plain
from pages.parts.working import working
from ssa_core.project.file import SUFFIX, dumps
from ssa_core.tables import file_name


@st.fragment
def menu() -> None:
    """A fragment, so that opening it reruns nothing else and shows the project as it is after any click."""
    popover = st.popover("Save & export", icon=":material/save:", key="export_menu", on_change="rerun")
    if popover.open:
        with popover, working():
            _items()
    if dialog := st.session_state.pop("export_dialog", None):
        dialog()


def _items() -> None:
    history = session.history()
    st.download_button(
        "Save project file",
        lambda: dumps(history.project),
        file_name(history.project.source.title) + SUFFIX,
        "application/json",
        help="The data and every choice. Open it on Data, like any file.",
        on_click="ignore",
        type="primary",
        icon=":material/download:",
        width="stretch",
    )
    st.caption(plain(saving.status()), width=300)
    for label, icon, dialog in (
        ("Report…", "description", _report),
        ("Tables: Excel or CSV…", "table", _tables),
        ("Figures: SVG or PNG…", "image", _figures),
        ("Show the Python", "code", _python),
    ):
        st.button(label, icon=f":material/{icon}:", type="tertiary", on_click=_open, args=(dialog,))
    words = "Every CSV file gets 1,5 for 1.5, and semicolons between fields."
    if _preference(st.toggle, "Decimal comma in CSV", "decimal_comma", False, help=words):
        st.rerun()  # the page's own download buttons were drawn for the other choice


def _preference(widget: Callable[..., Any], label: str, name: str, default: object, **options: Any) -> bool:
    """A widget for `session_state[name]`, which outlives it. True if it has just been changed."""
    before = st.session_state.get(name, default)
    st.session_state.setdefault(f"{name}_widget", before)
    st.session_state[name] = widget(label, key=f"{name}_widget", **options)
    return bool(st.session_state[name] != before)


def _open(dialog: Callable[[], None]) -> None:
    st.session_state.update(export_menu=False, export_dialog=dialog)


@st.dialog("Report")
def _report() -> None:
    from ssa_core.export.contents import contents_of
    from ssa_core.export.report import report_html

    st.caption("One HTML file that opens offline. For a PDF, print it from your browser.")
    project, titles = session.project(), _sections()
    with working():
        content = report_html(project.source.title, contents_of(project, titles))
        _offer("Download report", content, "report.html")


@st.dialog("Tables")
def _tables() -> None:
    from ssa_core.export.contents import contents_of
    from ssa_core.export.tables import csv_files, tables_in, workbook, zipped

    kinds = ("Excel workbook", "CSV files")
    excel = st.segmented_control("Format", kinds, default=kinds[0], required=True) == kinds[0]
    titles = _sections()
    with working():
        tables = tables_in(contents_of(session.project(), titles))
        st.caption(f"{', '.join(tables)}.")
        if excel:
            _offer("Download workbook", workbook(tables), "tables.xlsx")
        else:
            files = csv_files(tables, st.session_state.get("decimal_comma", False))
            _offer("Download CSV files", zipped(files), "tables.zip")


@st.dialog("Figures for a paper", width="medium", on_dismiss="rerun")
def _figures() -> None:
    from ssa_core.export.blocks import Plot
    from ssa_core.export.contents import SECTIONS, blocks_in, contents_of
    from ssa_core.export.figures import on_paper

    sections = [title for title in SECTIONS if title not in ("Settings", "Cycles")]
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        section = st.segmented_control("Figures of", sections, default="Components", required=True)
        formats = {"options": ["svg", "png"], "format_func": str.upper, "required": True}
        _preference(st.segmented_control, "Format", "figure_format", "svg", **formats)
    st.caption("The camera on a figure saves it. The cameras on the pages use this format too.")
    with working():
        blocks = blocks_in(contents_of(session.project(), [section]))
        plots = [block for block in blocks if isinstance(block, Plot)]
        for number, plot in enumerate(plots):
            st.markdown(f"**{plain(plot.title)}**")
            options = {"displayModeBar": True, "modeBarButtons": [["toImage"]], "displaylogo": False}
            options |= camera(file_name(plot.title))
            st.plotly_chart(on_paper(plot), "content", theme=None, key=f"paper_{number}", config=options)
        if not plots:
            st.info("This analysis has no such figures.")


@st.dialog("The Python for this analysis", width="large")
def _python() -> None:
    from ssa_core.export.script import DATA_FILE, data_file, script_of

    with working():
        project = session.project()
        source, script = project.source, script_of(project)
        st.code(script, "python")
        with st.container(horizontal=True, vertical_alignment="center"):
            _offer("Download script", script.encode(), "analysis.py")
            if not source.files:
                st.download_button(
                    f"Download {DATA_FILE}",
                    lambda: data_file(source),
                    DATA_FILE,
                    "text/csv",
                    on_click="ignore",
                )
            st.caption(
                plain(f"Run it in the folder of {', '.join(source.files) or DATA_FILE}."), width="stretch"
            )


def _sections() -> tuple[str, ...]:
    from ssa_core.export.contents import SECTIONS, WITHOUT_FORECASTS

    return tuple(SECTIONS) if st.toggle("With the backtest and the forecasts", True) else WITHOUT_FORECASTS


def _offer(label: str, content: bytes, name: str) -> None:
    name = f"{file_name(session.project().source.title)}_{name}"
    st.download_button(label, content, name, on_click="ignore", type="primary", icon=":material/download:")
