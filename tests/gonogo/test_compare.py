import known
import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

import ignition as ig

TWO_LOTS = known.FAULTS / "two-lots.csv"


def test_two_lots_against_a_separate_computation(cli):
    found = cli("compare", TWO_LOTS, "--by", "Lot", "--json").json
    assert (found["p_same_curve"], found["p_same_spread"]) == pytest.approx((1.0386e-5, 0.6131), rel=1e-4)
    assert [found["shift"][key] for key in ("estimate", "lower", "upper")] == pytest.approx(
        [17.632, 11.929, 23.909], abs=1e-3
    )


def test_each_lot_is_fitted_alone_and_pooling_is_warned_of(cli):
    found = cli("fit", TWO_LOTS, "--by", "lot", "--p", 0.5, "--json").json
    assert [(one["group"], one["fits"][0]["mu"], one["fits"][0]["sigma"]) for one in found] == [
        ("A", pytest.approx(94.8381, abs=1e-4), pytest.approx(10.8191, abs=1e-4)),
        ("B", pytest.approx(112.272, abs=1e-3), pytest.approx(8.96796, abs=1e-5)),
    ]
    assert ig.fit(TWO_LOTS, p=()).warning_codes[0] == "lots-differ"


@pytest.mark.parametrize("count", [2, 3])
def test_a_log_family_against_statsmodels(count):
    rng, levels = np.random.default_rng(count), np.array([2.0, 3, 4, 6, 9])
    gos = rng.binomial(20, stats.norm.cdf(np.log(levels), 1.3 + 0.2 * np.arange(count)[:, None], 0.5))
    found = ig.compare(
        *(ig.Shots(np.tile(levels, 2), np.repeat([1, 0], 5), np.r_[k, 20 - k]) for k in gos), family="lognormal"
    )
    lots, x = np.repeat(np.eye(count), 5, axis=0), np.tile(np.log(levels), count)[:, None]
    probit = sm.families.Binomial(sm.families.links.Probit())
    one, shifted, separate = (
        sm.GLM(np.c_[gos.ravel(), 20 - gos.ravel()], columns, family=probit).fit(tol=1e-13)
        for columns in (sm.add_constant(x), np.c_[lots, x], np.c_[lots, lots * x])
    )
    assert found.p_same_curve == pytest.approx(stats.chi2.sf(one.deviance - separate.deviance, 2 * count - 2), rel=1e-5)
    assert found.p_same_spread == pytest.approx(
        stats.chi2.sf(shifted.deviance - separate.deviance, count - 1), rel=1e-5
    )
    ratio = np.exp((shifted.params[0] - shifted.params[1]) / shifted.params[-1])
    assert (found.shift and found.shift.estimate) == (pytest.approx(ratio, rel=1e-5) if count == 2 else None)


def test_short_sequential_tests_get_larger_p_values_from_replays():
    design = ig.Langlie(lower=1, upper=9)
    lots = [ig.simulate_shots(design, stats.norm(mu, 1), 15, seed=seed) for seed, mu in ((1, 5), (3, 6))]
    found = ig.compare(lots, design=design)
    heights = [ig.fit(shots, p=(), calibrate=False).fits[0].log_likelihood for shots in lots]
    pooled = ig.fit(
        ig.Shots(np.r_[lots[0].levels, lots[1].levels], np.r_[lots[0].outcomes, lots[1].outcomes]), p=()
    ).fits[0]
    on_chi_square = stats.chi2.sf(2 * (sum(heights) - pooled.log_likelihood), 2)
    assert found.method == "replays"
    assert on_chi_square < found.p_same_curve < 5 * on_chi_square


def test_logs_in_different_units_are_converted_or_refused(write):
    rows = [(80, 1), (100, 5), (120, 9)]
    first = write("a.csv", "I (mA),shots,gos\n" + "".join(f"{x},10,{k}\n" for x, k in rows))
    second = write("b.csv", "I (A),shots,gos\n" + "".join(f"{x / 1000},10,{k}\n" for x, k in rows))
    assert ig.compare(first, second).shift.estimate == pytest.approx(0, abs=1e-6)
    with pytest.raises(ig.InputError, match="units of one kind"):
        ig.compare(first, write("c.csv", "U (V),shots,gos\n1,10,2\n2,10,7\n"))
