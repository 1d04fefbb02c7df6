"""Units that could be two units, or that no scale and offset can convert."""

import known
import pytest

import ignition as ig
from ignition.common.units.conversion import ambiguity, decibels, unit_in
from ignition.common.units.measures import LENGTH, PULSE, REACTION_HEAT, VOLUME
from ignition.gonogo.logs.typed import level_in, spread_in

DOUBTFUL = {
    "MA": "A", "Ma": "A", "MJ": "J", "MW": "W", "MV": "V", "MM": "m", "MS": "s", "MN": "N", "MW/g": "W/kg",
    "MJ/g": "J/kg", "MJ/cm2": "J/m^2", "gr": "g", "GR": "g", "Mil": "m", "MOHM": "ohm", "dBu": "W",
}  # fmt: skip


@pytest.mark.parametrize(("name", "other"), DOUBTFUL.items())
def test_a_doubtful_unit_is_converted_neither_way(name, other):
    assert ambiguity(name)
    assert unit_in(name, other) is None
    assert unit_in(other, name) is None


def test_a_case_keeps_the_capitals_that_can_mean_only_one_thing():
    assert REACTION_HEAT.read("2.1 MJ/kg")[0] == pytest.approx(2.1e6)
    assert REACTION_HEAT.read("2.1 MJ kg-1")[0] == pytest.approx(2.1e6)
    assert LENGTH.read("5 MM")[0] == pytest.approx(0.005)
    assert PULSE.read("2 MS")[0] == pytest.approx(0.002)
    with pytest.raises(ig.InputError, match="could be milli"):
        VOLUME.read("2 ML")
    assert level_in("2 MPa", "kPa") == 2000
    assert level_in("2 megawatt", "kW") == 2000


@pytest.mark.parametrize(("name", "level"), [("capitals.csv", "0.4 A"), ("capitals-energy.csv", "15 mJ")])
def test_a_requirement_is_not_put_in_a_log_s_doubtful_unit(name, level):
    with pytest.raises(ig.InputError, match="could be a milli"):
        ig.qualify(known.FAULTS / name, no_fire=level)


def test_a_log_in_capitals_takes_a_plain_requirement(cli):
    assert "FAILED" in cli("qualify", known.FAULTS / "capitals.csv", "--no-fire", 400).out


@pytest.mark.parametrize("rows", ["Level,Result\n300 MA,0\n1 A,1\n2 A,1", "Level,Unit,Result\n3,MM,0\n4,MM,0\n1,cm,1"])
def test_cells_in_a_doubtful_unit_are_not_mixed_with_others(rows, write):
    with pytest.raises(ig.InputError, match="could be"):
        ig.read_log(write("log.csv", rows))


@pytest.mark.parametrize(("one", "other", "words"), [("A", "MA", "milliampere"), ("W", "dBm", "logarithmic")])
def test_logs_are_not_compared_across_such_units(one, other, words, write):
    logs = [write(f"{unit}.csv", f"Level ({unit}),Tested,Fired\n1,9,2\n2,9,7") for unit in (one, other)]
    for ordered in (logs, logs[::-1]):
        with pytest.raises(ig.InputError, match=words):
            ig.compare(*ordered)


def test_no_test_starts_in_a_doubtful_unit_but_an_old_one_goes_on(cli, tmp_path):
    new = ("test", "new", "log.csv", "--design", "bruceton", "--start", 100, "--step", 10, "--unit")
    assert "milliampere" in cli(*new, "MA").err
    assert cli(*new, "mA").code == 0
    (log := tmp_path / "log.csv").write_text(log.read_text().replace("mA", "MA"))
    assert "test at 90 MA" in cli("test", "record", log, "go").out


@pytest.mark.parametrize(
    ("typed", "unit", "level"),
    [("30 dBm", "W", 1), ("0 dBW", "mW", 1000), ("100 mW", "dBm", 20), ("3 dBW", "dBm", 33), ("20 dBV", "V", 10)],
)
def test_a_level_in_decibels_is_converted_by_its_definition(typed, unit, level):
    assert level_in(typed, unit) == pytest.approx(level, rel=1e-12)


def test_thirty_dbm_is_a_watt(cli):
    assert "FAILED" in cli("qualify", known.FAULTS / "radio-power.csv", "--no-fire", "30 dBm").out


@pytest.mark.parametrize(
    ("typed", "unit"), [("0 W", "dBm"), ("3 dB", "dBm"), ("3 dB", "ppm"), ("3 dBm", "A"), ("60 rpm", "Hz")]
)
def test_a_level_with_no_sure_value_is_refused(typed, unit):
    with pytest.raises(ig.InputError):
        level_in(typed, unit)


def test_margins_and_spreads():
    assert decibels(27, 30, "dBm") == -3
    assert decibels(-10, -16, "dBm") == 6
    assert decibels(10, 1, "MA") == pytest.approx(20)
    assert spread_in("2 dB", "dBm", log=False) == 2
    assert spread_in("9 °F", "°C", log=False) == pytest.approx(5)
    for spread, unit in (("0.1 W", "dBm"), ("2 dBm", "W")):
        with pytest.raises(ig.InputError, match="no one size"):
            spread_in(spread, unit, log=False)
