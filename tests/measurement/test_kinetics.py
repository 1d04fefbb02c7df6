"""All curves here are simulated."""

import curves
import numpy as np
import pytest
from scipy import integrate, stats

import ignition as ig

CASE = """
kind = "thermal"
body = { shape = "sphere", radius = "0.25 m", heat_transfer = "5 W/(m^2 K)", stirred = true }
ambient = { mean = "30 °C", sd = "2 K" }
transient = { initial = "20 °C", ambient = "60 °C", duration = "10 d" }

[material]
base = "fitted.toml"
density = "1000 kg/m^3"
specific_heat = "2000 J/(kg K)"
conductivity = "0.2 W/(m K)"
"""


@pytest.mark.parametrize("reaction", curves.REACTIONS)
def test_the_whole_chain_from_curves_to_an_sadt(reaction, cli, write, tmp_path):
    fitted = cli("kinetics", *curves.write_curves(tmp_path, reaction), "--out", "fitted.toml", "--json").json
    assert fitted["reaction_heat"] == pytest.approx(curves.HEAT, rel=0.01)
    found, expected = ig.sadt(write("case.toml", CASE)), curves.stirred_sphere_sadt(reaction)
    assert found.sadt == pytest.approx(expected, abs=1.0)
    assert found.lower_limit < expected


def test_the_record_works_in_assess_and_the_what_ifs(cli, write, tmp_path):
    cli("kinetics", *curves.write_curves(tmp_path), "--out", "fitted.toml")
    case = write("case.toml", CASE)
    constants = 'activation_energy = "93.6 kJ/mol"\nfrequency_factor = "1.19e9 1/s"\nreaction_heat = "500 J/g"'
    exact = write("exact.toml", CASE.replace('base = "fitted.toml"', f"{constants}\nreaction_order = 1"))
    found, expected = ig.assess(case), ig.assess(exact)
    assert found.physics["critical_temperature"] == pytest.approx(expected.physics["critical_temperature"], abs=1.5)
    assert found.transient.time_to_runaway == pytest.approx(expected.transient.time_to_runaway, rel=0.03)
    warmest = ig.solve(case, "ambient.mean", 1e-3).value
    assert ig.sweep(case, {"ambient.mean": [warmest]}).results[0].probability == pytest.approx([1e-3], rel=1e-4)


def test_a_first_order_reaction_has_one_activation_energy(tmp_path):
    found = ig.fit_kinetics(curves.write_curves(tmp_path))
    middle = [stage for stage in found.friedman if 0.1 <= stage.conversion <= 0.9]
    assert [one.activation_energy for one in (found.kissinger, *middle)] == pytest.approx([93_600] * 82, rel=0.01)
    assert [run.heating_rate * 60 for run in found.runs] == pytest.approx([0.5, 1, 2, 5])
    assert max(run.misfit for run in found.runs) < 0.02
    assert found.warning_codes == []


def test_kissingers_error_is_that_of_a_least_squares_slope(tmp_path):
    found = ig.fit_kinetics(curves.write_curves(tmp_path, "two-step", noise=0.004))
    peaks, rates = np.transpose([(run.peak, run.heating_rate) for run in found.runs])
    line = stats.linregress(1 / curves.R / peaks, np.log(rates / peaks**2))
    assert (found.kissinger.activation_energy, found.kissinger.error) == pytest.approx((-line.slope, line.stderr))


def test_a_mass_loss_needs_a_heat_for_its_material():
    weighed = curves.frames(lambda flow, share: 10 - 8 * share, "Mass (mg)")
    found = ig.fit_kinetics(weighed)
    assert found.kissinger.activation_energy == pytest.approx(93_600, rel=0.01)
    assert (found.material, "`heat`" in found.no_record) == (None, True)
    assert ig.fit_kinetics(weighed, heat=3e5).material.reaction_heat == 3e5


def test_an_endothermic_peak_gives_kinetics_but_no_material():
    found = ig.fit_kinetics(curves.frames(), exotherm="down")
    assert found.kissinger.activation_energy == pytest.approx(93_600, rel=0.02)
    assert (found.material, found.reaction_heat, "endothermic" in found.no_record) == (None, None, True)


def test_heats_that_differ_are_warned_of():
    runs = curves.frames()
    runs[0]["Heat flow (W/g)"] *= 1.15
    assert "heats-differ" in ig.fit_kinetics(runs, exotherm="up").warning_codes


def test_a_curved_drift_is_said_to_decide_the_result():
    runs = curves.frames()
    runs[0]["Heat flow (W/g)"] += 0.15 * runs[0]["Heat flow (W/g)"].max() * np.linspace(1, -1, 600) ** 2
    assert "baseline-decides" in ig.fit_kinetics(runs, exotherm="up", from_=333.15, to=473.15).warning_codes


def test_bad_series_are_refused():
    good = curves.frames()
    cooled = good[0].assign(**{"Temperature (°C)": good[0]["Temperature (°C)"].to_numpy()[::-1]})
    for runs, options, words in (
        (good[:2] * 2, {}, "2 distinct"),
        (good, {"from_": 503.15, "to": 548.15}, "no clear peak"),
        ([cooled, *good], {}, "no steady heating"),
        (curves.frames(heading="Heat flow (mW)"), {}, "`mass`"),
        (good * 13, {}, "50"),
    ):
        with pytest.raises(ig.InputError, match=words):
            ig.fit_kinetics(runs, exotherm="up", **options)
    with pytest.raises(ig.InputError, match="which way"):
        ig.fit_kinetics(good)


def test_a_range_that_starts_on_the_foot_is_made_good_and_a_later_one_gives_no_record(write, tmp_path):
    """By 70 °C the slowest run is 0.8 % reacted, and by 80 °C over 2 %."""
    files = curves.write_curves(tmp_path)
    on_the_foot, inside = (ig.fit_kinetics(files, from_=273.15 + start) for start in (70, 80))
    write("fitted.toml", on_the_foot.record("fitted"))
    assert ig.sadt(write("case.toml", CASE)).sadt == pytest.approx(curves.stirred_sphere_sadt("first order"), abs=0.3)
    assert "starts-inside" in on_the_foot.warning_codes
    with pytest.raises(ig.InputError, match="before the range starts"):
        inside.record("fitted")


@pytest.mark.parametrize("stepped", [[20], [2], [2, 5, 10, 20]])
@pytest.mark.parametrize("share", [0.05, 0.12])
def test_a_small_sharp_step_is_not_the_peak(share, stepped, write):
    kelvins = np.arange(380, 620, 0.5)
    constants = 2e11 * np.exp(-120_000 / (curves.R * kelvins))
    paths = []
    for rate in (2, 5, 10, 20):
        seconds = (kelvins - 380) / rate * 60
        left = np.exp(-integrate.cumulative_trapezoid(constants, seconds, initial=0))
        step = share * (rate in stepped)
        masses = 1 + 4 * ((1 - step) * left + step * stats.norm.sf(kelvins, 590, 0.5))
        rows = "".join(f"{t},{T},{mass:.5f}\n" for t, T, mass in zip(seconds, kelvins, masses, strict=True))
        paths.append(write(f"{rate}.csv", f"Time (s),Temperature (K),Mass (mg)\n{rows}"))
    found = ig.fit_kinetics(paths, heat=5e5)
    assert found.kissinger.activation_energy == pytest.approx(120_000, rel=0.005)
    assert found.no_record is None
