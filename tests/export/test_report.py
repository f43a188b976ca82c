import json
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest

from ssa_core.export.contents import SECTIONS, contents_of
from ssa_core.export.report import report_html
from tests.project.samples import (
    AWKWARD,
    QUICK,
    made_up,
    project_on,
    stage,
    with_awkward_names,
    with_every_feature,
)


class Report(HTMLParser):
    """The report as a browser parses it: each element's tag and attributes, and the texts inside each tag."""

    def __init__(self, project, titles=SECTIONS):
        super().__init__()
        self.elements, self.texts = [], {}
        self.feed(report_html(project.source.title, contents_of(project, titles)).decode())
        self.figures = [json.loads(text) for text in self.texts["script"] if text.startswith("{")]

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        if self.elements and data.strip():
            self.texts.setdefault(self.elements[-1][0], []).append(data)


def test_it_has_every_section_and_refers_to_nothing_outside():
    project = with_every_feature()
    report = Report(replace(project, forecast=replace(project.forecast, origins=1, hybrids=False)))
    assert report.texts["h2"] == list(SECTIONS)
    assert {"Pairs of eigenvectors, stage 2.", "Monte Carlo SSA.", "Forecasts: 風."} <= set(report.texts["b"])
    assert {"monthly sums", "24 steps (2 years)", "PAR", "Ljung-Box"} <= set(report.texts["td"])
    assert all(figure["data"] for figure in report.figures)
    links = [own[name] for _, own in report.elements for name in ("src", "href") if name in own]
    assert all(link.startswith("#") for link in links)


def test_names_stay_text():
    report = Report(with_awkward_names())
    tags = [tag for tag, _ in report.elements]
    assert "img" not in tags
    assert tags.count("script") == tags.count("figure") + 2 == len(report.figures) + 2
    assert set(AWKWARD) <= set(report.texts["td"])
    assert report.texts["h1"] == [AWKWARD[2]]
    assert "<script" not in json.dumps(report.figures)


@pytest.mark.parametrize(
    ("values", "groups"),
    [(np.zeros(30), {}), (np.full(30, 7.0), {"Level": "1"}), (np.arange(4.0), {"Ramp": "1-2"})],
)
def test_odd_series_get_a_report(values, groups):
    report = Report(project_on(pd.DataFrame({"y": values}), stage(2, groups)))
    assert {"Components", "Groups", "Forecasts"} <= set(report.texts["h2"])


def test_a_section_that_fails_says_why_and_the_rest_go_on():
    report = Report(project_on(made_up(), forecast=replace(QUICK, horizon=500)), ["Backtest", "Forecasts"])
    assert "Leaderboard" not in report.texts["h3"]
    assert ("p", {"class": "warning"}) in report.elements
    assert "The first 48 of 500 rows. The exported tables have all." in report.texts["p"]


@pytest.mark.parametrize(("unit", "level"), [(1e-12, 0), (1, 0), (1e-3, 1e9)])
def test_forecasts_are_shown_with_enough_digits_in_any_unit(unit, level):
    project = project_on(made_up() * unit + level)
    shown = [float(text.replace(",", "")) for text in Report(project, ["Forecasts"]).texts["td"][-35::3]]
    exact = contents_of(project, ["Forecasts"])["Forecasts"][-1].frame["SSA"]
    assert np.abs(shown - exact).max() < np.ptp(exact) / 20
