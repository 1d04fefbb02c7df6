"""The expected values are from independent finite-volume code, good to 0.03 K, or are derived here."""

import math

import curves
import known
import pytest
from scipy import stats

import ignition as ig
from ignition.physics.package import control_temperatures

COMMON = {
    "density": "1000 kg/m^3",
    "specific_heat": "2000 J/(kg K)",
    "reaction_heat": "500 J/g",
    "conductivity": "0.2 W/(m K)",
}
FIRST_ORDER = COMMON | {"frequency_factor": "1.19e9 1/s", "activation_energy": "93.6 kJ/mol", "reaction_order": 1}
AUTOCATALYTIC = COMMON | {
    "frequency_factor": "4.84e9 1/s",
    "activation_energy": "90 kJ/mol",
    "autocatalytic_start": 0.03,
}
SPHERE = {"shape": "sphere", "radius": "0.25 m"}
DRUM = {"shape": "finite-cylinder", "diameter": "0.4 m", "height": "0.6 m"}
LAYER = {"thickness": "10 mm", "conductivity": "0.05 W/(m K)"}
BOX = {"shape": "box", "length": "0.3 m", "width": "0.3 m", "height": "0.4 m", "layers": [LAYER]}
STIRRED = SPHERE | {"stirred": True}


def package(material=FIRST_ORDER, body=STIRRED, **more):
    return ig.load_case(
        {"kind": "thermal", "material": material, "body": body | {"heat_transfer": "5 W/(m^2 K)"}, **more}
    )


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (STIRRED, [43.51, 34.69]),
        (DRUM | {"stirred": True}, [44.48, 35.08]),
        (SPHERE, [32.25, 29.67]),
        (DRUM, [32.72, 29.89]),
        (BOX, [34.00, 30.54]),
    ],
)
def test_the_sadt_of_each_package(body, expected):
    found = [ig.sadt(package(material, body)) for material in (FIRST_ORDER, AUTOCATALYTIC)]
    assert [one.sadt - 273.15 for one in found] == pytest.approx(expected, abs=0.04)
    assert [one.td24 - 273.15 for one in found] == pytest.approx([44.04, 45.40], abs=0.03)
    assert all(one.error < 0.05 for one in found)
    assert all(one.traces[0].overheat < 6 < one.traces[1].overheat for one in found)


@pytest.mark.parametrize(("material", "hours"), [(FIRST_ORDER, 12.98), (AUTOCATALYTIC, 15.09)])
def test_the_time_to_the_fastest_rate(material, hours):
    properties = package(material).records["material"].properties
    assert ig.adiabatic_time(properties, 323.15) / 3600 == pytest.approx(hours, abs=0.01)


@pytest.mark.parametrize(
    ("celsius", "tank", "below"),
    [(20, False, (20, 10)), (20.1, False, (15, 10)), (35, False, (15, 10)), (35.1, False, (10, 5)), (0, True, (10, 5))],
)
def test_control_and_emergency_temperatures(celsius, tank, below):
    sadt = 273.15 + celsius
    assert [sadt - one for one in control_temperatures(sadt, tank)] == pytest.approx(below)


def test_a_large_body_is_said_to_be_critical_below_its_sadt():
    found = ig.sadt(package(body=SPHERE | {"radius": "1 m"}))
    assert found.critical_temperature < found.sadt
    assert "critical-below-sadt" in found.warning_codes


def test_a_reaction_too_weak_to_pass_six_kelvin_has_no_sadt():
    found = ig.sadt(package(FIRST_ORDER | {"reaction_heat": "10 J/g"}))
    assert (found.sadt, found.control, found.emergency) == (None, None, None)
    assert "only 5 K" in ig.summary(found)


@pytest.mark.parametrize("key", ["specific_heat", "density", "reaction_heat", "activation_energy"])
def test_a_missing_property_is_named(key):
    with pytest.raises(ig.InputError, match=f"material.{key}"):
        ig.sadt(package({name: value for name, value in FIRST_ORDER.items() if name != key}))


def test_the_lower_limit_is_the_sadt_of_a_reaction_as_much_faster_as_its_error_allows():
    found = ig.sadt(package(FIRST_ORDER | {"uncertainty": {"log_frequency_factor": 0.3}}))
    faster = 1.19e9 * math.exp(0.3 * stats.norm.ppf(0.95))
    expected = ig.sadt(package(FIRST_ORDER | {"frequency_factor": f"{faster} 1/s"}))
    assert (found.lower_limit, found.td24_lower_limit) == pytest.approx((expected.sadt, expected.td24), abs=0.02)


def test_a_transient_is_followed_again_as_much_faster_as_the_errors_allow():
    held = {"initial": "20 °C", "ambient": "42 °C", "duration": "60 d"}
    errors = {"log_frequency_factor": 0.3, "degrees_of_freedom": 3}
    found = ig.assess(package(FIRST_ORDER | {"uncertainty": errors}, transient=held))
    faster = 1.19e9 * math.exp(0.3 * stats.t(3).ppf(0.95))
    expected = ig.assess(package(FIRST_ORDER | {"frequency_factor": f"{faster} 1/s"}, transient=held))
    assert found.transient.time_to_runaway is None
    assert found.transient.time_to_runaway_if_faster == pytest.approx(expected.transient.time_to_runaway)
    assert "and then runaway comes after" in " ".join(ig.summary(found).split())


def test_a_control_temperature_above_the_critical_one_is_warned_of():
    assert "critical-below-control" in ig.sadt(package(AUTOCATALYTIC, SPHERE | {"radius": "1.5 m"})).warning_codes


def test_the_lower_limit_allows_for_an_error_in_the_heat():
    found = ig.sadt(package(FIRST_ORDER | {"uncertainty": {"reaction_heat": "10 %"}}))
    more = 500 * math.exp(0.1 * stats.norm.ppf(0.95))
    expected = ig.sadt(package(FIRST_ORDER | {"reaction_heat": f"{more} J/g"})).sadt
    assert found.lower_limit == pytest.approx(expected, abs=0.05)


def test_the_largest_package_for_an_sadt():
    target = curves.stirred_sphere_sadt("first order")
    found = ig.solve(package(body=STIRRED | {"radius": "0.1 m"}), "body.radius", sadt=target)
    assert found.value == pytest.approx(0.25, rel=3e-3)
    assert [(one.lower, one.upper) for one in found.safe_intervals] == [(None, found.value)]


def test_a_sweep_of_the_sadt():
    found = ig.sweep(package(), {"body.radius": ["10 cm", "25 cm"]}, sadt=True)
    assert found.sadt[0] > found.sadt[1] == pytest.approx(273.15 + 43.51, abs=0.04)


def test_the_command_says_that_it_is_an_estimate_and_writes_a_report(cli, tmp_path):
    drum = known.EXAMPLES / "drum.toml"
    done = cli("sadt", drum, "--report", "drum.html")
    assert all(words in " ".join(done.out.split()) for words in ("32.7 °C", "not a classification"))
    assert "<svg" in (tmp_path / "drum.html").read_text(encoding="utf-8")
    found = cli("sadt", drum, "--tank", "--json").json
    assert [found[key] - 273.15 for key in ("sadt", "control", "emergency")] == pytest.approx(
        [32.72, 22.72, 27.72], abs=0.04
    )
