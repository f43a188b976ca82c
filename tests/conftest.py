import json
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference():
    """R's figures, by area and case."""
    return json.loads((Path(__file__).parent / "data/reference.json").read_text())


@pytest.fixture
def us_deaths(reference):
    values = reference["basic"]["us_deaths"]["series"]
    return pd.Series(
        values, index=pd.date_range("1973-01", periods=72, freq="MS"), name="deaths", dtype=float
    )
