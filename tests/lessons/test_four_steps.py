import re

import numpy as np
import pytest

from ssa_core import SSAError
from ssa_core.lessons.four_steps import Worked, typed_values
from ssa_core.plots import matrices

RAMP = (1, 2, 3, 4, 5, 6)


def words(frame):
    return re.sub("<[^>]+>", "", frame.partition('class="words">')[2])


def cells(frame, kind=""):
    return re.findall(rf'class="cell {kind}[^>]*>([^<]+)<', frame)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1, 2, 3, 4,", (1, 2, 3, 4)),
        (" 1,2,3,4 ", (1, 2, 3, 4)),
        ("1,2, 3,4", (1, 2, 3, 4)),
        ("1.5 −2 3e2\t4", (1.5, -2, 300, 4)),
        ("1,5; 2; -3,25; 4", (1.5, 2, -3.25, 4)),
        ("1,5 2 3 4", (1.5, 2, 3, 4)),
    ],
)
def test_typed_values(text, values):
    assert typed_values(text) == values


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "You gave 0"),
        ("1 2 3", "4 to 12 numbers"),
        ("1 " * 13, "You gave 13"),
        ("1 2 x 4", '"x" is not a number'),
        ("1 2 nan 4", '"nan" is not'),
        ("1 2 1e200 4", "15 digits"),
    ],
)
def test_bad_values_are_explained(text, message):
    with pytest.raises(SSAError, match=message):
        typed_values(text)


def test_the_worked_example():
    worked = Worked(RAMP, 3)
    assert worked.decomposition.singular_values**2 == pytest.approx([169.29, 0.71, 0], abs=0.005)
    assert worked.reconstruction == pytest.approx([1.538, 2.163, 2.870, 3.827, 4.991, 6.239], abs=0.0005)
    assert words(matrices.recurrence_frames(worked)[0]) == "ỹ7 = 0.6026 × 4.991 + 0.8147 × 6.239 ≈ 8.09"


def test_what_the_lesson_says_to_try():
    both = Worked(RAMP, 3, (1, 2))
    assert both.grouped == pytest.approx(both.trajectory)
    assert words(matrices.recurrence_frames(both)[0]) == "ỹ7 = (−1) × 5 + 2 × 6 ≈ 7"
    assert np.count_nonzero(Worked((1, 2, 4, 8, 16, 32), 3).decomposition.singular_values) == 1


def test_the_matrix_fills_with_the_windows_as_they_were_typed():
    frames = matrices.embedding_frames(Worked((1.5, -2, 3500, 4.125, 5), 3))
    columns = [["1.5", "−2", "3500"], ["−2", "3500", "4.125"], ["3500", "4.125", "5"]]
    assert [cells(frame, "lit") for frame in frames] == columns
    assert [frame.count("cell empty") for frame in frames] == [6, 3, 0]


def test_an_antidiagonal_is_lit_and_averaged():
    frame = matrices.averaging_frames(Worked(RAMP, 3))[2]
    assert cells(frame, "lit") == ["2.95", "3.04", "2.62"]
    assert words(frame).startswith("ỹ3 = (2.953 + 3.036 + 2.621) / 3 ≈ 2.87")


@pytest.mark.parametrize(
    "values", [(3, -1, 4, 1, -5, 9, 2), (0,) * 5, (7,) * 5, (1e-12, 3e-12, 2e-12, 5e-12)]
)
def test_the_pictures_are_the_arithmetic_at_every_window(values):
    close = {"abs": 1e-9 * max(values)}
    for window in range(2, len(values)):
        worked = Worked(values, window)
        assert worked.pictures.sum(axis=0) == pytest.approx(worked.trajectory, **close)
        means = [worked.grouped[::-1].diagonal(time + 1 - window).mean() for time in range(len(values))]
        assert worked.reconstruction == pytest.approx(means, **close)
        coefficients, series = worked.continued(1)
        assert series[-1] == pytest.approx(coefficients @ series[-window:-1], **close)
        for draw in (matrices.svd_frames, matrices.averaging_frames, matrices.recurrence_frames):
            assert not re.search("nan|inf", "".join(draw(worked)))


@pytest.mark.parametrize(("kept", "message"), [((), "Keep at least one"), ((1, 2), "fewer components")])
def test_what_cannot_be_continued_says_so(kept, message):
    with pytest.raises(SSAError, match=message):
        Worked((3, 1, 4, 1, 5), 2, kept).continued(1)
