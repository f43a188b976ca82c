from ssa_core.progress import report, reporting, track


def test_nested_work_fills_one_bar_under_the_outer_label():
    heard = []
    with reporting(lambda *news: heard.append(news)):
        for _ in track("ab", "Outer"):
            report(0.5, "Inner")
    report(1.0, "Nobody listens")
    assert heard == [(0.0, "Outer"), (0.25, "Outer"), (0.5, "Outer"), (0.75, "Outer")]
