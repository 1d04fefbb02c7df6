import shlex
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from scipy import stats

import ignition as ig

GUESSES = {"mu_min": -2, "mu_max": 2, "sigma_guess": 1}
LANGLIE = ig.Langlie(lower=-4, upper=4)


def test_the_aimed_design_against_a_separate_simulation():
    designs = [ig.Neyer(**GUESSES), ig.Aimed(**GUESSES, all_fire=6)]
    found = ig.plan(all_fire=6, mu=0, sigma=1, design=designs, shots=30)
    assert [one.chance for one in found.designs] == pytest.approx([0.32, 0.70], abs=0.05)
    assert found.attribute_shots == 2995


def test_the_aimed_design_works_on_the_requirement_that_is_in_doubt():
    """A no-fire level far off costs nothing, so the chance is that of the all-fire level alone."""
    need = {"all_fire": 6, "no_fire": -30}
    (option,) = ig.plan(mu=0, sigma=1, design=ig.Aimed(**GUESSES, **need), shots=30, **need).designs
    assert option.chance == pytest.approx(0.70, abs=0.05)


def test_the_chance_is_the_share_of_real_verdicts_that_are_met():
    design = ig.Fixed(levels=[-1, 0, 1], per_level=12)
    (option,) = ig.plan(all_fire=7, mu=0, sigma=1, design=design).designs
    logs = {seed: ig.simulate_shots(design, stats.norm(), 36, seed=seed) for seed in range(60)}
    met = np.mean(
        [ig.qualify(log, all_fire=7, design=design, seed=seed).verdict == "met" for seed, log in logs.items()]
    )
    assert option.chance == pytest.approx(met, abs=0.12)
    assert option.chance_if_wider < option.chance - 0.1


def test_the_count_found_gives_the_chance_and_its_command_starts_the_test(cli, tmp_path):
    asked = ["plan", "--all-fire", "12 mA", "--mu", 0, "--sigma", 1, "--design", "langlie", "--lower", -4, "--upper", 4]
    done = cli(*asked, "--chance", 0.7, "--plot", "plan.svg")
    assert cli(*shlex.split(done.out.splitlines()[-1])[1:]).code == 0
    planned = ig.read_log("lot.csv").stages[0].planned
    again = [cli(*asked, "--shots", planned, "--seed", seed, "--json").json["designs"][0] for seed in (1, 2, 3, 4)]
    assert sum(one["chance"] for one in again) / 4 == pytest.approx(0.7, abs=0.05)  # one seed's has an sd of 0.035
    assert "Items fired" in (tmp_path / "plan.svg").read_text()


def test_a_plan_is_the_same_on_any_executor_and_in_a_mirror():
    options = {"all_fire": 9, "mu": 0, "sigma": 1, "design": LANGLIE, "shots": 20}
    alone = ig.plan(**options, workers=1).designs
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert ig.plan(**options, workers=pool).designs == alone
    mirrored = ig.plan(**options | {"all_fire": -9, "design": ig.Langlie(lower=-4, upper=4, falling=True)})
    assert mirrored.designs[0].chance == pytest.approx(alone[0].chance)


def test_a_lot_that_cannot_meet_the_requirement_is_told_so():
    found = ig.plan(all_fire=3, mu=0, sigma=1)
    assert (found.designs, "3.09" in found.explanation) == ((), True)


def test_the_guesses_may_have_units_of_their_own(cli):
    design = ["--design", "langlie", "--lower", 600, "--upper", 1000, "--shots", 8, "--json"]
    found = cli("plan", "--all-fire", "1200 mA", "--mu", "0.8 A", "--sigma", "0.05 A", *design).json
    assert (found["mu"], found["sigma"], found["unit"]) == (800, 50, "mA")


def test_a_designs_name_alone_is_enough_for_a_plan_but_not_for_a_verdict():
    assert [one.design for one in ig.plan(all_fire=14, mu=5, sigma=1, design="aimed", shots=20).designs] == ["aimed"]
    with pytest.raises(ig.InputError, match="with its settings"):
        ig.qualify(ig.Shots([1, 2], [0, 1]), all_fire=9, design="neyer")


def test_a_plan_has_a_report(cli, tmp_path):
    assert cli("plan", "--all-fire", "1.2 A", "--report", "plan.html").code == 0
    text = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert all(words in text for words in ("2,995", "Planned by"))  # ln 0.05 / ln 0.999, rounded up
