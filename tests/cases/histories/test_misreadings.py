"""Histories that a careless reader takes as cooler, shorter or longer than they are. All are made up."""

import pytest
from known import FAULTS

import ignition as ig
from ignition.common.errors import AmbiguousInputError


@pytest.fixture
def read(write):
    return lambda text, **options: ig.read_history(write("air.csv", text.replace("|", "\n")), **options)


def log(celsius):
    return "time (h),temp (°C)|" + "|".join(f"{hour},{value}" for hour, value in enumerate(celsius))


@pytest.mark.parametrize(("name", "hotter"), [("set-point.csv", "Actual"), ("daily-minimum.csv", "Tmax")])
def test_the_hotter_column_is_offered_first(name, hotter):
    with pytest.raises(AmbiguousInputError) as doubt:
        ig.read_history(FAULTS / name)
    assert (doubt.value.option, doubt.value.choices[0]) == ("temperature_column", hotter)


def test_the_measured_column_runs_the_drum_away(cli, write):
    write("air.csv", (FAULTS / "set-point.csv").read_bytes())
    asked = (
        '[transient]\ninitial = "20 °C"\nhistory = "air.csv"\ntemperature_column = "Actual"\ntemperature_unit = "°C"\n'
    )
    case = write("drum.toml", (FAULTS / "drum.toml").read_text(encoding="utf-8") + asked)
    assert ig.assess(case).transient.time_to_runaway / 86_400 == pytest.approx(3.2, abs=0.05)


SETTINGS = "Set temp|Setpoint|SetTemp|SP|Temp SP|TSET|T_set|SV|Target|Programme|Prog. temp|High limit|Alarm|Sollwert"
MINIMA = "Tmin|TMIN|MinTemp|Temp. min.|T2M_MIN|Minimum|Low|Daily low|TN|最低气温"


@pytest.mark.parametrize("heading", f"{SETTINGS}|Consigne|设定温度|{MINIMA}".split("|"))
def test_a_setting_or_a_minimum_is_taken_only_when_named(heading, read):
    text = f"time (h),{heading} (°C)|0,20|24,22"
    with pytest.raises(AmbiguousInputError, match="temperature_column"):
        read(text)
    assert read(text, temperature_column="2").temperatures == pytest.approx([293.15, 295.15])


@pytest.mark.parametrize(
    "headings",
    ["Tmean (°C),Tmax", "Temp (°C),Max", "Avg (°C),High", "Wanted (°C),Measured", "Oven (°C),PV", "Temp (°C) min,x"],
)
def test_a_unit_on_the_cooler_column_does_not_choose_it(headings, read):
    with pytest.raises(AmbiguousInputError, match="temperature_column"):
        read(f"time (h),{headings}|0,20,30|24,22,45")


@pytest.mark.parametrize(
    "headings", ["Temp (°C),Setpoint (°C)", "Temp (°C),RH max", "Tmax (°C),Tmin", "Temp 10 min avg (°C),Count"]
)
def test_a_plain_temperature_needs_no_question(headings, read):
    assert read(f"time (h),{headings}|0,20,10|24,22,15").temperatures == pytest.approx([293.15, 295.15])


def test_a_dropped_cell_is_refused_and_an_empty_one_skipped(read):
    with pytest.raises(ig.InputError, match=r'row 7: .*"44" may not belong'):
        ig.read_history(FAULTS / "dropped-temperature.csv")
    text = (FAULTS / "dropped-temperature.csv").read_text(encoding="utf-8")
    mended = read(text.replace("300;", "300;;").replace("360;", "360;;"))
    assert mended.temperatures.mean() - 273.15 == pytest.approx(22.131, abs=5e-4)


@pytest.mark.parametrize(
    "text",
    [
        "time (h),temp (°C),RH (%)|0,21,40|1,41|2,22,42|3,22,42",
        "time (h),temp (°C),RH (%)|0,21,40|1,41|2,42|3,42|4,43|5,22,42",
        "time (h),temp (°C),RH (%),State|0,21,40,on|1,41,on|2,22,42,on|3,22,42,on",
        "time (h),temp (°C),RH (%),|0,21,40,|1,41,|2,22,42,|3,22,42,",
        "hours temp_C RH|0 21 40|1 41|2 22 42|3 22 42",
    ],
)
def test_other_dropped_cells(text, read):
    with pytest.raises(ig.InputError, match=r'row 3: .*"41" may not belong'):
        read(text)


def test_a_row_that_only_ends_early_is_kept(read):
    found = read("time (h),temp (°C),RH (%),Battery (V)|0,21,40,3.3|1,45,41|2,22,42,3.3")
    assert found.temperatures - 273.15 == pytest.approx([21, 45, 22])


def test_a_start_up_value_that_comes_first():
    assert ig.read_history(FAULTS / "power-on-85-first.csv").warnings[0].endswith("start-up value: 2.")


@pytest.mark.parametrize(
    ("celsius", "rows"),
    [
        ([21, 85, 85, 22, 23], "3, 4"),
        ([21, 22, 23, 85], "5"),
        ([85, 61, 62, 85, 63], "2, 5"),
        ([-40, *range(20, 32)], "2"),
        ([*range(20, 26), 70, 70, *range(26, 32)], "8, 9"),
    ],
)
def test_a_sensors_faults_are_warned_of_wherever_they_come(celsius, rows, read):
    found = read(log(celsius))
    assert found.warning_codes == ["temperature-jump"]
    assert found.warnings[0].endswith(f": {rows}.")


@pytest.mark.parametrize("celsius", [range(79, 92), [20, 85, 85], [20] * 6 + [60] * 6])
def test_a_ramp_or_a_step_is_no_fault(celsius, read):
    assert not read(log(celsius)).warnings


@pytest.mark.parametrize("options", [{}, {"time_column": "MST"}])
def test_hhmm_under_the_name_of_a_zone(options):
    assert ig.read_history(FAULTS / "hhmm.csv", **options).times[-1] == pytest.approx(23.5 * 3600)


@pytest.mark.parametrize("minutes", [10, 30, 60])
@pytest.mark.parametrize(
    ("headings", "day"),
    [
        ("Year,DOY,Time", "2026,20{},"),
        ("Year,Month,Day,LST", "2026,7,1{},"),
        ("Date,Time", "2026-07-1{},"),
        ("Date,Time (hhmm)", "2026-07-1{},"),
        ("Date,Time (UTC)", "2026-07-1{},"),
        ("hhmm", ""),
        ("Time", ""),
    ],
)
def test_hhmm_without_its_zeros(headings, day, minutes, read):
    times = range(0, 2880, minutes)
    rows = (f"{day.format(time // 1440)}{time % 1440 // 60 * 100 + time % 60},20" for time in times)
    assert read(f"{headings},Temp (°C)|" + "|".join(rows)).times / 60 == pytest.approx(list(times))


def test_hhmm_is_not_minutes_even_if_the_user_says_so(read):
    rows = "|".join(f"{time // 60 * 100 + time % 60},20" for time in range(0, 600, 30))
    with pytest.raises(ig.InputError, match="Leave `time_unit` out"):
        read(f"Time,Temp (°C)|{rows}", time_unit="min")


def test_counting_in_hundreds_is_not_hhmm(read):
    rows = "|".join(f"{time},20" for time in range(0, 2400, 100))
    assert read(f"Time,Temp (°C)|{rows}", time_unit="s").times[-1] == 2300


def test_a_weather_file_without_its_leap_day():
    assert ig.read_history(FAULTS / "leap-no-29.epw").times / 3600 == pytest.approx(range(72))


@pytest.mark.parametrize("minutes", [[0], [60], [15, 30, 45, 60], [0, 30]])
@pytest.mark.parametrize(
    "days", [("1996,2,28", "1996,2,29", "1996,3,1"), ("1996,2,28", "1985,3,1"), ("2020,12,31", "2021,1,1")]
)
def test_a_weather_file_runs_steadily(days, minutes, read):
    head = "LOCATION,Nowhere|" + "COMMENTS,none|" * 6 + f"DATA PERIODS,1,{len(minutes)},Data,Monday,1/1,12/31|"
    rows = [f"{day},{hour},{minute},?,20,3,70" for day in days for hour in range(1, 25) for minute in minutes]
    assert read(head + "|".join(rows)).times / 3600 * len(minutes) == pytest.approx(range(len(rows)))


def dated(dates):
    return "Date,Temp (°C)|" + "|".join(f"{date},20" for date in dates.split(","))


@pytest.mark.parametrize("dates", ["Jul-21,Jul-22,Jul-23", "21-Jul,22-Jul", "Jul 21,Jul 22", "Feb-27,Feb-28,Feb-29"])
def test_a_number_beside_a_month_may_be_a_day_or_a_year(dates, read):
    with pytest.raises(AmbiguousInputError, match="date_order"):
        read(dated(dates))


@pytest.mark.parametrize(
    ("dates", "order", "days"),
    [
        ("Jul-21,Jul-22", "my", [0, 365]),
        ("Jul-21,Jul-22", "mdy", [0, 1]),
        ("Nov-23,Dec-23,Jan-24,Feb-24,Mar-24", None, [0, 30, 61, 92, 121]),
        ("Jul-30,Jul-31,Aug-01", None, [0, 1, 2]),
        ("Jul-21 06:00,Jul-22 18:00", None, [0, 1.5]),
    ],
)
def test_months_and_days(dates, order, days, read):
    assert read(dated(dates), date_order=order).times / 86_400 == pytest.approx(days)


def test_kelvins_that_look_like_celsius_must_be_confirmed(read):
    text = "time (h),temp (K)|0,25|24,45"
    with pytest.raises(AmbiguousInputError, match=r'row 2: "25" is read in K'):
        read(text)
    assert read(text, temperature_unit="K").warning_codes == ["unusual-value"]
