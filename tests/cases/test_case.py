import tomllib

import known
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ignition as ig
from ignition.common.units import measures as units
from ignition.common.units.measures import Measure

CONDUCTIVITY = Measure("conductivity", "W/(m K)", "1 W/(m K)")


@pytest.mark.parametrize(
    ("measure", "text", "expected"),
    [
        *[
            (units.TEMPERATURE, text, 298.15)
            for text in ("25 °C", "25°C", "25 degC", "25 ℃", "25 C", "25 ºC", "77 °F", "２５ °C")
        ],
        (units.TEMPERATURE, "−20 °C", 253.15),
        (units.TEMPERATURE_SPREAD, "5 °C", 5),
        (units.TEMPERATURE_SPREAD, "9 °F", 5),
        *[(units.CURRENT, text, 1e-4) for text in ("100 µA", "100 μA", "100uA", "0.1\u00a0mA")],
        *[(Measure("resistance", "ohm", ""), text, 4) for text in ("4 Ω", "4 \u2126", "4 Ohm", "4000 mΩ", "4 ohms")],
        *[
            (CONDUCTIVITY, f"0.4 {unit}", 0.4)
            for unit in ("W/(m·K)", "W/m/K", "W m⁻¹ K⁻¹", "W/(m °C)", "W m-1 K-1", "W/m·K", "W/mK")
        ],
        *[(Measure("density", "kg/m^3", ""), text, 1790) for text in ("1.79 g/cm³", "1790 kg/m3", "1790 kg/m**3")],
        *[(Measure("rate", "1/s", ""), text, 1e15) for text in ("1e15 1/s", "1e15/s", "1E+15 s^-1", "6e16 1/min")],
        (units.ACTIVATION_ENERGY, "10 kcal/mol", 41840),
        (units.LENGTH, "2 in", 0.0508),
        (units.LENGTH, "2 CM", 0.02),
        (CONDUCTIVITY, "1 cal/(cm s °C)", 418.4),
    ],
)
def test_units_as_people_type_them(measure, text, expected):
    assert measure.read(text)[0] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(("measure", "text"), [(units.TIME, "5 A"), (units.LENGTH, "5 Nm")])
def test_capitals_do_not_turn_a_wrong_unit_into_a_right_one(measure, text):
    with pytest.raises(ig.InputError, match="not one of"):
        measure.read(text)


@pytest.mark.parametrize(
    ("old", "new", "parts"),
    [
        ('"1 m"', '"-1 m"', ["body.size", "-1 m", "above zero"]),
        ('"1 m"', "1", ["body.size", "no unit", "0.5 m"]),
        ('"1 m"', '"1 kg"', ["body.size", "kg", "length"]),
        ('"1 m"', '"nan m"', ["body.size", "nan"]),
        ('"1 m"', "nan", ["body.size", "nan"]),
        ('"1 m"', '"1e999 m"', ["body.size", "1e999"]),
        ('"1 m"', '"2*3 m"', ["body.size", "arithmetic"]),
        ('"1 m"', '"10³ m"', ["body.size", "arithmetic"]),
        ('"1 m"', '"1 m^9^9^9^9"', ["body.size", "length"]),
        ('"1 m"', '"1,5 m"', ["body.size", "decimal point"]),
        ('"1 m"', f'"1{"0" * 200} m"', ["body.size", "200 characters"]),
        ('"400 K"', '"-300 °C"', ["ambient.mean", "absolute zero"]),
        ("size", "sise", ["sise", '"size"']),
        ("size", "thickness", ["sphere", "radius", "thickness"]),
        ("sphere", "spere", ["body.shape", "spere", '"sphere"']),
        ("HMX", "HMZ", ["material", "HMZ", '"HMX"']),
        ("thermal", "termal", ["termal", '"thermal"']),
        ('"thermal"', "thermal", ["TOML", "line 2", "quotes"]),
        ("kind", "format = 2\nkind", ["format", "Upgrade"]),
        ('{ sd = "10 K" }', '"10 K"', ["critical_temperature", "sd = "]),
        ('critical_temperature = { sd = "10 K" }', "", ["critical_temperature is missing"]),
    ],
)
def test_bad_input_exits_2_with_place_value_and_remedy(old, new, parts, cli, write):
    done = cli("assess", write("case.toml", known.HMX_CASE.replace(old, new)), "--json")
    assert (done.code, done.out) == (2, "")
    assert all(part in done.err for part in ["case.toml", *parts])


def test_a_missing_or_huge_file(cli, write):
    assert "no such file" in cli("assess", "none.toml").err
    assert "1 MB" in cli("assess", write("big.toml", "#" * 1_000_001)).err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_case_as_windows_saves_it(encoding, write):
    typed = known.HMX_CASE.replace('"400 K"', "“126.85 °C”").replace("10 K", "10 °C").replace("\n", "\r\n")
    assert ig.assess(write("case.toml", typed, encoding)).results[0].probability == pytest.approx(0.000992095399)


@pytest.mark.parametrize(
    ("body", "delta"),
    [
        ({"shape": "sphere", "diameter": "200 cm"}, known.SPHERE),
        ({"shape": "slab", "thickness": "2 m"}, 0.87845768),
        ({"shape": "cube", "side": "1 m", "scale": 2}, 2.47503463),
        ({"shape": "box", "length": "4 m", "width": "2 m", "height": "2 m"}, 1.86410326),
        ({"shape": "finite-cylinder", "radius": "1 m", "height": "4 m"}, 2.15695949),
        ({"shape": "sphere", "size": "1 m", "heat_transfer": "0.345 W/(m^2 K)"}, 0.9010199886),
        ({"shape": "slab", "size": "1 m", "heat_transfer": "0.345 W/(m^2 K)", "stirred": True}, 0.36787944),
    ],
)
def test_bodies(body, delta):
    physics = ig.assess(ig.load_case(tomllib.loads(known.HMX_CASE), {"body": body})).physics
    assert physics["critical_temperature"] == pytest.approx(float(known.temperature_at(delta)), abs=1e-4)


def test_own_record_base_and_set_are_one_thing(write, cli):
    write("mine.toml", 'base = "HMX"\nconductivity = "0.4 W/(m K)"\n')
    expected = float(known.temperature_at(known.SPHERE, 1, known.HMX | {"k": 0.4}))
    for material, more in (
        ('"mine.toml"', []),
        ('{ base = "hmx", conductivity = "0.4 W/(m K)" }', []),
        ('"HMX"', ["--set", "material.conductivity=0.4 W/(m K)"]),
    ):
        done = cli("assess", write("case.toml", known.HMX_CASE.replace('"HMX"', material)), "--json", *more)
        assert done.json["physics"]["critical_temperature"] == pytest.approx(expected, rel=1e-12)


def test_a_record_based_on_itself(write):
    with pytest.raises(ig.InputError, match="itself"):
        ig.load_material(write("loop.toml", 'base = "loop.toml"'))


KEYS = "kind material material.base material.density body body.size body.shape "
KEYS += "ambient.sd ambient.distribution tests tests.x transient name"
VALUES = st.recursive(
    st.one_of(
        st.sampled_from(["1 m", "0 K", "box", "", "1 °", "neyer"]),
        st.text(max_size=8),
        st.floats(),
        st.integers(),
        st.booleans(),
    ),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["file", "simulate", "design", "initial"]), inner)
    ),
    max_leaves=4,
)


@settings(max_examples=300)
@given(st.sampled_from(KEYS.split()), VALUES)
def test_any_value_gives_a_case_or_a_clear_error(key, value):
    try:
        outcome = ig.load_case(tomllib.loads(known.HMX_CASE), {key: value}).kind
    except ig.InputError as error:
        outcome = str(error).startswith("case: ")
    assert outcome


def test_a_value_that_is_probably_in_the_wrong_unit_is_warned_of():
    case = ig.load_case(tomllib.loads(known.HMX_CASE), {"material.density": "1.79 kg/m^3"})
    assert "material.density" in ig.assess(case).warnings[0]


@pytest.mark.parametrize(
    ("key", "text", "meaning"),
    [
        ("material.density", "1.79 gr/cm3", "grain"),
        ("material.density", "1.79 ton/m^3", "tonne"),
        ("stray_current.mean", "20 MA", "milliampere"),
        ("wire.mass", "3e-3 Mg", "milli"),
    ],
)
def test_a_unit_with_two_common_meanings_is_refused(key, text, meaning):
    with pytest.raises(ig.InputError, match=meaning):
        ig.load_case(tomllib.loads(known.LTNR_CASE), {key: text})


def test_a_dictionary_may_state_its_format():
    assert ig.load_case(tomllib.loads(known.HMX_CASE) | {"format": 1}).kind == "thermal"
    with pytest.raises(ig.InputError, match="Upgrade"):
        ig.load_case(tomllib.loads(known.HMX_CASE) | {"format": 99})
