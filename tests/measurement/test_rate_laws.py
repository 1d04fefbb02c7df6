"""Rate laws from ramps, holds and adiabatic runs, against SciPy's own integration of the true ones."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import runs
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

import ignition as ig
from ignition.measurement.kinetics.curves.curve import CurveOptions, read_curve
from ignition.measurement.kinetics.holds import hold_in, peak_of_hold
from ignition.physics.adiabatic import td24
from ignition.physics.reaction import reaction_of

ADIABATIC = {"adiabatic": True, "phi": 2, "specific_heat": runs.SPECIFIC_HEAT}
CELSIUS = "Temperature (°C)"
FIRST_ORDER = {"activation_energy": 93_600, "reaction_order": 1}
adiabatic = cache(runs.adiabatic)


@cache
def ramps(reaction):
    rng = np.random.default_rng(0)
    return [runs.ramp(reaction, rate, rng) for rate in (0.5, 1, 2, 5)]


@cache
def fitted(reaction):
    return ig.fit_kinetics(ramps(reaction))


def holds(reaction, plan, **how):
    rng = np.random.default_rng(0)
    return [runs.hold(reaction, celsius, hours, rng, **how) for celsius, hours in plan]


def td24_of(fit):
    material = replace(fit.material, specific_heat=runs.SPECIFIC_HEAT)
    return td24(reaction_of(material, None, "TD24")) - 273.15


def sadt_of(fit, write):
    return ig.sadt(ig.load_case(runs.drum(write("record.toml", fit.record("Simulated")))))


@pytest.mark.parametrize(
    ("reaction", "law", "constants"),
    [
        ("first order", "order-n", FIRST_ORDER),
        ("second order", "order-n", {"activation_energy": 100_000, "reaction_order": 2}),
        ("autocatalytic", "autocatalytic", {"activation_energy": 90_000, "autocatalytic_start": 0.03}),
        ("two-rate", "two-rate", {"activation_energy": 70_000, "autocatalytic_activation_energy": 120_000}),
        ("two steps in turn", "table", {}),
    ],
)
def test_each_law_is_recovered(reaction, law, constants):
    found = fitted(reaction).law
    assert found.name == law
    assert {key: found.constants[key] for key in constants} == pytest.approx(constants, rel=0.02)


def test_the_two_rate_drum(write):
    found = sadt_of(fitted("two-rate"), write)
    assert (found.sadt - 273.15, found.td24 - 273.15) == pytest.approx((57.8, 64.5), abs=0.5)
    assert 52.8 < found.lower_limit - 273.15 < 57.8


def test_strong_autocatalysis_gives_its_own_sadt(write):
    reaction = "strongly autocatalytic"
    assert sadt_of(fitted(reaction), write).sadt == pytest.approx(runs.drum_sadt(reaction), abs=1)


def test_a_law_that_is_asked_for_and_fits_poorly_is_warned_of():
    assert "poor-fit" in ig.fit_kinetics(ramps("two-rate"), law="autocatalytic").warning_codes
    assert "poor-fit" in ig.fit_kinetics([adiabatic("two-rate", 2)], law="order-n", **ADIABATIC).warning_codes
    assert "energy-falling" in ig.fit_kinetics(ramps("two-rate"), law="table").warning_codes


@pytest.mark.parametrize(("unit", "heat"), [("µW/g", None), ("mg", runs.HEAT)])
def test_holds_alone(unit, heat):
    fit = ig.fit_kinetics(holds("first order", [(80, 90), (90, 40), (100, 18)], unit=unit), heat=heat)
    assert (fit.law.name, fit.reaction_heat) == ("order-n", pytest.approx(runs.HEAT, rel=0.01))
    assert td24_of(fit) == pytest.approx(44.04, abs=0.3)
    assert any(line.get_ydata().min() < line.axes.get_ylim()[1] for line in start_of(fit).lines)


def start_of(fit):
    return ig.plot_kinetics(fit, "start", ax=Figure().subplots())


def test_holds_stopped_early_need_a_heat_and_a_true_zero():
    early = holds("two-rate", [(80, 24), (90, 10), (100, 4)])
    fit = ig.fit_kinetics(early, heat=runs.HEAT)
    assert (td24_of(fit), "poor-fit" in fit.warning_codes) == (pytest.approx(64.5, abs=0.3), False)
    with pytest.raises(ig.InputError, match=r"stopped before the reaction ended.*`heat`"):
        ig.fit_kinetics(early)
    for run in early:
        run.iloc[:, 2] -= 0.2 * run.iloc[:, 2].max()
    assert "poor-fit" in ig.fit_kinetics(early, heat=runs.HEAT).warning_codes


@pytest.mark.parametrize("offset", [-8, 0, 8])
def test_a_hold_that_contradicts_the_ramps_is_warned_of(offset):
    fit = ig.fit_kinetics(ramps("first order") + holds("first order", [(70, 48)], offset=offset))
    assert ("hold-contradicts" in fit.warning_codes) == bool(offset)


@pytest.mark.parametrize("start", [40, 65])
def test_an_adiabatic_run_with_and_without_steps(start):
    fit = ig.fit_kinetics([adiabatic("first order", 2, start)], **ADIABATIC)
    assert (td24_of(fit), fit.reaction_heat / 1e3) == (pytest.approx(44.04, abs=0.1), pytest.approx(500, abs=2))
    assert (list(fit.warning_codes), fit.material.uncertainty) == (["errors-poorly-known"], None)


def test_an_adiabatic_run_does_not_show_how_autocatalysis_starts():
    assert "start-not-measured" in ig.fit_kinetics([adiabatic("two-rate", 2)], **ADIABATIC).warning_codes


def test_an_adiabatic_run_that_is_stopped_and_cooled_is_cut_off():
    whole = adiabatic("first order", 2, 40)
    cut = whole[whole[CELSIUS] < 135]
    cooling = pd.DataFrame(cut.iloc[-1].to_numpy() + np.arange(1, 100)[:, None] * [1, -1], columns=cut.columns)
    assert "peak-cut-off" in ig.fit_kinetics([pd.concat([cut, cooling])], **ADIABATIC).warning_codes


def test_a_later_step_of_the_heater_does_not_hide_the_first_self_heating():
    run = adiabatic("first order", 2, 40).copy()
    later = run["Time (min)"] - run["Time (min)"][run[CELSIUS] > 75].min()
    run[CELSIUS] += np.clip(2 * later, 0, 5)
    fit = ig.fit_kinetics([run], **ADIABATIC)
    assert fit.runs[0].start < 273.15 + 65
    assert "poor-fit" in fit.warning_codes


def test_a_heat_below_that_measured_is_warned_of():
    assert "poor-fit" in ig.fit_kinetics([adiabatic("first order", 2, 40)], heat=2e5, **ADIABATIC).warning_codes


@seed(0)
@settings(max_examples=3, deadline=None, database=None)
@given(st.floats(1, 8), st.floats(500, 4000), st.floats(0, 1e4))
def test_an_adiabatic_heat_is_phi_c_times_the_rise_whenever_the_clock_starts(phi, specific_heat, minutes):
    run = adiabatic("first order", 2, 65) + np.array([minutes, 0])
    fit = ig.fit_kinetics([run], adiabatic=True, phi=phi, specific_heat=specific_heat)
    assert fit.reaction_heat == pytest.approx(phi * specific_heat * 125, rel=0.005)
    assert {key: fit.law.constants[key] for key in FIRST_ORDER} == pytest.approx(FIRST_ORDER, rel=0.01)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"adiabatic": True, "specific_heat": 2000}, "needs `phi`"),
        ({"adiabatic": True, "phi": 2}, "`specific_heat`"),
        (ADIABATIC | {"phi": 0.5}, "phi"),
        (ADIABATIC | {"law": "table"}, "three whole runs"),
        ({}, "If it is an adiabatic run"),
    ],
)
def test_an_adiabatic_run_is_refused(options, words):
    with pytest.raises(ig.InputError, match=words):
        ig.fit_kinetics([adiabatic("first order", 2, 40)], **options)


@pytest.mark.parametrize(
    ("plan", "words"),
    [([(80, 90), (90, 40)], "three temperatures"), ([(110, 60), (120, 30), (130, 14)], "before the heat flow settles")],
)
def test_holds_are_refused(plan, words):
    with pytest.raises(ig.InputError, match=words):
        ig.fit_kinetics(holds("first order", plan))


def test_the_wrong_kind_is_told_before_any_unit(cli, write):
    write("bare.csv", ramps("first order")[0].to_csv(index=False, header=["Time", "Temperature", "Heat flow"]))
    assert "no adiabatic run" in cli("kinetics", "bare.csv", "--adiabatic").err


def test_what_is_printed_and_reported(cli, write):
    write("run.csv", adiabatic("first order", 2, 40).to_csv(index=False))
    asked = ("kinetics", "run.csv", "--adiabatic", "--phi", 2, "--specific-heat", "2 J/(g K)")
    printed = " ".join(cli(*asked, "--report", "r.html").out.split())
    for words in ("the order-n law", "E = 93.6", "n = 1.", "The heat of reaction is 500 J/g."):
        assert words in printed
        assert words in Path("r.html").read_text("utf-8").split("Approved by")[0]
    law = cli(*asked, "--json").json["law"]
    assert (law["name"], law["activation_energy"]) == ("order-n", pytest.approx(93_600, rel=0.002))


def self_heated(kelvins):
    """Autocatalytic ramps whose samples are warmer than is recorded, by this much more at each doubling of the rate."""
    rng = np.random.default_rng(0)
    plan = enumerate((0.5, 1, 2, 4))
    return [runs.ramp("autocatalytic", rate, rng, points=600, offset=kelvins * doublings) for doublings, rate in plan]


def test_an_energy_that_only_the_speeds_raise_is_doubted():
    fit = ig.fit_kinetics(self_heated(1.4), law="autocatalytic")
    sound = fitted("autocatalytic")
    assert fit.material.activation_energy > 1.1 * 90_000
    assert fit.material.uncertainty.activation_energy > 5 * sound.material.uncertainty.activation_energy
    assert any(one.code == "poor-fit" and "heated themselves" in one for one in fit.warnings)
    assert "poor-fit" not in sound.warning_codes


def test_a_law_that_fits_each_run_but_not_all_together_gives_way_to_the_table():
    law = ig.fit_kinetics(self_heated(2.5)).law
    assert min(law.misfits, key=law.misfits.get) != "table"
    assert (law.name, law.why) == ("table", "No law predicts the runs as well as it does.")


def test_the_usual_line_leaves_out_the_heater_s_steps():
    """The calorimeter's own rates, every half a kelvin. The line through the true ones is found here."""
    run = adiabatic("first order", 2, 40)
    run = run[np.floor(2 * run[CELSIUS]).diff() != 0]
    rates = np.gradient(run[CELSIUS], run["Time (min)"])
    (found,) = ig.fit_kinetics([run.assign(**{"Rate (K/min)": rates})], **ADIABATIC).runs
    kelvins = np.arange(found.start, 400, 0.5)
    true = 125 * 60 * runs.REACTIONS["first order"][0](1 - (found.end - kelvins) / 125, kelvins)
    slope = np.polyfit(1 / kelvins[true <= 1], np.log(true[true <= 1]), 1)[0]
    assert found.early.activation_energy == pytest.approx(-slope * runs.R, rel=0.01)


@pytest.mark.parametrize("spike", [0, 3, -3])
def test_a_long_hold_s_own_decay_is_not_taken_for_settling(spike):
    """A first-order reaction of 500 J/g, followed for seven time constants."""
    seconds = np.linspace(0, 7e5, 2000)
    flow = 5 * (np.exp(-seconds / 1e5) + spike * np.exp(-seconds / 500))
    frame = pd.DataFrame({"Time (s)": seconds, CELSIUS: 80, "Heat flow (mW/g) exo up": flow})
    assert peak_of_hold(hold_in(read_curve(frame, CurveOptions()))).size == pytest.approx(5e5, rel=0.02)


def test_holds_that_are_close_together_count_by_their_span():
    fit = ig.fit_kinetics(holds("first order", [(celsius, 60) for celsius in (84, 86, 88, 90, 92)]), law="order-n")
    assert fit.law.constants["activation_energy"] == pytest.approx(93_600, rel=0.02)


@pytest.mark.parametrize("start", [0.001, 0.02, 0.3])
@pytest.mark.parametrize("length", [1.5, 3, 10])
def test_a_flat_tail_changes_nothing_in_an_autocatalytic_hold(start, length):
    """dα/dt = (1 − α)(z + α)/τ has a closed form. The hold lasts `length` times as long as 99 % takes to react."""
    time = np.linspace(0, length * np.log(100 * (start + 0.99) / start) / (1 + start), 2000)
    shares = 1 - (1 + start) / (1 + start * np.exp((1 + start) * time))
    frame = pd.DataFrame(
        {"Time (s)": 1e4 * time, CELSIUS: 80, "Heat flow (mW/g) exo up": 50 * (1 - shares) * (start + shares)}
    )
    peak = peak_of_hold(hold_in(read_curve(frame, CurveOptions())))
    assert peak.size == pytest.approx(5e5, rel=0.01)
    assert peak.conversion == pytest.approx(np.interp(peak.times, 1e4 * time, shares), abs=0.005)
    assert peak.conversion[0] < 0.03
