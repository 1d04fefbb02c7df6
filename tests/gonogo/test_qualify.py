import known
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import ignition as ig

LOG = known.FAULTS / "neyer-30.csv"
NEYER = ig.Neyer(mu_min=0.6, mu_max=0.9, sigma_guess=0.05, resolution=0.001)
LANGLIE = ig.Langlie(lower=1, upper=9)


def test_met_not_shown_and_the_margins():
    result = ig.qualify(LOG, all_fire="1200 mA", no_fire=0.6, design=NEYER)
    all_fire, no_fire = result.requirements
    assert (result.verdict, all_fire.verdict, no_fire.verdict) == ("not-shown", "met", "not-shown")
    assert (all_fire.level, no_fire.limit) == (1.2, pytest.approx(known.NEYER_30_NO_FIRE, abs=2 * known.NEYER_30_ERROR))
    assert (all_fire.margin, no_fire.margin) == pytest.approx((1.2 - all_fire.limit, no_fire.limit - 0.6))
    assert (all_fire.margin_db, no_fire.margin_db) == pytest.approx(
        20 * np.log10([1.2 / all_fire.limit, no_fire.limit / 0.6])
    )
    assert all_fire.confidence_reached > 0.95 > no_fire.confidence_reached > no_fire.heavier_confidence_reached


def test_a_lot_shown_to_miss_has_failed():
    assert [ig.qualify(LOG, design=NEYER, **need).verdict for need in ({"all_fire": 0.78}, {"no_fire": 0.74})] == [
        "failed"
    ] * 2


@pytest.mark.parametrize("seed", range(4))
def test_the_verdict_agrees_with_the_limit_even_beside_it(seed):
    shots = ig.simulate_shots(LANGLIE, stats.norm(5, 0.5), 30, seed=seed)
    limits = ig.fit(shots, design=LANGLIE, p=[0.99]).fits[0].quantiles[0].limits["calibrated"]
    limit = limits.upper
    (far,) = ig.qualify(shots, all_fire=2 * limit, reliability=0.99, design=LANGLIE).requirements
    assert far.limit == pytest.approx(limit, rel=0.01)
    for level in limit * np.array([0.99, 1, 1.01]):
        (one,) = ig.qualify(shots, all_fire=level, reliability=0.99, design=LANGLIE).requirements
        assert (one.verdict == "met") == (one.limit <= level) == (one.confidence_reached >= 0.95)
        assert one.limit == pytest.approx(
            limit, abs=2 * limits.upper_error
        )  # so near, it has more replays than the fit
    (own,) = ig.qualify(shots, all_fire=one.limit, reliability=0.99, design=LANGLIE).requirements
    assert own.confidence_reached == pytest.approx(0.95, abs=0.01)


def test_the_heavier_family_has_its_own_verdict_which_is_said_at_the_top():
    result = ig.qualify(LOG, all_fire=0.98, design=NEYER)
    own = ig.qualify(LOG, all_fire=0.98, design=NEYER, family="logistic")
    assert (result.verdict, result.requirements[0].heavier_verdict, own.verdict) == ("met", "not-shown", "not-shown")
    assert "logistic family, all-fire is NOT SHOWN" in "".join(ig.summary(result).splitlines()[:7])


@given(st.integers(1, 4000), st.integers(0, 9), st.sampled_from(["all_fire", "no_fire"]))
def test_pass_counts_against_the_binomial(passes, failures, kind):
    go = kind == "all_fire"
    (one,) = ig.qualify(ig.Shots([2, 2], [go, not go], [passes, failures]), **{kind: 2}).requirements
    law = stats.binom(passes + failures, 0.001)
    expected = "met" if law.cdf(failures) <= 0.05 else "failed" if law.sf(failures - 1) <= 0.05 else "not-shown"
    assert (one.verdict, one.method, one.confidence_reached) == (expected, "exact", pytest.approx(law.sf(failures)))


def test_a_pass_count_carries_only_to_easier_levels_and_two_counts_are_each_exact():
    passed, failed = ig.Shots([2], [1], [2995]), ig.Shots([2, 2], [1, 0], [5, 5])
    assert [ig.qualify(passed, all_fire=level).verdict for level in (1.9, 2.1)] == ["not-shown", "met"]
    assert [ig.qualify(failed, all_fire=level).verdict for level in (1.9, 2.1)] == ["failed", "not-shown"]
    assert [ig.qualify(passed, all_fire=level, falling=True).verdict for level in (1.9, 2.1)] == ["met", "not-shown"]
    both = ig.qualify(ig.Shots([1, 2], [0, 1], [2994, 2995]), all_fire=2, no_fire=1).requirements
    assert [(one.verdict, one.method) for one in both] == [("met", "exact"), ("not-shown", "exact")]


def test_a_falling_response_keeps_the_users_terms():
    result = ig.qualify(known.FAULTS / "gap-test.csv", all_fire=3, no_fire=22, falling=True)
    assert [(one.verdict, one.margin > 0, one.margin_db) for one in result.requirements] == [
        ("met", True, None),
        ("not-shown", False, None),
    ]


def test_lots_that_differ_are_not_pooled(cli):
    path = known.FAULTS / "two-lots.csv"
    assert {one["group"] for one in cli("qualify", path, "--all-fire", 200, "--json").json["groups"]} == {"A", "B"}
    assert cli("qualify", path, "--all-fire", 200, "--lot", "B", "--json").json["shots"] == 50


def test_a_bench_log_keeps_its_requirement_and_a_departure_from_the_plan_is_said(cli):
    design = ["--design", "aimed", "--mu-min", 4, "--mu-max", 6, "--sigma-guess", 0.5]
    cli("test", "new", "lot.csv", *design, "--all-fire", "12 W", "--planned", 18, "--lot", "7")
    for threshold in np.random.default_rng(0).normal(5, 0.5, 18):
        if (due := cli("test", "next", "lot.csv", "--json").json)["shot"] == 11:
            assert "off-plan" in cli("qualify", "lot.csv", "--json").json["warning_codes"]
        cli("test", "record", "lot.csv", "go" if due["level"] >= threshold else "no-go")
    found = cli("qualify", "lot.csv", "--json").json
    (one,) = found["requirements"]
    assert (one["level"], one["method"], "off-plan" in found["warning_codes"]) == (12, "calibrated", False)
    assert one["margin_db"] == pytest.approx(10 * np.log10(12 / one["limit"]))
    assert "requirement-changed" in cli("qualify", "lot.csv", "--all-fire", 15, "--json").json["warning_codes"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "--all-fire"),
        (["--all-fire", 0.5, "--no-fire", 0.9], "not below the all-fire level"),
        (["--all-fire", "12 V"], 'same kind as "A"'),
        (["--all-fire", "1,2"], "decimal point"),
        (["--all-fire", 1, "--reliability", 99.9], "0.999"),
        (["--all-fire", 1, "--confidence", 95], "0.95"),
        (["--no-fire", 0, "--family", "lognormal"], "above zero"),
    ],
)
def test_refusals(flags, message, cli):
    done = cli("qualify", LOG, *flags)
    assert (done.code, message in done.err) == (2, True)
