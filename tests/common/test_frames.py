"""A pandas or Polars data frame is read by the same rules as a file. All the data are made up."""

from datetime import datetime, timedelta

import numpy as np
import pytest

import ignition as ig

SHOTS = {"Current (A)": [1.0, 2.0, 3.0], "Tested": [10, 10, 10], "Fired": [1, 5, 9]}


@pytest.fixture(params=["pandas", "polars"])
def frame(request):
    return pytest.importorskip(request.param).DataFrame


def test_fit(frame):
    found = ig.fit(frame(SHOTS), p=(), calibrate=False).fits[0]
    assert (found.mu, found.sigma) == pytest.approx((2, 1 / 1.281552), rel=1e-5)  # 10 % and 90 % lie 1 A away


def test_qualify(frame):
    def status(shots):
        fired = frame({"Current (A)": [1.2], "Tested": [shots], "Fired": [shots]})
        return ig.qualify(fired, all_fire="1200 mA", reliability=0.9, confidence=0.95).verdict

    assert (status(29), status(28)) == ("met", "not-shown")  # 0.9²⁹ < 0.05 < 0.9²⁸


def test_compare(frame):
    stiffer = SHOTS | {"Current (A)": [2.0, 3.0, 4.0]}
    found = ig.compare(frame(SHOTS), frame(stiffer))
    assert [lot.mu for lot in found.groups] == pytest.approx([2, 3], rel=1e-5)


def test_fit_oven(frame):
    found = ig.fit_oven(frame({"Side (cm)": [5, 10], "Critical temperature (K)": [450, 420]}), "cube")
    # E = R ln[(450/5)² / (420/10)²] / (1/420 − 1/450)
    assert found.activation_energy == pytest.approx(8.314463 * 1.524280 * 6300, rel=1e-5)


@pytest.mark.parametrize("start", [datetime(2024, 2, 1), timedelta(0)])
def test_read_history(start, frame):
    times = [start + timedelta(seconds=seconds) for seconds in (0, 0.25, 60, 90_000)]
    found = ig.read_history(frame({"time": times, "temp (°C)": [20.0, 21.0, None, 23.0]}))
    assert found.times == pytest.approx([0, 0.25, 90_000], abs=1e-4)
    assert found.temperatures == pytest.approx([293.15, 294.15, 296.15])


def test_a_pandas_index_of_times_is_a_column():
    pandas = pytest.importorskip("pandas")
    times = pandas.date_range("2024-03-31", periods=4, freq="h", tz="Europe/Paris")
    found = ig.read_history(pandas.DataFrame({"temp (°C)": [1, 2, 3, 4]}, index=times))
    assert found.times.tolist() == [0, 3600, 7200, 10_800]


def test_a_null_is_a_blank_cell(frame):
    tally = ig.read_log(frame({"Height": [20, 30], "Go": [None, 2.0], "No go": [4.0, 1.0]})).shots
    assert tally.counts.tolist() == [4, 2, 1]
    with pytest.raises(ig.InputError, match="could be a no-go"):
        ig.read_log(frame({"Height": [20, 30, 25, 35], "Fired": [None, 1.0, None, 1.0]}))


def test_a_32_bit_level_is_the_one_that_was_typed(frame):
    shots = frame({"Current (A)": np.float32([0.7, 1.2]), "Fired": [0, 1]})
    assert ig.read_log(shots).shots.levels.tolist() == [0.7, 1.2]


def test_a_pandas_index_of_periods_is_a_column():
    pandas = pytest.importorskip("pandas")
    days = pandas.period_range("2024-02-28", periods=3, freq="D")
    assert ig.read_history(pandas.DataFrame({"temp (°C)": [1, 2, 3]}, index=days)).times[-1] == 2 * 86_400


def test_a_number_beside_a_typed_decimal_comma_has_no_thousands():
    pandas = pytest.importorskip("pandas")
    shots = pandas.DataFrame({"Current (A)": [1.125, "2,5"], "Fired": [0, 1]})
    assert ig.read_log(shots).shots.levels.tolist() == [1.125, 2.5]


def test_a_weekday_does_not_turn_a_date_around(frame):
    days = frame({"time": ["Mon 2024-03-04", "Tue 2024-03-05"], "temp (°C)": [1, 2]})
    assert ig.read_history(days).times[-1] == ig.read_history(days, date_order="dmy").times[-1] == 86_400
