"""`ssa-lab [FILE]`: start the app."""

import argparse
from pathlib import Path

from ssa_core.errors import SSAError
from ssa_core.locations import APP_FOLDER


def register(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("serve", help="start the app (what ssa-lab does without a command)")
    parser.add_argument("file", nargs="?", type=Path, help="a data file or a project to open")
    parser.add_argument("--host", default="localhost", help="the address to listen on (default: localhost)")
    parser.add_argument("--port", type=int, help="the port (default: the first free one from 8501)")
    parser.add_argument("--no-browser", action="store_true", help="don't open a browser")
    parser.add_argument("--no-autosave", action="store_true", help="keep no analysis on disk")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    import os

    from streamlit import net_util
    from streamlit.web import cli

    if arguments.file:
        if not arguments.file.is_file():
            raise SSAError(f"{arguments.file} is neither a command nor a file. See ssa-lab --help.")
        os.environ["SSA_LAB_OPEN"] = str(arguments.file.resolve())
    if arguments.no_autosave:
        os.environ["SSA_LAB_AUTOSAVE"] = "0"
    options = [f"--server.address={arguments.host}"]
    if arguments.port is not None:
        options.append(f"--server.port={arguments.port}")
    if arguments.no_browser:
        options.append("--server.headless=true")
    # Streamlit would ask an outside service for this machine's public address, and has no option against it.
    vars(net_util).update(get_external_ip=lambda: None)
    cli.main(["run", str(APP_FOLDER / "app.py"), *options], prog_name="streamlit")
    return 0
