"""Trends, against statsmodels and an independent profile of the likelihood."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import ignition as ig
from ignition.gonogo.fitting.drift import Point

LEVELS = [0.74, 0.78, 0.82, 0.86, 0.90, 0.94]
GOS = {0: [0, 5, 7, 6, 8, 8], 3: [0, 1, 4, 8, 8, 8], 6: [0, 1, 1, 5, 8, 8], 10: [0, 0, 1, 2, 6, 6]}  # of 8, simulated
AGEING = pd.DataFrame(
    [(age, level, 8, gos) for age, row in GOS.items() for level, gos in zip(LEVELS, row, strict=True)],
    columns=["Age (years)", "Current (A)", "Tested", "Fired"],
)
MANY = AGEING.assign(Tested=AGEING.Tested * 50, Fired=AGEING.Fired * 50)  # too many to be replayed, so quick
SCATTER = [-0.02, 0.03, -0.06, 0.06, 0, -0.03, 0.11, 0.02, -0.09, -0.01]


def times(means):
    rows = [(age, mean + one) for age, mean in means.items() for one in SCATTER]
    return pd.DataFrame(rows, columns=["Age (years)", "Time (ms)"])


@pytest.fixture(scope="module")
def ageing():
    return ig.trend(AGEING, along="age", all_fire=1.0)


def test_the_line_and_its_tests(ageing):
    assert (ageing.mu, ageing.slope.estimate, ageing.sigma) == pytest.approx(
        (0.789399, 0.00944030, 0.0415828), rel=2e-6
    )
    assert (ageing.p_no_trend, ageing.p_line) == pytest.approx((1.0256e-9, 0.8743), rel=1e-4)
    assert [ageing.points[end].quantiles[0].estimate for end in (0, -1)] == pytest.approx(
        [0.917899, 1.012302], abs=1e-6
    )


def test_the_profile_has_the_normal_root_at_the_plain_limits(ageing):
    for level, age in ((0.950695, 0), (1.048991, 10), (1.0, 5.2694)):
        point = Point(level, stats.norm.ppf(0.999), float(ageing.study.scale.c(age)))
        assert ageing.study.sample.roots(point)[0] == pytest.approx(stats.norm.ppf(0.95), abs=1e-4)


def test_calibrated_limits_are_a_little_wider(ageing):
    assert 0.950695 < ageing.points[0].quantiles[0].limit < 0.96
    assert 1.048991 < ageing.points[-1].quantiles[0].limit < 1.06
    assert (ageing.method, ageing.met_range.lower) == ("calibrated", 0)
    assert 4.5 < ageing.met_range.upper < 5.2694
    assert [point.requirements[0].verdict for point in ageing.points] == ["met", "met", "not-shown", "not-shown"]


def test_the_printed_range_is_rounded_inwards(cli, ageing):
    AGEING.to_csv("ageing.csv", index=False)
    asked = ["trend", "ageing.csv", "--along", "AGE", "--all-fire", "1000 mA"]
    upper, words = ageing.met_range.upper, cli(*asked).out
    assert f"MET only from 0 to {np.floor(upper * 10) / 10:g} years" in words
    assert "The drift is 0.00944 A" in words


@pytest.mark.parametrize(
    ("family", "link", "axis", "log_along"),
    [("logistic", "Logit", np.asarray, False), ("lognormal", "Probit", np.log, True)],
)
def test_the_line_is_that_of_a_binomial_regression(family, link, axis, log_along):
    table = MANY.assign(**{"Age (years)": MANY["Age (years)"] + 1})
    ages = np.log(table["Age (years)"]) if log_along else table["Age (years)"]
    terms = sm.add_constant(np.column_stack([axis(table["Current (A)"]), ages]))
    binomial = sm.families.Binomial(getattr(sm.families.links, link)())
    a, b, c = sm.GLM(np.column_stack([table.Fired, table.Tested - table.Fired]), terms, binomial).fit().params
    found = ig.trend(table, along="age", family=family, log_along=log_along)
    assert (found.mu, found.slope.estimate, found.sigma) == pytest.approx((-a / b, -c / b, 1 / b), rel=1e-5)


@settings(max_examples=3)
@given(st.permutations(range(len(MANY))), st.booleans())
def test_neither_the_order_nor_the_unit_nor_a_mirror_changes_the_line(order, falling):
    table = MANY.iloc[order].rename(columns={"Current (A)": "Current (mA)"})
    table["Current (mA)"] = 2000 - 1000 * table["Current (mA)"] if falling else 1000 * table["Current (mA)"]
    found = ig.trend(table, along="age", falling=falling)
    expected = (2000 - 789.399, -9.44030) if falling else (789.399, 9.44030)
    assert (found.mu, found.slope.estimate) == pytest.approx(expected, rel=2e-6)


def test_measured_values_follow_least_squares_and_the_noncentral_t():
    table = times({0: 0.8, 5: 0.91, 10: 1.0})
    line = sm.OLS(table["Time (ms)"].to_numpy(), sm.add_constant(table["Age (years)"].to_numpy())).fit()
    found = ig.trend(table, along="age", measured="time", at_most=1.15)
    assert (found.mu, found.slope.estimate, found.sigma) == pytest.approx((*line.params, (line.ssr / 30) ** 0.5))
    assert (found.slope.lower, found.slope.upper) == pytest.approx(line.conf_int(0.1)[1], abs=4e-4)
    for point in found.points:
        share = (1 / 30 + (point.condition - 5) ** 2 / 500) ** 0.5
        factor = stats.nct.ppf(0.95, 28, stats.norm.ppf(0.999) / share) * share
        assert point.quantiles[0].limit == pytest.approx(point.median + factor * line.scale**0.5, abs=0.006)


def test_a_drift_that_bends_gives_no_range():
    table = AGEING.assign(**{"Age (years)": AGEING["Age (years)"].replace({3: 10, 10: 3})})
    found = ig.trend(table, along="age", all_fire=2)
    assert (found.met_range, "line-fails" in found.warning_codes) == (None, True)


def test_a_spread_that_grows_with_age_gives_no_range():
    """The oldest lot's 99.9 % point is 1.047 A, which one σ for all would put below 0.97 A."""
    spreads = {0: 0.025, 3: 0.03, 6: 0.035, 10: 0.08}
    levels = [0.7, 0.74, 0.78, 0.82, 0.86, 0.9]
    rows = [(age, x, 20, round(20 * stats.norm.cdf(x, 0.8, sd))) for age, sd in spreads.items() for x in levels]
    found = ig.trend(pd.DataFrame(rows, columns=AGEING.columns), along="age", all_fire=0.97)
    assert (found.met_range, found.warning_codes) == (None, ["poor-fit"])


def test_the_test_of_two_spreads_is_the_likelihood_ratio_of_their_variances():
    rows = [(age, 1 + scale * one) for age, scale in ((0, 1), (5, 2)) for one in SCATTER]
    found = ig.trend(pd.DataFrame(rows, columns=["Age", "Time"]), along="age", measured="time")
    assert found.study.sample.spread_p() == pytest.approx(stats.chi2.sf(20 * np.log(2.5) - 10 * np.log(4), 1), rel=1e-4)


def test_one_misfire_above_the_level_gives_no_range():
    table = pd.concat([AGEING, pd.DataFrame([(3, 1.2, 1, 0)], columns=AGEING.columns)])
    found = ig.trend(table, along="age", all_fire=1.1)
    assert (found.met_range, found.points[1].requirements[0].verdict) == (None, "failed")


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        (AGEING[:6], {}, "0 throughout"),
        (AGEING[:0], {}, "no shots"),
        (AGEING.replace({"Age (years)": {0: "new"}}), {}, '"new" is not a number'),
        (AGEING, {"log_along": True}, "no logarithm"),
        (AGEING, {"falling": True}, "no estimate"),
        (AGEING.assign(**{"Temp (°C)": [20] * 18 + [70] * 6}), {}, "Temp .* varies too"),
        (AGEING.assign(**{"Pulse (ms)": [2] * 18 + [10] * 6}), {}, "Pulse .* varies too"),
        (pd.DataFrame({"Age": [0, 1, 2], "Time": [1, 2, 3]}), {"measured": "time", "at_most": 5}, "no scatter"),
        (times({0: 1, 5: 1}), {"measured": "age"}, "holds the values"),
    ],
)
def test_what_can_show_no_trend_is_refused(table, options, words):
    with pytest.raises(ig.InputError, match=words):
        ig.trend(table, along="age", **options)


def test_one_far_item_does_not_stretch_the_range():
    times = pd.DataFrame({"age": [0, 5, 10] * 4 + [30], "time (ms)": [0.6] * 3 + [0.5] * 3 + [0.7] * 3 + [0.62] * 4})
    assert ig.trend(times, along="age", measured="time", at_most="5 ms").met_range.upper == 10


def test_a_temperature_does_not_pass_for_drift_when_the_lots_are_named():
    table = AGEING.assign(**{"Lot": np.repeat(list("ABCD"), 6), "Temp (°C)": [20] * 18 + [70] * 6})
    with pytest.raises(ig.InputError, match=r"Temp .* varies too"):
        ig.trend(table, along="age", by="Lot")


@pytest.mark.parametrize(("column", "name", "near"), [("Temp (°C)", "temperature", 22), ("Pulse (ms)", "pulse", 20.1)])
def test_nor_does_one_that_changes_from_file_to_file(column, name, near):
    def tables(last):
        return [MANY[:18].assign(**{column: 20}), MANY[18:].assign(**{column: last})]

    assert ig.trend(tables(near), along="age").slope.estimate == pytest.approx(0.00944030, rel=2e-6)
    with pytest.raises(ig.InputError, match=f"the {name} varies too"):
        ig.trend(tables(70), along="age")


@pytest.mark.parametrize(("shots", "ages", "words"), [(301, 301, "301 groups"), (50_001, 2, "50,001 shots")])
def test_past_a_limit_a_trend_is_refused(shots, ages, words):
    rows = np.arange(shots)
    with pytest.raises(ig.InputError, match=words):
        ig.trend(ig.Shots(rows, rows // 2 % 2, conditions={"age": rows % ages}), along="age")
