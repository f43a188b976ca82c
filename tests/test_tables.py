import pandas as pd

from ssa_core.tables import to_csv


def test_text_that_a_spreadsheet_would_run_stays_text():
    table = pd.DataFrame({"=1+1": [-1.5], "model": ["@sum"]})
    assert to_csv(table) == "'=1+1,model\n-1.5,'@sum\n"


def test_decimal_commas_come_with_semicolons():
    series = pd.Series([0.1], pd.to_datetime(["2020-01-01"]), name="vazão")
    assert to_csv(series, decimal_comma=True) == "time;vazão\n2020-01-01;0,1\n"
