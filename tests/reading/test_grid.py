import numpy as np
import pandas as pd
import pytest

from ssa_core import SSAError


def table(times):
    return "time,x\n" + "".join(f"{time},{number}\n" for number, time in enumerate(times))


@pytest.mark.parametrize(
    "step", ["s", "10min", "h", "D", "B", "W-FRI", "2W", "MS", "ME", "2MS", "QS", "QE", "YS"]
)
def test_absent_rows_are_gaps(read, check, step):
    index = pd.date_range("1990-01-01", periods=30, freq=step)
    values = np.arange(30.0)
    values[[1, 7, 8, 20]] = np.nan
    check(read(pd.Series(values, index).dropna().to_csv()), index[0], step, values)


def test_weekends_without_values_leave_business_days(read, check):
    text = pd.Series(range(30), pd.bdate_range("2020-01-01", periods=30)).asfreq("D").to_csv()
    check(read(text), "2020-01-01", "B", range(30))


def test_a_column_that_is_read_once_a_day(read, check):
    days = pd.date_range("2020-01-01", periods=20).date
    text = "".join(f"{day},0000,,{n}.5\n{day},1200,{n},\n" for n, day in enumerate(days))
    check(read("date,hour,rain,heat\n" + text, column="rain"), "2020-01-01 12:00", "D", range(20))


def test_a_wandering_clock(read, check):
    times = pd.date_range("2020-01-01", periods=8, freq="10min") + pd.to_timedelta(
        [2, -3, 0, 5, 1, -1, 7, 4], "s"
    )
    check(read(table(times)), "2020-01-01", "10min", range(8))


def test_one_reading_a_day_at_any_hour(read, check):
    times = ["2020-01-01 07:00", "2020-01-02 09:30", "2020-01-03 06:10", "2020-01-04 08:00"]
    check(read(table(times)), "2020-01-01", "D", range(4))


def test_duplicates_are_a_choice(read, check):
    text = table(["2020-01", "2020-02", "2020-02", "2020-03"])
    with pytest.raises(SSAError, match=r"Row 3 and row 4 .*2020-02-01.*duplicates"):
        read(text)
    for how, value in {"mean": 1.5, "sum": 3, "first": 1, "last": 2}.items():
        check(read(text, duplicates=how), "2020-01", "MS", [0, value, 3])


def test_a_row_written_twice_counts_once(read, check):
    check(read("t,x\n2020-01,1\n2020-02,2\n2020-02,2\n2020-03,3\n"), "2020-01", "MS", [1, 2, 3])


def test_the_hour_repeated_when_clocks_go_back(read, check):
    times = pd.date_range("2020-11-01", periods=5, freq="h", tz="America/New_York").tz_localize(None)
    check(read(table(times)), "2020-11-01", "h", [0, 1.5, 3, 4])


@pytest.mark.parametrize(("step", "stray"), [("h", "2020-01-01 03:20"), ("MS", "2020-04-11")])
def test_irregular_times_are_a_choice(read, check, step, stray):
    text = table([*pd.date_range("2020-01-01", periods=8, freq=step), stray])
    with pytest.raises(SSAError, match=f"Row 10 .*{stray}.*irregular"):
        read(text)
    check(read(text, irregular="drop"), "2020-01-01", step, range(8))
    check(read(text, irregular="keep"), "2020-01-01", step, [0, 1, 2, 5.5, 4, 5, 6, 7])


def test_the_step_can_be_set(read, check):
    text = table(pd.bdate_range("2020-01-02", periods=8).date)
    check(read(text, step="D"), "2020-01-02", "D", [0, 1, None, None, 2, 3, 4, 5, 6, None, None, 7])
    check(read(text, step="YS", irregular="keep"), "2020", "YS", [3.5])
    with pytest.raises(SSAError, match="step must be"):
        read(text, step="often")


@pytest.mark.parametrize(("step", "year"), [("min", "2920"), ("h", "2002"), ("MS", "2031")])
def test_a_mistyped_year_does_not_stretch_the_grid(read, step, year):
    times = [str(time) for time in pd.date_range("2020-01-01", periods=100, freq=step)]
    times[5] = year + times[5][4:]
    with pytest.raises(SSAError, match=f"Row 7 .*{year}.*mistyped"):
        read(table(times))
    series = read(table(times), irregular="drop")
    assert (len(series), series.isna().sum()) == (100, 1)


def test_too_many_rows(read):
    with pytest.raises(SSAError, match="2,100,000 rows, and the limit is 2,000,000"):
        read("1\n" * 2_100_000)


def test_too_many_points(read):
    times = [*pd.date_range("2000", periods=9, freq="s"), *pd.date_range("2020", periods=9, freq="s")]
    with pytest.raises(SSAError, match="limit is 2,000,000"):
        read(table(times))
