import pandas as pd
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import ssa_core as ssa
from ssa_core.models import SSA, Arima, Filtered, PeriodicAR


def downloaded(app, name):
    app.click("Download")
    table = pd.read_csv(app.download(name))
    app.page.keyboard.press("Escape")
    return table


def test_forecasts_overrides_and_hybrids_match_the_api(app, us_deaths):
    app.open("Forecast").type("Horizon: 12 months", 6)
    expect(app.page.get_by_text("picked with the whole series in view")).to_be_visible()
    expect(app.page.get_by_text("That could be luck")).to_be_visible()
    future = downloaded(app, "Future forecasts").set_index("model")
    assert list(future.index.unique()) == ["SSA", "AutoSSA", "Holt-Winters", "ARIMA", "PAR", "Seasonal naive"]
    expected = SSA(24, "1-12").fit(us_deaths).forecast(6)
    assert future.loc["SSA", "time"].iloc[0] == "1979-01-01"
    assert_allclose(future.loc["SSA", ["forecast", "lower"]].T, [expected.mean, expected.lower])

    app.click("Inside the models", "tab")
    app.page.get_by_role("combobox", name="Model", exact=True).click()
    app.click("ARIMA", "option").type("Order p, d, q", "one")
    assert "3 whole numbers" in app.errors()[0]
    app.type("Order p, d, q", "0, 1, 1").type("Seasonal order P, D, Q", "0 1 1")
    app.click("Options").click("Holt-Winters")
    app.page.keyboard.press("Escape")
    app.click("Rolling", "radio").page.get_by_text("With and without SSA filter").click()
    app.settle()
    expect(app.page.get_by_text("Season by season")).to_be_visible()
    expect(app.page.get_by_text("noise (p")).to_be_visible()
    models = {"ARIMA": Arima((0, 1, 1), (0, 1, 1, 12)), "SSA + PAR": Filtered(PeriodicAR(12), 24, "1-12")}
    expected = ssa.backtest(us_deaths, models, 6, origins=5, spacing=6).leaderboard
    leaderboard = downloaded(app, "Leaderboard").set_index("model")
    assert_allclose(leaderboard.loc[expected.index], expected)
    assert "Holt-Winters" not in leaderboard.index and app.errors() == []


def test_a_failing_model_says_why_while_the_rest_show(app):
    app.open("Forecast").click("Inside the models", "tab")
    app.page.get_by_role("combobox", name="Components").fill("1-24")
    app.page.keyboard.press("Enter")
    app.settle()
    expect(app.page.get_by_text("SSA has no forecast")).to_be_visible()
    expect(app.page.locator(".st-key-forecast .legendtext", has_text="ARIMA")).to_be_visible()
    app.click("Undo")
    expect(app.page.get_by_text("SSA has no forecast")).to_have_count(0)
