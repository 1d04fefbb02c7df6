"""Each what-if watches each figure. An answer is checked by a closed form, or by the forward calculation."""

import math
from pathlib import Path

import pytest
from scipy.optimize import brentq

import ignition as ig

R = 8.31446261815324
MATERIAL = {
    "density": "1000 kg/m^3",
    "specific_heat": "2000 J/(kg K)",
    "conductivity": "0.2 W/(m K)",
    "reaction_heat": "500 J/g",
    "activation_energy": "93.6 kJ/mol",
    "frequency_factor": "1.19e9 1/s",
    "reaction_order": 1,
}
TANK = {"shape": "sphere", "radius": "0.25 m", "heat_transfer": "5 W/(m^2 K)", "stirred": True}
ERROR = {"material.uncertainty.log_frequency_factor": 0.3}
FILL = {"transient.initial": "30 °C", "transient.ambient": "15 °C", "transient.duration": "10 d"}


def tank(**values):
    return ig.load_case({"kind": "thermal", "material": MATERIAL, "body": TANK}, values)


def semenov_radius(kelvins, faster=1.0):
    """Where the heat made at the ambient, times e, is that lost at a rise of RT²/E."""
    made = 1000 * 5e5 * 1.19e9 * faster * math.exp(-93_600 / (R * kelvins))
    return 3 * 5 * R * kelvins**2 / (93_600 * math.e * made)


def semenov_temperature(radius):
    return brentq(lambda kelvins: semenov_radius(kelvins) - radius, 250, 400)


def test_the_largest_body_that_is_safe_at_a_temperature():
    found = ig.solve(tank(), "body.radius", critical=313.15)
    assert (found.value, found.safe_side) == (pytest.approx(semenov_radius(313.15)), "below")
    assert f"below {math.floor(semenov_radius(313.15) * 1e4) / 1e4} m" in ig.summary(found)


def test_a_limit_takes_the_reaction_as_much_faster_as_its_errors_allow():
    limited = ig.solve(tank(**ERROR), "body.radius", critical=313.15, limit=True)
    assert limited.value == pytest.approx(semenov_radius(313.15, math.exp(1.6448536 * 0.3)), rel=1e-5)
    assert "nominal-sadt" not in limited.warning_codes
    assert "only if the material's constants are exact" in ig.summary(
        ig.solve(tank(**ERROR), "body.radius", critical=313.15)
    )


@pytest.mark.slow
def test_a_size_for_the_limit_of_an_sadt_gives_that_limit():
    case = tank(**ERROR, **{"material.uncertainty.density": "10 %"})
    radius = ig.solve(case, "body.radius", sadt=318.15, limit=True).value
    assert ig.sadt(case.with_values({"body.radius": radius})).lower_limit == pytest.approx(318.15, abs=0.05)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("key", "limit"), [("transient.initial", False), ("transient.ambient", True), ("body.radius", False)]
)
def test_the_value_survives_and_one_a_little_larger_does_not(key, limit):
    case = tank(**FILL | (ERROR if limit else {}) | ({"transient.initial": "55 °C"} if key == "body.radius" else {}))
    value = ig.solve(case, key, no_runaway=True, limit=limit).value
    larger = value * 1.005 if key == "body.radius" else value + 0.1
    verdicts = [ig.assess(case.with_values({key: one})).transient.verdict for one in (value, larger)]
    assert verdicts == ["no-runaway", "not-shown" if limit else "runaway"]


def test_a_fill_that_burns_out_at_once_is_not_called_safe():
    found = ig.solve(tank(**FILL), "transient.initial", no_runaway=True)
    assert [(one.lower, one.upper) for one in found.safe_intervals] == [(None, found.value)]


def test_sweeps_of_the_critical_temperature_and_of_survival():
    swept = ig.sweep(tank(), {"body.radius": [0.1, 1.0]}, critical=True)
    assert swept.critical_temperature == pytest.approx([semenov_temperature(0.1), semenov_temperature(1)])
    fills = ig.sweep(tank(**FILL), {"transient.initial": ["20 °C", "90 °C"]}, no_runaway=True)
    hot = ig.assess(tank(**FILL | {"transient.initial": "90 °C"})).transient.time_to_runaway
    assert fills.time_to_runaway.tolist() == [math.inf, hot]
    assert "no runaway" in ig.summary(fills)


def test_a_density_changes_the_size_of_a_given_mass():
    body = {"shape": "sphere", "mass": "60 kg", "heat_transfer": "5 W/(m^2 K)", "stirred": True}
    stress = {"ambient": {"mean": "30 °C", "sd": "3 K"}, "critical_temperature": {"sd": "3 K"}}
    case = ig.load_case({"kind": "thermal", "material": MATERIAL, "body": body, **stress})
    swept = ig.sweep(case, {"material.density": [1000, 500]}).results[0].probability[1]
    assert swept == pytest.approx(
        ig.assess(case.with_values({"material.density": 500})).headline["runaway"].probability
    )


def test_the_effects_on_a_critical_temperature():
    effects = {one.key: one for one in ig.sensitivity(tank(), critical=True).effects}
    assert effects["body.radius"].raised == pytest.approx(semenov_temperature(0.2525) - semenov_temperature(0.25))
    assert next(iter(effects)) == "material.activation_energy"


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: ig.solve(tank(), "body.radius", critical=313.15, limit=True), "states no errors"),
        (lambda: ig.solve(tank(), "body.radius", no_runaway=True), "there is no transient"),
        (lambda: ig.solve(tank(), "body.radius", critical=313.15, sadt=313.15), "one target"),
        (lambda: ig.solve(tank(), "body.radius", critical=40), "in K from Python"),
        (lambda: ig.solve(tank(**FILL), "transient.initial", critical=313.15), "does not enter"),
        (lambda: ig.sweep(tank(), {"body.radius": [1]}, critical=True, sadt=True), "Keep one"),
        (lambda: ig.sweep(tank(), {"body.radius": [1]}), "ask for `critical`"),
    ],
)
def test_refusals(ask, words):
    with pytest.raises(ig.InputError, match=words):
        ask()


@pytest.mark.parametrize(
    "ask",
    [
        lambda: ig.solve(tank(), "body.radius", critical=313.15),
        lambda: ig.sweep(tank(**FILL), {"transient.initial": ["20 °C", "90 °C"]}, no_runaway=True),
        lambda: ig.sensitivity(tank(), critical=True),
    ],
)
def test_each_has_a_report_with_its_figure_and_its_inputs(ask, tmp_path):
    ig.write_report(ask(), tmp_path / "report.html")
    page = Path(tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<figure" in page
    assert "material.activation_energy" in page
