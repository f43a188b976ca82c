import io

import pandas as pd
import pytest

from ssa_core.cli import main


@pytest.fixture
def command(capsys, tmp_path):
    """Run a command on data saved as CSV. Returns the exit status, the printed table and the notes."""

    def run(name, data, flags=""):
        data.rename_axis("month").to_csv(path := tmp_path / "data.csv")
        status = main([name, str(path), *flags.split()])
        out, notes = capsys.readouterr()
        return status, pd.read_csv(io.StringIO(out)) if out else None, notes

    return run
