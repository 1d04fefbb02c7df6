"""Histories as loggers and weather stations lay them out. All the readings are made up."""

from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ignition as ig

START = datetime(2024, 1, 30, 21)
HOURS, CELSIUS = [0, 3, 6, 9], [-5, 20.5, 30, 12]


def table(heading, row, start=START, hours=HOURS, celsius=CELSIUS):
    lines = [heading] if heading else []
    for number, (hour, value) in enumerate(zip(hours, celsius, strict=True), 1):
        moment = start + timedelta(hours=hour)
        unix = moment.replace(tzinfo=UTC).timestamp()
        values = {"n": number, "h": hour, "t": moment, "unix": unix, "ms": 1000 * unix, "serial": unix / 86400 + 25569}
        lines.append(row.format(**values, c=value, f=round(value * 1.8 + 32, 6), flag="FC"[number % 2]))
    return "\n".join(lines) + "\n"


@pytest.fixture
def read(write):
    return lambda text, **options: ig.read_history(write("air.csv", text.replace("|", "\n")), **options)


EPW = "LOCATION,Nowhere,-,-,-,1,45,8,1,250\n" + "COMMENTS,none\n" * 6 + "DATA PERIODS,1,1,Data,Monday,1/1,12/31"
LAYOUTS = {
    "metadata above and below": table("Logger,7\nInterval,180\n\nTime,Temp (°C)", "{t},{c}")
    + "\nMax,30\nEnd of file\n",
    "a row of units": table("TIMESTAMP,RECORD,AirT\nTS,RN,Deg C\n,,Avg", '"{t}",{n},{c}'),
    "a column of units": table("Date/Time,Unit,Value", "{t},F,{f}"),
    "units beside, with no heading": table("", "{t},{f},°F"),
    "a unit in the footer": table("time,T2m", "{t:%Y%m%d:%H%M},{c}") + "\nT2m: air temperature (degree Celsius)\n",
    "quality flags": table("Time,Temp (°C),Flag", "{t},{c},{flag}"),
    "event rows": table("#,Time,Temp (°F),Event", "{n},{t},{f},") + "5,2024-01-31 06:10:00, ,Stopped\n",
    "date parts": table("Year,Month,Day,Hour,Minute,Temp (°C)", "{t:%Y,%m,%d,%H,%M},{c}"),
    "day of year": table("Year,DOY,hhmm,Temp (°C)", "{t:%Y,%j,%H%M},{c}"),
    "fractions of a day": "Year,DOY,Temp (°C)|2024,30.875,-5|2024,31,20.5|2024,31.125,30|2024,31.25,12",
    "a date and hhmm": table("Date,Time,Temp (°C)", "{t:%Y-%m-%d,%H%M},{c}"),
    "days of a test": table("Day,Time,Temp (°C)", "{t:%d,%H:%M},{c}"),
    "PM in a column": table("Date,Time,AM/PM,Temp (°C)", "{t:%Y-%m-%d,%I:%M,%p},{c}"),
    "sunrise is not the time": table("Date,Sunrise,Time,Temp (°C)", "{t:%Y-%m-%d},07:30,{t:%H:%M},{c}"),
    "HR is a humidity": table("Date,Time,Temp (°C),HR (%)", "{t:%Y-%m-%d,%H:%M},{c},4{n}"),
    "24:00": table("Time,Temp (°C)", "{t},{c}").replace("01-31 00:00", "01-30 24:00"),
    "past midnight": table("Time,Temp (°C)", "{t:%H:%M},{c}"),
    "months by name": table("Time,Temp (°C)", "{t:%d %b %Y %H:%M},{c}"),
    "compact": table("Time,Temp (°C)", "{t:%Y%m%d%H},{c}"),
    "Unix": table("timestamp,Temp (°C)", "{unix:.0f},{c}"),
    "Unix in ms": table("timestamp,Temp (°C)", "{ms:.0f},{c}"),
    "spreadsheet days": table("Date,Temp (°C)", "{serial},{c}"),
    "a time by its unit": table("Temps (h);Température (°C)", "{h};{c}"),
    "capitals": "TIME (S),TEMP (C)|0,-5|10800,20.5|21600,30|32400,12",
    "channels that begin late": "time (h),temp (°C),a,b,c|0,-5,,,|3,20.5,1,1,1|6,30,1,1,1|9,12,1,1,1",
    "EnergyPlus": table(EPW, "2024,1,30,1{h},60,?9?9,{c},1.5,80,101325"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_history(layout, read):
    found = read(LAYOUTS[layout])
    assert found.times / 3600 == pytest.approx(HOURS)
    assert found.temperatures - 273.15 == pytest.approx(CELSIUS)


@pytest.mark.parametrize(
    ("heading", "times", "minutes", "code"),
    [
        ("Time", "2024-10-27 02:00|2024-10-27 02:30|2024-10-27 02:00|2024-10-27 02:30", 30, "clock-change"),
        ("Time", "2024-03-31 01:00|2024-03-31 01:30|2024-03-31 03:00|2024-03-31 03:30", 30, "clock-change"),
        ("Time", "2024-03-31T01:00+01:00|2024-03-31T03:00+02:00|2024-03-31T02:00Z", 60, None),
        ("Time", "1988-01-31 23:00|1988-01-31 24:00|1996-02-01 01:00|1996-02-01 02:00", 60, "typical-year"),
        ("Date (MM/DD/YYYY)", "01/02/2024|01/03/2024|01/04/2024", 1440, None),
        ("Date,Temp|dd/mm/yy", "01/02/24|02/02/24|03/02/24", 1440, None),
        ("Time,Temp|mm:ss", "00:00|05:00|10:00", 5, None),
        ("Time (min)", "00:00|05:00|10:00", 5, None),
        ("Time (mm:ss)", "50:00|55:00|1:00:00", 5, None),
        ("Time", "00:00.0|05:00.0|10:00.0", 5, None),
        ("Time", "20:00|08:00|20:00", 720, "midnight-passed"),
    ],
)
def test_clocks_run_steadily(heading, times, minutes, code, read):
    found = read(f"{heading},°C|" + times.replace("|", ",20|") + ",20")
    assert found.times / 60 == pytest.approx([minutes * step for step in range(times.count("|") + 1)])
    assert found.warning_codes == ([code] if code else [])


@pytest.mark.parametrize("code", ["-999", "-9999.0", "999.9", "-99.9", "6999", "3276.7", "9.9E+37"])
def test_a_code_for_a_missing_reading_is_skipped(code, read):
    found = read(f"time (h),temp (°C)|0,20|1,{code}|2,22")
    assert (found.times.tolist(), found.warning_codes) == ([0, 7200], ["missing-value-codes"])


def test_a_fire_may_reach_a_code(read):
    assert read("time (min),temp (°C)|0,950|1,999|2,1020").temperatures[1] == pytest.approx(1272.15)


def test_a_lone_spike_is_kept_and_warned_of(read):
    found = read(table("time (h),temp (°C)", "{h},{c}", hours=range(13), celsius=[20] * 6 + [85] + [20] * 6))
    assert (found.temperatures.max(), found.warning_codes) == (pytest.approx(358.15), ["temperature-jump"])


def test_two_readings_at_one_time_are_a_step(read):
    found = read("time (h),temp (°C),phase|0,20,store|5,20,store|5,80,oven|9,80,oven")
    assert found.times / 3600 == pytest.approx([0, 5, 5, 9], abs=1e-4)


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("Time,Temp,Flag", "{t},{c},{flag}"),
        ("Time,Temp,Unit QC", "{t},{c},F"),
        ("Time,Temp,", "{t},{c},F"),
        ("", "{t},{c},{flag}"),
        ("Time,Temperature of store", "{t},{c}"),
        ("Time,Type K", "{t},{c}"),
    ],
)
def test_a_letter_that_is_no_unit_leaves_the_unit_open(heading, row, read):
    with pytest.raises(ig.InputError, match="`temperature_unit`"):
        read(table(heading, row))
    assert read(table(heading, row), temperature_unit="°C").temperatures - 273.15 == pytest.approx(CELSIUS)


@pytest.mark.parametrize(
    ("text", "option", "choice", "hours"),
    [
        ("time (h),Room (°C),Oven (°C)|0,20,150|1,21,150", "temperature_column", "Oven", 1),
        ("time (h),Room (°C),T1|0,20,150|1,21,150", "temperature_column", "Room", 1),
        ("Date,Min (°C),Max (°C)|2024-01-01,2,12|2024-01-02,3,14", "temperature_column", "Max", 24),
        ("Elapsed,Temp (°C)|00:00,20|30:00,25", "time_unit", "min", 0.5),
        ("Elapsed,Temp (°C)|00:00,20|30:00,25", "time_unit", "h", 30),
        ("Date,Temp (°C)|01/02/2024,5|02/02/2024,6", "date_order", "mdy", 31 * 24),
    ],
)
def test_one_option_settles_a_doubt(text, option, choice, hours, read):
    with pytest.raises(ig.InputError, match=option):
        read(text)
    assert read(text, **{option: choice}).times[-1] == 3600 * hours


def test_a_named_time_of_day_keeps_its_date(read):
    found = read("Date,Time,Temp (°C)|2024-01-01,08:00,20|2024-01-03,09:00,21", time_column="Time")
    assert found.times[-1] == 49 * 3600


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time (h),Oven A,Oven B,Oven C|0,40,50,60|1,41,51,61", '"Oven A" or "Oven B" or "Oven C"'),
        ("time (h),Temp (0.1 °C)|0,205|1,210", "scaled"),
        ("time (h),Temp °C x10|0,205|1,210", "scaled"),
        ("time (h),ΔT (°C)|0,0|1,10", "no column holds the temperatures"),
        ("Step,Hold time (h),Temp (°C)|1,2,20|2,4,60|3,8,80", "no column holds the times"),
        ("time (h),Sensor,Temp (°C)|0,A,20|0.1,B,80|1,A,21|1.1,B,81", "several sensors"),
        ("time (h),Where,Temp (°C)|0,in,20|0,out,80|1,in,21|1,out,81", "several sensors"),
        ("time (h),Value,Unit|0,20,°C|1,45,%RH|2,21,°C", 'row 3: "%RH"'),
        ("Date,Temp (°C)|2024-01-13,2|2024-01-13,9|2024-01-13,4|2024-01-14,3", "row 2: 3 readings share"),
        ("Day,Time,Temp (°C)|Mon,08:00,20|Tue,09:00,25", '"Day" seems to give the day'),
        ("15/01,08:00,20 °C|16/01,09:00,25 °C", "column 1 seems to give the day"),
        ("time (h),temp (°C)|0,20,5|1,21,5", "more numbers in a row than headings"),
        ("time (h),temp (°C)|0,(5.5)|1,20|2,21", "row 2"),
        ("Time,Temp (°C)|2024-01-01 00:00,20|2024-01-01 01:00,21|2024-01-01 2h00,91", "row 4"),
        ("time (h),temp (°C)|0,20|1,21|time (h),temp (°F)|2,170", "row 4: a second table"),
        ("Mean,25,10|Total,4,5", "no row holds a time and a reading"),
    ],
)
def test_what_could_be_misread_is_refused(text, message, read):
    with pytest.raises(ig.InputError, match=message):
        read(text)


@pytest.mark.parametrize(("heading", "encoding"), [("日時,温度(℃)", "shift-jis"), ("Время,Температура (°С)", "cp1251")])
def test_japanese_and_russian_files(heading, encoding, write):
    found = ig.read_history(write("air.csv", table(heading, "{t},{c}"), encoding))
    assert found.temperatures - 273.15 == pytest.approx(CELSIUS)
    assert heading.split(",")[0] in found.reading


def test_a_history_past_the_limit_of_rows_is_refused(read):
    with pytest.raises(ig.InputError, match="1,000,000"):
        read("0,1\n" * 2_000_002)


@given(
    start=st.datetimes(datetime(1990, 1, 1), datetime(2035, 1, 1)).map(lambda t: t.replace(second=0, microsecond=0)),
    step=st.sampled_from([0.25, 1, 6, 24]),
    celsius=st.lists(st.integers(-400, 900).map(lambda tenths: tenths / 10), min_size=3, max_size=30),
    time=st.sampled_from(
        [
            ("Time", "{t:%Y-%m-%dT%H:%M:%SZ}"),
            ("Time", "{t:%d/%m/%Y %H:%M}"),
            ("Time", "{t:%m/%d/%y %I:%M %p}"),
            ("Date,Time", "{t:%d-%b-%Y,%H:%M}"),
            ("Year,Month,Day,Hour,Minute", "{t:%Y,%m,%d,%H,%M}"),
            ("Timestamp", "{unix:.0f}"),
            ("Elapsed (h)", "{h}"),
        ]
    ),
    heat=st.sampled_from([("Temp (°C)", "{c}"), ("Air temp [degF]", "{f}"), ("Value,Unit", "{f},F")]),
    extras=st.sets(st.sampled_from([("Record", "{n}"), ("RH (%)", "4{n}"), ("QC", "{flag}"), ("Battery (V)", "3.6")])),
    title=st.sampled_from(["", "Simulated logger\nSerial,1234\n\n"]),
    delimiter=st.sampled_from(",;\t"),
    data=st.data(),
)
def test_any_layout_gives_the_clean_history_or_a_clear_error(
    tmp_path_factory, start, step, celsius, time, heat, extras, title, delimiter, data
):
    columns = dict(data.draw(st.permutations([time, heat, *sorted(extras)])))
    hours = [step * index for index in range(len(celsius))]
    text = table(title + ",".join(columns), ",".join(columns.values()), start, hours, celsius)
    (path := tmp_path_factory.getbasetemp() / "air.csv").write_text(text.replace(",", delimiter), "utf-8")
    try:
        found = ig.read_history(path)
    except ig.InputError as error:
        refusal = str(error)
    else:
        refusal = None
        assert found.times / 3600 == pytest.approx(hours)
        assert found.temperatures - 273.15 == pytest.approx(celsius, abs=1e-9)
    assert refusal is None or "air.csv" in refusal
