from playwright.sync_api import expect

PUBLISHED = {
    "Trend": "1, 6",
    "12 months": "2-3",
    "6 months": "4-5",
    "2.4 months": "7-8",
    "4 months": "9-10",
    "3 months": "11-12",
}


def suggest(app, choice):
    app.click("Suggest").click(choice)
    assert app.errors() == []
    return app.page.get_by_role("dialog")


def window(app):
    return app.page.get_by_label("Window L, exactly")


def test_each_proposal_lands_as_a_grouping_that_can_be_undone(app):
    app.open("Decompose")
    expect(suggest(app, "Truncation by BDS")).to_contain_text("r = 3 at L = 24")
    assert app.click("Use these groups").groups() == {"Signal": "1-3"}

    expect(suggest(app, "Clustering").locator(".st-key-dendrogram .xtick")).to_have_count(12)
    app.type("Clusters (k)", 7).click("Use these groups")
    assert {"2-3", "4-5"} <= set(app.groups().values())

    suggest(app, "First components")
    assert app.type("Components (r)", 5).click("Use these groups").groups() == {"Signal": "1-5"}
    suggest(app, "Trend and harmonics")
    assert app.groups() == PUBLISHED
    assert app.click("Undo").groups() == {"Signal": "1-5"}


def test_a_searched_window_joins_the_comparison_and_is_one_undo_step(app):
    dialog = suggest(app.open("Decompose"), "Truncation by BDS")
    dialog.get_by_text("Search the window L as well").click()
    app.settle().click("Compare proposals", role="tab")
    app.choose("Proposal", "L searched").click("Use these groups")
    assert list(app.groups()) == ["Signal"]
    expect(window(app)).not_to_have_value("24")
    assert app.click("Undo").groups() == PUBLISHED
    expect(window(app)).to_have_value("24")


def test_the_advice_and_a_click_on_the_separability_plot_set_the_window(app):
    suggest(app.open("Decompose"), "Use L = 36")
    expect(window(app)).to_have_value("36")
    points = suggest(app, "Separability against L").locator(".trace").first.locator(".point")
    points.nth(points.count() - 2).click(force=True)
    expect(window(app)).to_have_value("34")
    assert app.settle().groups()["12 months"].startswith("2-3")


def test_the_residual_gets_verdicts_and_plots(app):
    app.open("Reconstruct").click("Is the residual noise?", role="tab")
    for words in (
        "Ljung-Box",
        "Box-Pierce",
        "BDS p-values by dimension",
        "The residual keeps a steady level",
    ):
        expect(app.page.get_by_text(words)).to_be_visible()
    expect(app.page.locator(".st-key-residual_autocorrelation .point")).to_have_count(36)
    assert app.errors() == []
