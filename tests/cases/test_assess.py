import json
import tomllib
from pathlib import Path

import known
import numpy as np
import pytest
from scipy import special, stats
from scipy.integrate import solve_ivp

import ignition as ig
from ignition.cases.problem import problem_of

REFERENCE = json.loads(Path(__file__).with_name("reference.json").read_text())
HMX, LTNR = tomllib.loads(known.HMX_CASE), tomllib.loads(known.LTNR_CASE)


def figures(result, event, source="physics"):
    return result.physics | {r.model: r.probability for r in result.results if (r.event, r.source) == (event, source)}


@pytest.mark.parametrize("row", REFERENCE["thermal_hmx"])
def test_thermal_reference(row):
    keys = ("body.shape", "body.size", "critical_temperature.sd", "ambient.mean", "ambient.sd")
    result = ig.assess(ig.load_case(HMX).with_values(dict(zip(keys, row["input"].values(), strict=True))))
    found = figures(result, "runaway")
    assert {key: found[key] for key in row["expected"]} == pytest.approx(row["expected"], rel=1e-7, abs=0)
    assert result.headline["runaway"].probability == max(
        found[model] for model in ("fk-normal", "fk-lognormal", "normal")
    )
    assert "negative heating rate" in result.warnings[0]


@pytest.mark.parametrize("row", REFERENCE["bridgewire_ltnr"]["cases"])
def test_bridgewire_reference(row):
    ((key, (mean, sd)),) = row["input"].items()
    found = figures(ig.assess(ig.load_case(LTNR).with_values({f"{key}.mean": mean, f"{key}.sd": sd})), row["event"])
    expected = row["expected"] | REFERENCE["bridgewire_ltnr"]["physics"]
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-7, abs=0)


def test_a_stray_current_counts_by_its_magnitude():
    result = ig.assess(ig.load_case(LTNR, {"stray_current": {"mean": "0 A", "sd": "20 mA"}}))
    assert figures(result, "inadvertent-fire")["normal"] == pytest.approx(2 * special.ndtr(-100 / np.hypot(20, 10)))


def test_a_check_that_disagrees_gives_no_number(monkeypatch, cli, write):
    monkeypatch.setattr("ignition.reliability.published._CUTS", np.array([-3.0, 0, 3]))
    done = cli("assess", write("case.toml", known.HMX_CASE))
    assert (done.code, done.out) == (1, "")


@pytest.mark.parametrize("model", ["fk-normal", "fk-lognormal"])
@pytest.mark.parametrize(
    ("case", "levels", "truth"),
    [
        (HMX, [f"{t} K" for t in (420, 432, 438, 443, 447)], (438.193, 10)),
        (LTNR, [f"{i} mA" for i in (80, 100, 120)], (0.1, 0.01)),
    ],
    ids=["thermal", "current"],
)
def test_a_large_test_recovers_the_physics(model, case, levels, truth):
    simulate = {"design": "fixed", "levels": levels, "per_level": 100_000, "model": model}
    case = {key: value for key, value in case.items() if key != "stray_current"}
    result = ig.assess(ig.load_case(case, {"tests": [{"simulate": simulate}]}))
    (test,), (event,) = result.tests, result.headline
    assert "simulated" in test.name
    own = next(one for one in test.fits if one.family == model)
    assert own.parameters["nominal"] == pytest.approx(truth[0], abs=0.05 * truth[1])
    assert own.parameters["spread"] == pytest.approx(truth[1], rel=0.1)
    assert own.aic < test.fits[0].aic + 4
    assert figures(result, event, test.name)[model] == pytest.approx(figures(result, event)[model], rel=0.05)
    p_values = {one.model: one.p_value for one in test.consistency}
    assert p_values[model] > 0.01 > p_values["normal"]


@pytest.fixture
def any_test_is_long(monkeypatch):
    """So that the limits are plain likelihood-ratio ones, which a grid search can check."""
    monkeypatch.setattr("ignition.gonogo.inference.rule.LONG_TEST", 0)


@pytest.fixture
def measured(write):
    levels = 90 + 3 * np.array(known.NEYER_LEVELS)
    rows = "".join(f"{x:g},{y}\n" for x, y in zip(levels, known.NEYER_OUTCOMES, strict=True))
    write("lot.csv", f"current (mA),result\n{rows}")
    return levels, write("case.toml", known.LTNR_CASE + '[[tests]]\nfile = "lot.csv"\n')


def test_upper_limit_against_a_search_of_the_likelihood_region(measured, any_test_is_long):
    levels, case = measured
    mu, sigma = np.meshgrid(np.linspace(100, 114, 700), np.linspace(1, 10, 700))
    t = (levels[:, None, None] - mu) / sigma * (2 * np.array(known.NEYER_OUTCOMES)[:, None, None] - 1)
    height = special.log_ndtr(t).sum(axis=0)
    rows = {row.event: row for row in ig.assess(case).results if (row.source, row.model) == ("lot", "normal")}
    for event, score in (
        ("misfire", (mu - 150) / np.hypot(sigma, 10)),
        ("inadvertent-fire", (20 - mu) / np.hypot(sigma, 2)),
    ):
        inside = 2 * (height.max() - height) <= stats.norm.ppf(0.95) ** 2
        assert special.ndtri(rows[event].upper_limit.probability) == pytest.approx(score[inside].max(), rel=3e-3)
        assert rows[event].limit_method == "lr"


def test_with_no_spread_in_the_stress_the_calibrated_limit_is_that_of_fit(write):
    design = ig.Langlie(lower=140, upper=190)
    shots = ig.simulate_shots(design, stats.norm(165, 5), 50, seed=3)
    write("lot.csv", "".join(f"{x},{y:d}\n" for x, y in zip(shots.levels, shots.outcomes, strict=True)))
    test = {"file": "lot.csv", "unit": "°C", "design": {"design": "langlie", "lower": "140 °C", "upper": "190 °C"}}
    case = ig.load_case(write("case.toml", known.HMX_CASE), {"ambient": {"mean": "150 °C", "sd": 0}, "tests": [test]})
    rows = {row.model: row for row in ig.assess(case).results if row.upper_limit}
    row, logistic = rows["normal"], rows["logistic"]
    expected = ig.fit(shots, design=design, p=(), at=[150]).fits[0].probabilities[0]
    assert row.probability == pytest.approx(expected.estimate, rel=1e-6)
    assert row.upper_limit.probability == pytest.approx(expected.limits["calibrated"].upper, rel=0.05)
    own = ig.fit(shots, design=design, family="logistic", p=(), at=[150]).fits[0].probabilities[0]
    assert (row.limit_method, logistic.limit_method) == ("calibrated", "lr-widened")
    assert logistic.upper_limit.probability == pytest.approx(own.limits["calibrated"].upper, rel=0.3)
    assert logistic.upper_limit.probability > own.limits["lr"].upper


@pytest.mark.parametrize(
    ("heading", "unit", "message"),
    [("height (cm)", None, "not a unit of current"), ("level", None, "no unit"), ("I (mA)", "A", "says")],
)
def test_a_log_whose_unit_does_not_fit_is_refused(heading, unit, message, measured, write):
    write("lot.csv", f"{heading},result\n1.5,0\n2.5,1\n")
    with pytest.raises(ig.InputError, match=message):
        ig.assess(ig.load_case(measured[1], {"tests[1].unit": unit} if unit else {}))


def test_shots_that_contradict_the_physics_are_said_to(measured, write):
    write("lot.csv", "current (mA),result\n200,0\n210,0\n220,0\n")
    result = ig.assess(measured[1])
    assert {row.source for row in result.results} == {"physics"}
    assert "contradicts every physics model" in ig.summary(result)


def test_a_transient_with_a_logged_ambient(write):
    write("air.csv", "time (h),air (°C)\n0,230\n10,230\n")
    values = {"material.specific_heat": "1 kJ/(kg K)", "body.size": "5 cm", "transient.initial": "20 °C"}
    case = write("case.toml", known.HMX_CASE)
    logged = ig.assess(ig.load_case(case, values | {"transient.history": "air.csv"}))
    constant = ig.assess(ig.load_case(case, values | {"transient.ambient": "230 °C", "transient.duration": "10 h"}))
    assert 0 < logged.transient.time_to_runaway == pytest.approx(constant.transient.time_to_runaway)
    assert ig.plot_transient(logged).get_xlabel() == "Time (min)"


def test_a_limit_in_the_corner_where_the_curve_goes_flat(measured, write, any_test_is_long):
    """With no spread in the stress it is the limit on the probability at a level, which `fit` finds another way."""
    levels, outcomes = [98, 94, 95, 95, 101, 101, 103, 100, 109, 113], [0] * 8 + [1, 0]
    write("lot.csv", "I (mA),result\n" + "".join(f"{x},{y}\n" for x, y in zip(levels, outcomes, strict=True)))
    result = ig.assess(ig.load_case(measured[1], {"stray_current.sd": 0, "wire.resistance.sd": 0}))
    limits = {
        row.model: row.upper_limit for row in result.results if (row.source, row.event) == ("lot", "inadvertent-fire")
    }
    for one in ig.fit(ig.Shots(levels, outcomes), family="all", at=[20]).fits:
        assert limits[one.family].probability == pytest.approx(one.probabilities[0].limits["lr"].upper, rel=3e-3)


@pytest.mark.parametrize("distribution", ["uniform", "gumbel", "weibull"])
@pytest.mark.parametrize("sd", ["2 K", "1e-12 K"])
def test_a_certain_runaway_is_a_result_and_not_an_error(distribution, sd):
    problem = problem_of(ig.load_case(HMX, {"ambient": {"mean": "600 K", "sd": sd, "distribution": distribution}}))
    assert problem.probability("runaway", "fk-normal").log10_complement < -40


def test_a_model_is_judged_against_the_data_and_a_ceiling_is_no_limit():
    result = ig.assess(known.FAULTS / "contradiction.toml")
    levels, gos = [415, 430, 445], np.array([3, 5, 7])
    chances = np.array([float(known.thermal_cdf("fk-normal", level, 10)) for level in levels])
    drop = stats.binom.logpmf(gos, 10, gos / 10).sum() - stats.binom.logpmf(gos, 10, chances).sum()
    test = next(one for one in result.tests[0].consistency if one.model == "fk-normal")
    assert (test.statistic, test.consistent) == (pytest.approx(2 * drop, abs=1e-3), False)
    row = next(row for row in result.results if (row.source, row.model) == ("contradiction", "fk-normal"))
    assert (row.upper_limit.probability, row.limit_method) == (1, None)
    assert any("spread wider than fk-normal can" in warning for warning in result.warnings)


def test_assess_and_fit_pick_the_same_limit_when_the_design_is_not_known(measured):
    levels, case = measured
    result = ig.assess(ig.load_case(case, {"stray_current": {"mean": "90 mA", "sd": 0}}))
    row = next(r for r in result.results if (r.source, r.model, r.event) == ("lot", "normal", "inadvertent-fire"))
    response = ig.fit(ig.Shots(levels, known.NEYER_OUTCOMES), p=(), at=[90]).fits[0].probabilities[0]
    assert row.limit_method == response.method == "envelope"
    assert row.upper_limit.probability == pytest.approx(response.limits["envelope"].upper, rel=0.02)


def test_each_event_has_its_check_which_says_what_it_covers():
    result = ig.assess(ig.load_case(LTNR))
    assert [check.event for check in result.cubatures] == ["misfire", "inadvertent-fire"]
    assert "not the headline" in " ".join(ig.summary(ig.assess(ig.load_case(HMX)), details=True).split())


def test_a_hot_minute_does_not_hide_a_later_runaway():
    """800 finite volumes, stepped by SciPy's BDF, reach 12 RT²/E after 33.691 h."""
    transient = ig.assess(known.FAULTS / "spike.toml").transient
    assert (transient.time_to_runaway / 3600, transient.stopped) == (pytest.approx(33.691, rel=1e-3), True)


def test_a_mild_runaway_against_an_ode_solver():
    def rates(_, state):
        temperature, share = state
        rate = 1e11 * np.exp(-1e5 / float(known.R) / temperature) * (1 - share)
        return [100 * rate - 3 * 5 / (0.25 * 2e6) * (temperature - 333.15), rate]

    time = np.arange(0, 60_000.0)
    exact = solve_ivp(rates, time[[0, -1]], [293.15, 0], "LSODA", time, rtol=1e-10, atol=1e-10).y[0]
    excess = exact - 333.15 + 40 * np.exp(-3e-5 * time)
    found = ig.assess(known.FAULTS / "mild-runaway.toml").transient
    assert (found.time_to_runaway, found.peak_time) == pytest.approx((np.diff(exact).argmax(), exact.argmax()), 1e-3)
    assert (found.peak_temperature, found.self_heating) == pytest.approx((exact.max(), excess.max()), abs=0.05)
    assert (found.conversion, found.stopped) == (pytest.approx(1), False)


@pytest.mark.slow
def test_a_wide_lognormal_current_is_answered():
    firing = {"mean": "150 mA", "sd": "100 mA", "distribution": "lognormal"}
    result = ig.assess(ig.load_case(known.EXAMPLES / "ltnr.toml", {"tests": [], "firing_current": firing}))
    sigma = np.log1p((100 / 150) ** 2) ** 0.5
    current = stats.lognorm(sigma, scale=0.15 * np.exp(-(sigma**2) / 2))
    normal = next(one for one in result.results if (one.event, one.model) == ("misfire", "normal"))
    assert normal.probability == pytest.approx(stats.norm(0.1, 0.01).expect(current.cdf, lb=0, ub=0.2), rel=1e-7)
