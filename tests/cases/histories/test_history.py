import pytest

import ignition as ig


@pytest.mark.parametrize(
    "text",
    [
        "time (h),temperature (°C)\n0,-5\n12,20.5\n36,30\n",
        "Temperatur [°C];Zeit [min]\n-5;60\n20,5;780\n30;2220\n",
        "Time,Temp (°C)\n24/03/01 12:00,-5\n24/03/02 00:00,20.5\n24/03/03 00:00,30\n",
        "Time (mm:ss),Temp (°C)\n0:00,-5\n720:00,20.5\n2160:00,30\n",
        "TIME (H),TEMP (C)\n0,-5\n12,20.5\n36,30\n",
        "hours,air (K)\n0,268.15\n12,293.65\n36,303.15\n",
        "Timestamp,Temp °C,RH %\n2024-03-30 12:00,-5,40\n2024-03-31 00:00,20.5,41\n2024-04-01 00:00,30,42\n",
        "Date,Time,Temp (°C)\n30/03/2024,12:00,-5\n31/03/2024,00:00,20.5\n01/04/2024,00:00,30\n",
        "Time,Temp (°C)\n4/1/2024 12:00 AM,30\n3/31/2024 12:00 AM,20.5\n3/30/2024 12:00 PM,-5\n",
    ],
)
def test_history_forms(text, write):
    found = ig.read_history(write("air.csv", text))
    assert found.times / 3600 == pytest.approx([0, 12, 36])
    assert found.temperatures == pytest.approx([268.15, 293.65, 303.15])


@pytest.mark.parametrize("date", ["{:02}/01/2026", "01/{:02}/2026"])
def test_a_loggers_even_readings_settle_the_order_of_its_dates(date, write):
    rows = "".join(f"{date.format(day)} {hour}:00,20\n" for day in range(2, 10) for hour in range(24))
    found = ig.read_history(write("air.csv", f"Time,Temp (°C)\n{rows}"))
    assert (found.times[-1], found.warnings) == (191 * 3600, ())


def test_a_long_gap_in_a_log_is_warned_of(write):
    rows = "".join(f"{hour},30\n" for hour in [*range(48), *range(900, 960)])
    assert (
        ig.read_history(write("air.csv", f"time (h),temp (°C)\n{rows}")).warnings[0].endswith("could have been): 50.")
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Date,Temp (°C)\n01/02/2024,5\n02/02/2024,6\n03/02/2024,6\n", "day first or the month first"),
        ("Date,Temp (°C)\n01/02/2024,5\n02/02/2024,6\n", "day first or the month first"),
        ("time (h),temp (°C)\n0,5\n2,6\n1,7\n", "row 4"),
        ("time,temp (°C)\n0,5\n2,6\n", "time_unit"),
    ],
)
def test_a_doubtful_history_is_refused(text, message, write):
    with pytest.raises(ig.InputError, match=message):
        ig.read_history(write("air.csv", text))
