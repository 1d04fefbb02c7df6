"""Groups, pulses and stray levels. At 90 % and 95 %, 29 shots with no failure are a pass, since 0.9²⁹ = 0.047."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import ignition as ig

BOTH = {"all_fire": 1.2, "all_fire_pulse": "2 ms", "no_fire": 0.4, "no_fire_pulse": "5 min"}
ALL_FIRE = {"all_fire": 1.2, "all_fire_pulse": "2 ms"}
HOT = "A,70,2 ms,1.2,29,29\nA,70,5 min,0.4,29,0\n"


@pytest.fixture
def judged(write):
    def judge(rows, unit="A", **options):
        path = write("lot.csv", f"Lot,Temp (°C),Pulse,Level ({unit}),Tested,Fired\n{rows}")
        return ig.qualify(path, level_column="Level", reliability=0.9, **options)

    return judge


@pytest.mark.parametrize(
    ("row", "unit", "need", "verdict"),
    [
        ("1 ms,1.2,29,29", "A", ALL_FIRE, "met"),
        ("0.002 s,1.2,29,29", "A", ALL_FIRE, "met"),
        ("10 ms,1.2,29,29", "A", ALL_FIRE, "not-shown"),
        ("10 ms,1.2,29,15", "A", ALL_FIRE, "failed"),
        ("1 ms,1.2,29,15", "A", ALL_FIRE, "not-shown"),
        (",1.2,29,29", "A", ALL_FIRE, "not-shown"),
        ("1 ms,1.2,29,29", "mJ", ALL_FIRE, "not-shown"),
        ("2 ms,1.2,29,29", "mJ", ALL_FIRE, "met"),
        ("2 ms,0.4,29,0", "A", {"no_fire": 0.4, "no_fire_pulse": "5 min"}, "not-shown"),
        ("10 min,0.4,29,0", "A", {"no_fire": 0.4, "no_fire_pulse": "5 min"}, "met"),
    ],
)
def test_shots_support_only_a_pulse_that_is_no_harder(judged, row, unit, need, verdict):
    assert judged(f"A,20,{row}\n", unit, **need).verdict == verdict


def test_each_requirement_is_judged_on_the_groups_that_support_it(judged):
    found = judged(HOT + "A,-40,2 ms,1.2,29,29\n", **BOTH)
    assert (found.verdict, [len(group.requirements) for group in found.groups]) == ("met", [1, 1, 1])


def test_one_lot_does_not_stand_in_for_another(judged):
    found = judged(HOT + "B,70,2 ms,1.2,29,29\n", **BOTH)
    assert (found.verdict, found.group) == ("not-shown", "B, 2 ms")


def test_a_lot_that_was_fired_cold_must_pass_cold(judged):
    found = judged(HOT + "A,-40,10 ms,1.2,29,29\n", **BOTH)
    assert (found.verdict, found.group) == ("not-shown", "-40, 10 ms")


@pytest.mark.parametrize(("gos", "verdict"), [(29, "met"), (15, "failed")])
def test_a_spare_group_is_left_out_unless_it_contradicts_the_others(judged, gos, verdict):
    found = judged(HOT + f"A,70,10 ms,1.2,29,{gos}\n", **BOTH)
    assert (found.verdict, "group-not-judged" in found.warning_codes) == (verdict, verdict == "met")


@pytest.mark.parametrize(("temperature", "verdict"), [(20, "met"), (-40, "not-shown")])
def test_no_group_of_measured_values_is_left_out_in_silence(write, temperature, verdict):
    rows = "".join(f"2,20,{value}\n10,{temperature},{value}\n" for value in (0.78, 0.8, 0.79, 0.81, 0.82))
    found = ig.qualify(write("ramp.csv", "Pulse (ms),Temp (°C),Current (A)\n" + rows), measured="current", **ALL_FIRE)
    assert (found.verdict, "group-not-judged" in found.warning_codes) == (verdict, verdict == "met")


def test_pooled_groups_are_one_count(judged):
    rows = "A,20,2 ms,1.2,15,15\nB,20,2 ms,1.2,15,15\n"
    assert judged(rows, all_fire=1.2).verdict == "not-shown"
    pooled = judged(rows, all_fire=1.2, pool=True)
    assert (pooled.verdict, pooled.requirements[0].confidence_reached) == ("met", pytest.approx(1 - 0.9**30))


@pytest.mark.parametrize(("unit", "level"), [("A", 0.5), ("V", 0.5), ("W", 5), ("J", 5)])
def test_a_margin_is_twenty_logs_of_an_amplitude_and_ten_of_a_power(judged, unit, level):
    one = judged(f"A,20,2 ms,{level},29,0\n", unit, stray=f"50 m{unit}", margin="20 dB").requirements[0]
    assert (one.kind, one.level, one.verdict) == ("no-fire", pytest.approx(level), "met")


@pytest.mark.parametrize(
    ("rows", "options", "words"),
    [
        ("A,20,2 ms,1.2,200,200\nB,20,2 ms,1.2,30,24\n", {"all_fire": 1.2, "pool": True}, "groups differ"),
        (HOT, {"all_fire": 1.2, "pool": True}, "different pulses"),
        (HOT, {"all_fire": 1.2, "all_fire_pulse": "2"}, "has no unit"),
        (HOT, {"all_fire": 1.2, "pulse": "1 ms"}, "and not 1 ms"),
        (HOT, {"stray": 0.04, "margin": "20"}, "not a margin in decibels"),
        (HOT, {"unit": "cm", "stray": 0.04, "margin": "20 dB"}, "a margin in dB needs"),
        (HOT, {"at_most": 2}, "is for measured values"),
    ],
)
def test_refusals(judged, rows, options, words):
    with pytest.raises(ig.InputError, match=words):
        judged(rows, **options)


@pytest.mark.parametrize(("gos", "code", "verdict"), [(29, 0, "MET"), (28, 3, "NOT SHOWN"), (15, 3, "FAILED")])
def test_several_logs_in_several_units_give_the_worst_verdict_and_its_exit_code(cli, write, gos, code, verdict):
    write("hot.csv", "Current (A),Tested,Fired\n1.2,29,29\n")
    write("cold.csv", f"Current (mA),Tested,Fired\n1200,29,{gos}\n")
    done = cli("qualify", "hot.csv", "cold.csv", "--all-fire", "1.2 A", "--reliability", 0.9, "--check")
    assert (done.code, f"\n{verdict}: " in done.out) == (code, True)
    assert "needs its unit" in cli("qualify", "hot.csv", "cold.csv", "--all-fire", 1.2).err
    assert "Give each log once" in cli("qualify", "hot.csv", "hot.csv", "--all-fire", 1.2).err


def test_a_plan_with_no_lot_gives_pass_counts(cli):
    printed = cli("plan", "--all-fire", 1.2).out
    for failures, shots in enumerate((2995, 4742, 6294)):
        assert stats.binom.cdf(failures, shots, 0.001) <= 0.05 < stats.binom.cdf(failures, shots - 1, 0.001)
        assert f"{failures}  {shots:,}" in printed


def test_a_plan_for_both_families_needs_more_items(cli):
    asked = ["plan", "--all-fire", 9, "--mu", 0, "--sigma", 1, "--design", "bruceton", "--chance", 0.6, "--json"]
    one = cli(*asked).json["designs"][0]
    assert one["shots"] < one["shots_both_families"]


def counts(rows, first="Lot"):
    return pd.DataFrame(rows, columns=[first, "Current (A)", "Tested", "Fired"])


def test_pooling_does_not_hide_a_lot_that_fails():
    """Of 20 lots, the test that they differ misses one with 2 duds in 10 shots, whose chance is 4.5e-5."""
    good = [(f"L{lot}", 1.2, 400, 400) for lot in range(19)]
    with pytest.raises(ig.InputError, match=r"In Lot B, 2 of the 10 shots at or above 1\.2 A did not fire"):
        ig.qualify(counts([*good, ("B", 1.2, 10, 8)]), all_fire=1.2, pool=True)
    assert ig.qualify(counts([*good, ("B", 1.2, 40, 39)]), all_fire=1.2, pool=True).verdict == "met"  # 1 in 25


def test_the_unit_of_the_requirement_tells_the_level_from_a_temperature():
    table = counts([(-40, 1.2, 28, 28), (20, 1.2, 29, 29), (70, 1.2, 29, 29)], "Temp (C)")
    found = ig.qualify(table, all_fire="1200 mA", reliability=0.9)
    assert [(one.group, one.verdict) for one in found.groups] == [("-40", "not-shown"), ("20", "met"), ("70", "met")]
    assert "the worst group is -40 °C." in ig.summary(found)
    assert ig.qualify(table, all_fire="1.2 A", lot="-40 °C").group == "-40"
    for doubtful, level in ((table, 1.2), (table.rename(columns={"Temp (C)": "Planned"}), "1.2 A")):
        with pytest.raises(ig.InputError, match="the level could be"):
            ig.qualify(doubtful, all_fire=level)


def test_groups_whose_names_would_read_alike_keep_their_own_rows():
    found = ig.qualify(counts([("A", 1.2, 29, 15), ("Lot A", 1.2, 29, 29)]), all_fire=1.2, reliability=0.9)
    printed = " ".join(ig.summary(found).split())
    assert " A (29) All-fire 1.2 A FAILED" in printed
    assert "Lot A (29) All-fire 1.2 A MET" in printed


def test_a_report_names_only_lots_as_lots(judged, tmp_path):
    ig.write_report(
        judged("A,70,2 ms,1.2,29,29\nB,-40,2 ms,1.2,29,29\n", all_fire=1.2), path := tmp_path / "report.html"
    )
    page = " ".join(re.sub("<[^>]+>", " ", path.read_text(encoding="utf-8")).split())
    assert "Lot A; B Dates" in page


def test_a_long_name_does_not_crowd_out_its_verdict():
    name = "Lot " + "x" * 80
    found = ig.qualify(counts([(name, 1.2, 29, 28), ("B", 1.2, 29, 29)]), all_fire=1.2, reliability=0.9)
    assert f"{name} (29): All-fire 1.2 A NOT SHOWN The confidence" in " ".join(ig.summary(found).split())


def in_lots(count):
    return ig.Shots([1] * count, [1] * count, conditions={"lot": range(count)})


@pytest.mark.parametrize(
    ("logs", "options", "words"),
    [
        (["none.csv"] * 101, {}, "101 logs, past the limit of 100"),
        ([in_lots(50), in_lots(51)], {}, "101 groups in all, past the limit of 100"),
        ("none.csv", {"by": list("abcdefghijk")}, "11 columns, past the limit of 10"),
        ([ig.Shots(np.ones(500_001), np.ones(500_001))] * 2, {}, "limit of 1,000,000 rows in all"),
        (pd.DataFrame({"time": np.arange(50_001)}), {"measured": "time"}, "50,001 measured values, past the limit"),
    ],
)
def test_past_a_limit_logs_are_refused(logs, options, words):
    with pytest.raises(ig.InputError, match=words):
        ig.qualify(logs, all_fire=1, **options)
