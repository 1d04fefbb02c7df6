"""Limits on measured values, against the noncentral t and SciPy's censored fits; and tables as labs keep them."""

import html
import re
import shlex
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from scipy import stats

import ignition as ig
from ignition.gonogo.logs.values import read_values

RAMP = [0.78, 0.83, 0.74, 0.86, 0.80, 0.77, 0.91, 0.82, 0.71, 0.79]
HEADING = "Serial,Current (A),Result\n"
ITEMS = "".join(f"SN{number},{value},fire\n" for number, value in enumerate(RAMP, 1))
LIST = "".join(f"{value}\n" for value in RAMP)
K = stats.nct.ppf(0.95, 9, stats.norm.ppf(0.999) * 10**0.5) / 10**0.5


def judged(values, **options):
    return ig.qualify(pd.DataFrame({"Current (A)": values}), measured="current", **options)


def limits(result):
    return {one.kind: one.limit for one in result.requirements}


def test_normal_limits_are_the_mean_and_k_sd():
    assert pytest.approx(5.20330, abs=5e-6) == K
    found = judged(RAMP, all_fire=1.2, no_fire=0.4)
    assert found.verdict == "met"
    assert limits(found) == pytest.approx({"all-fire": 1.101863, "no-fire": 0.500137}, abs=1e-6)


def test_lognormal_limits_are_the_same_in_logs_and_a_falling_response_swaps_them():
    lower, upper = np.exp(np.mean(np.log(RAMP)) + np.array([-K, K]) * np.std(np.log(RAMP), ddof=1))
    found = judged(RAMP, all_fire=0.4, no_fire=1.3, family="lognormal", falling=True)
    assert limits(found) == pytest.approx({"all-fire": lower, "no-fire": upper})


@settings(max_examples=10)
@given(st.permutations(RAMP), st.sampled_from([("mA", 1e3), ("µA", 1e6)]))
def test_neither_the_order_nor_the_unit_changes_a_limit(values, unit):
    table = pd.DataFrame({f"Current ({unit[0]})": [value * unit[1] for value in values]})
    quantile = ig.fit(table, measured="current", family="lognormal", p=[0.999]).fits[0].quantiles[0]
    expected = np.exp(np.mean(np.log(RAMP)) + K * np.std(np.log(RAMP), ddof=1))
    assert quantile.limits[quantile.method].upper == pytest.approx(expected * unit[1])


@pytest.mark.parametrize(("family", "law"), [("normal", stats.norm), ("logistic", stats.logistic)])
def test_censored_values_are_fitted_by_their_likelihood(family, law):
    table = pd.DataFrame({"Current (A)": [*RAMP, ">0.9", "> 0.9", "<0.7"]})
    fit = ig.fit(table, measured="current", family=family, p=()).fits[0]
    assert (fit.values, fit.censored) == (13, 3)
    assert (fit.mu, fit.sigma) == pytest.approx(
        law.fit(stats.CensoredData(RAMP, right=[0.9] * 2, left=[0.7])), abs=1e-4
    )


@pytest.mark.parametrize("last", ["1.3", ">1.2"])
def test_one_value_beyond_the_level_fails_by_count(last):
    one = judged([*RAMP, last], all_fire=1.2).requirements[0]
    assert (one.verdict, one.method) == ("failed", "exact")
    assert f"p = {1 - 0.999**11:.3g}" in one.reason


def test_both_families_take_away_a_pass_under_one():
    assert [judged(RAMP, no_fire=0.5, both_families=both).verdict for both in (False, True)] == ["met", "not-shown"]


def test_the_answer_rounds_outwards_and_the_report_s_command_gives_it_again(cli, write):
    write("ramp.csv", HEADING + ITEMS)
    done = cli("qualify", "ramp.csv", "--measured", "CURRENT", "--all-fire", "1200 mA", "--report", "r.html", "--check")
    assert (done.code, "At least 99.9 % fire at 1.11 A" in done.out) == (0, True)
    again = html.unescape(re.search("ignition (qualify [^<]*)", Path("r.html").read_text("utf-8"))[1])
    assert cli(*shlex.split(again)).out == done.out


@pytest.mark.parametrize(
    "text",
    [
        "Current (A)\n" + LIST,
        "Current (A)\n" + LIST.replace(".", ","),
        "Lot 7 on the ramp\n\nCurrent (A)\n" + LIST + "Mean 0.801\n",
        (HEADING + ITEMS).upper().replace(",", ";").replace(".", ","),
        HEADING + ITEMS + "Mean,0.801,\nSD,0.058,\n",
        HEADING + ITEMS + "SN11,,\nSN12,,\n",
        "Operator,Current (A)\n" + "".join(f"{'Max' if value == 0.91 else 'Ann'},{value}\n" for value in RAMP),
    ],
    ids=["list", "decimal commas", "title", "semicolons", "summary", "spare rows", "Max"],
)
def test_untidy_tables_give_the_same_values(write, text):
    log = read_values(write("ramp.csv", text), "current", {})
    assert (log.shots.levels.tolist(), log.unit) == (RAMP, "A")


def test_a_workbook_of_one_column_keeps_its_censored_item(tmp_path):
    book = openpyxl.Workbook()
    for value in ["Current (A)", *RAMP, ">1.0"]:
        book.active.append([None, value])
    book.save(tmp_path / "ramp.xlsx")
    shots = read_values(tmp_path / "ramp.xlsx", "current", {}).shots
    assert (shots.levels.tolist(), shots.outcomes.tolist()) == ([*RAMP, 1], [1] * 10 + [0])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEADING + "SN0,,no fire\n" + ITEMS, "row 2: .*never dropped"),
        (HEADING + "SN0,DNF,\n" + ITEMS, "row 2: .*never dropped"),
        (HEADING + ITEMS + "\nSN11,,dud\n", "row 13: .*never dropped"),
        (HEADING + ITEMS + "SN11,,\nSN12,0.8,fire\n", "row 12: .*never dropped"),
        (HEADING + ITEMS + "SN11,0.95,NO FIRE\n", "row 12: .*not measured"),
        ("Serial,Current (A),Remarks\n" + ITEMS + "SN11,0.95,did not fire by the end\n", "row 12: .*not measured"),
        ("Current (A)\nDNF\n" + LIST, "row 2: .*never dropped"),
        ("Current (A)\n" + LIST + "no fire\n", "row 12: .*never dropped"),
        (HEADING + ITEMS + ",0.801,average\n", "row 12: .*summary"),
        (HEADING + ITEMS + ",0.801,\n", "row 12: .*summary"),
        (HEADING + ITEMS + "n,10,\n", "row 12: .*summary"),
        (HEADING + "1,0.8,fire\n2,0.9,fire\n3,>1,no fire\n", "2 of the values were measured, and a limit needs 3"),
        ("Current (A)\n0.8\n0.8\n0.8\n", "no spread"),
    ],
    ids=lambda value: value[-20:],
)
def test_no_item_is_dropped_and_no_summary_is_an_item(write, text, words):
    with pytest.raises(ig.InputError, match=words):
        ig.qualify(write("ramp.csv", text), measured="current", all_fire=1.2)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (HEADING + ITEMS + "SN11,0.9,FAIL\n", "shots-in-doubt"),
        ("Current (A),Count\n0.7,9\n0.75,1\n0.8,1\n0.85,1\n0.9,9\n", "counts-unused"),
    ],
    ids=["failed", "tallied"],
)
def test_a_table_that_says_more_than_its_values_gives_no_pass(write, text, code):
    found = ig.qualify(write("ramp.csv", text), measured="current", all_fire=2)
    assert (found.verdict, code in found.warning_codes) == ("not-shown", True)


def test_a_first_page_holds_the_worst_groups_and_the_rest_follow(cli, write):
    write(
        "ramp.csv", "Temp (°C),Time (ms)\n" + "".join(f"{t},{v + t / 1000}\n" for t in (-40, 0, 20, 70) for v in RAMP)
    )
    cli("qualify", "ramp.csv", "--measured", "time", "--at-most", 0.8, "--at-least", 0.79, "--report", "r.html")
    first, rest = Path("r.html").read_text("utf-8").split("Approved by")
    assert (first.count("Tested at"), rest.count("Tested at")) == (6, 8)
    assert "One other, no worse, follows." in first


def test_plot_response_draws_measured_values():
    result = ig.fit(pd.DataFrame({"time (ms)": [0.61, 0.55, 0.66, 0.58]}), measured="time")
    ax = ig.plot_response(result, ax=Figure().subplots())
    assert (ax.get_xlabel(), ax.lines[0].get_xdata().tolist()) == ("Value (ms)", [0.55, 0.58, 0.61, 0.66])
