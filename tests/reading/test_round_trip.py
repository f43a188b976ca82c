"""Random series, written in random dialects, are read back exactly."""

import random

import numpy as np
import pandas as pd
import pytest

DAYS = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%Y%m%d", "%d-%b-%Y", "%Y/%m/%d", "%Y|%m|%d"]
FORMATS = {
    "h": [f"{day}{clock}" for day in DAYS[:3] for clock in (" %H:%M", " %I:%M:%S %p", "|%H%M UTC")],
    "D": DAYS,
    "B": DAYS,
    "W": DAYS,
    "MS": [*DAYS, "%Y-%m", "%b-%y", "%Y.%m", "%Y%m", "%B %Y", "%Y|%m"],
    "ME": DAYS,
    "QS": DAYS,
    "YS": ["%Y", "%Y-%m-%d"],
}


def written(series, rng):
    style = rng.choice(FORMATS[series.index.freqstr.partition("-")[0]])
    separator = rng.choice([",", ";", "\t", "|", "   "])
    comma, grouped, quote_all = (rng.random() < 0.4 for _ in range(3))
    gap = rng.choice(["NA", "null", "-", "absent row"] + [""] * (separator != "   "))

    def number(value):
        text = gap if np.isnan(value) else f"{value:,.2f}" if grouped else f"{value:.2f}"
        return text.translate(str.maketrans(",.", ".,")) if comma else text

    def line(cells):
        return separator.join(f'"{c}"' if quote_all or separator in c else c for c in cells)

    rows = [[*time.strftime(style).split("|"), number(value)] for time, value in series.items()]
    rows = [row for row in rows if row[-1] != "absent row"][:: rng.choice([1, -1])]
    names = ["date", "hour"] if "UTC" in style else ["year", "month", "day"] if "|" in style else ["período"]
    header = [[*names[: len(rows[0]) - 1], "vazão"]] * (rng.random() < 0.8 or series.index.freqstr == "ME")
    end = rng.choice(["", separator])
    lines = [
        *rng.choice([[], ["Flow at station 12, since 1990", ""], ["# made up", "# 2 lines"]]),
        *(line(row) + end for row in header + rows),
        *rng.choice([[], ["", "Source: an agency (2024)"]]),
    ]
    return rng.choice(["\n", "\r\n", "\r"]).join(lines).encode(rng.choice(["utf-8-sig", "utf-16", "cp1252"]))


@pytest.mark.parametrize("seed", range(100))
def test_round_trip(read, check, seed):
    rng = random.Random(seed)
    step = rng.choice(list(FORMATS))
    count = rng.randint(320, 360) if step == "h" else rng.randint(30, 70)
    index = pd.date_range(f"{rng.randint(1950, 2001)}-{rng.randint(1, 12)}-01", periods=count, freq=step)
    scale = 10 ** rng.randint(0, 7)
    values = np.array([float(f"{rng.gauss(1, 1) * scale:.2f}") for _ in index])
    values[rng.sample(range(1, count - 1), rng.randint(0, 5))] = np.nan
    check(read(written(pd.Series(values, index), rng)), index[0], step, values)
