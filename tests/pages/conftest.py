import pytest


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """Keep the pages' autosaves out of the real user's folder."""
    monkeypatch.setenv("SSA_LAB_DATA", str(tmp_path / "data"))
    return tmp_path / "data"
