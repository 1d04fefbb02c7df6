"""No pass stands that the file contradicts."""

import known
import numpy as np
import pytest
from scipy import stats

import ignition as ig

CLEAN = [(0.7, 50, 1), (0.75, 50, 8), (0.8, 50, 25), (0.85, 50, 42), (0.9, 50, 49)]
CLOSE_CALL = {"design": ig.Neyer(mu_min=0.7, mu_max=0.9, sigma_guess=0.05), "planned": 20}


def grouped(rows):
    levels, total, gos = np.transpose(rows)
    return ig.Shots(np.repeat(levels, 2), np.tile([1, 0], len(rows)), np.column_stack([gos, total - gos]).ravel())


def single_shots(heading, label):
    """The clean lot, one shot a row, with a further column."""
    shots = [(level, shot < gos) for level, total, gos in CLEAN for shot in range(total)]
    order = np.random.default_rng(0).permutation(len(shots))
    rows = [f"{shots[i][0]},{'go' if shots[i][1] else 'no-go'},{label(n, *shots[i])}" for n, i in enumerate(order)]
    return "\n".join([f"Current (A),Result,{heading}", *rows])


@pytest.mark.parametrize(
    ("name", "need", "wrong", "shots"),
    [
        ("misfires", {"all_fire": 1.2}, 3, 30),
        ("one-misfire", {"all_fire": 1.2}, 1, 10),
        ("stray-fire", {"no_fire": 0.4}, 1, 30),
    ],
)
def test_the_count_at_the_required_level_comes_first(name, need, wrong, shots):
    (one,) = ig.qualify(known.FAULTS / f"{name}.csv", **need).requirements
    assert (one.verdict, one.method, one.limit, one.margin) == ("failed", "exact", None, None)
    assert float(one.reason.split("p = ")[1][:-2]) == pytest.approx(stats.binom.sf(wrong - 1, shots, 0.001), rel=5e-3)


def test_a_falling_response_counts_the_other_way():
    shots = grouped([(2 - level, total, gos) for level, total, gos in [*CLEAN, (1.3, 10, 9)]])
    assert ig.qualify(shots, all_fire=0.8, falling=True).verdict == "failed"


def test_too_large_a_share_is_not_shown_though_it_is_not_failed():
    (one,) = ig.qualify(grouped([*CLEAN, (1.2, 200, 199)]), all_fire=1.2).requirements
    assert stats.binom.sf(0, 200, 0.001) > 0.05
    assert (one.verdict, one.limit, one.confidence_reached) == ("not-shown", None, 0)
    assert "1 of the 200" in one.reason


def test_a_flagged_shot_undoes_only_its_own_side():
    rows = single_shots("Serial", lambda number, *_: number) + "\n1.1,no-go,999"
    shots = ig.read_log(known.saved(rows)).shots
    spread = ig.Shots(shots.levels + np.linspace(0, 1e-6, len(shots)), shots.outcomes)  # too few a level for χ²
    found = ig.qualify(spread, all_fire=1.5, no_fire=0.2)
    assert [one.verdict for one in found.requirements] == ["not-shown", "met"]


def test_a_firing_is_no_dud_and_like_shots_are_named_once():
    stray, misfires = (ig.fit(known.FAULTS / f"{name}.csv", p=()).warnings[0] for name in ("stray-fire", "misfires"))
    assert "a dud" not in stray
    assert misfires.count("1.2 A") == 1


def test_a_family_that_fits_poorly_gives_no_pass_and_no_limit():
    shots = grouped([(0.7, 100, 5), (0.75, 100, 45), (0.8, 100, 50), (0.85, 100, 55), (0.9, 100, 95)])
    assert ig.qualify(shots, all_fire=3).verdict == "not-shown"
    assert "and above" not in ig.summary(ig.fit(shots))


def test_a_control_that_fired_counts_under_a_log_family():
    assert ig.qualify(grouped([(0, 20, 1), *CLEAN]), no_fire=0.4, family="lognormal").verdict == "failed"


@pytest.mark.parametrize(
    ("name", "need", "verdicts"),
    [
        ("hot-and-cold", {"no_fire": 0.4, "reliability": 0.98}, {"hot": "failed", "ambient": "met", "cold": "met"}),
        ("cold-shots", {"all_fire": 1.2}, {"-40": "not-shown", "23": "met"}),
        ("old-lots", {"all_fire": 1.2}, dict.fromkeys(["2025", "2019", "2020"], "not-shown")),
    ],
)
def test_each_group_is_judged_alone_and_the_worst_leads(name, need, verdicts):
    found = ig.qualify(known.FAULTS / f"{name}.csv", **need)
    assert {one.group: one.verdict for one in found.groups} == verdicts
    assert (found.group, found.verdict) == next(iter(verdicts.items()))


def test_past_the_limit_lots_are_refused():
    rows = "".join(f"\n{lot},1.2,30,30" for lot in range(101))
    with pytest.raises(ig.InputError, match="101 groups"):
        ig.qualify(known.saved(f"Lot,Current (A),Tested,Fired{rows}"), all_fire=1.2)


@pytest.mark.parametrize(
    ("heading", "label"),
    [
        ("Operator", lambda number, *_: "AB"[number // 125]),
        ("Serial", lambda number, *_: f"S{number}"),
        ("Room temp (°C)", lambda number, *_: 20 + number % 7),
        ("Humidity (%)", lambda number, *_: 40 + number % 15),
        ("Function time (ms)", lambda number, level, go: 1 + number % 3 if go else ""),
        ("Remarks", lambda number, level, go: "weak flash" if go and level < 0.8 else ""),
    ],
)
def test_an_idle_column_is_named_and_blocks_nothing(heading, label):
    found = ig.qualify(known.saved(single_shots(heading, label)), all_fire=1.2)
    assert (found.verdict, len(found.groups)) == ("met", 1)
    role = "the temperature from" if "temp" in heading else "Not used:"
    assert found.reading.endswith(f'{role} "{heading}".')


def test_any_column_whose_sets_differ_stops_a_pooled_pass():
    rows = [f"{rig},{level + shift:.2f},{n},{gos}" for rig, shift in (("A", 0), ("B", 0.1)) for level, n, gos in CLEAN]
    path = known.saved("\n".join(["Rig,Current (A),Tested,Fired", *rows]))
    pooled = ig.qualify(path, all_fire=1.5)
    assert (pooled.verdict, "lots-differ" in pooled.warning_codes) == ("not-shown", True)
    assert ig.qualify(path, all_fire=1.5, by="Rig").verdict == "met"


@pytest.mark.parametrize("need", [{"no_fire": "0.4 mA"}, {"all_fire": "1.2 kA"}, {"all_fire": 1200}])
def test_a_level_a_thousandfold_from_every_shot_is_refused(need):
    with pytest.raises(ig.InputError, match="a unit is mistaken"):
        ig.qualify(known.FAULTS / "one-misfire.csv", **need)


@pytest.mark.parametrize("seed", [5, 18])
def test_a_close_call_is_said(seed):
    found = ig.qualify(known.FAULTS / "close-call.csv", all_fire=0.964, seed=seed, **CLOSE_CALL)
    assert "close-call" in found.warning_codes
    assert "close call" in found.requirements[0].reason


def test_off_the_plan_a_narrow_pass_is_not_shown_and_a_clear_one_stands():
    off_plan = CLOSE_CALL | {"planned": 22}
    narrow, clear = (ig.qualify(known.FAULTS / "close-call.csv", all_fire=level, **off_plan) for level in (1.0, 3.0))
    assert ig.qualify(known.FAULTS / "close-call.csv", all_fire=1.0, **CLOSE_CALL).verdict == "met"
    assert (narrow.verdict, clear.verdict) == ("not-shown", "met")
    assert ig.qualify(ig.Shots([1], [1], [30]), all_fire=1, reliability=0.9, planned=29).verdict == "met"


def test_the_confidence_is_near_zero_at_the_median():
    design = ig.Neyer(mu_min=4, mu_max=6, sigma_guess=1)
    shots = ig.simulate_shots(design, stats.norm(5, 1), 40, seed=1)
    assert ig.qualify(shots, design=design, all_fire=shots.levels.max() + 0.01).requirements[0].confidence_reached >= 0
    assert 0 <= ig.qualify(shots, design=design, all_fire=5).requirements[0].confidence_reached < 0.01


def _sheet(rows):
    """A pass count of 30 that shows 90 % at 95 % confidence, and then these rows."""
    return "S/N,current (A),result,Remarks\n" + "".join(f"Z-{n},1,fire,\n" for n in range(30)) + rows


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ("Z-3,1,fire,\n", "rows-repeated"),
        ("Z-30,1,,DID NOT FIRE\n", "result-in-remark"),
        ("Z-30,1,,dud?\n", "result-in-remark"),
        ("Z-30,1,,spare; not fired\n", None),
        ("Z-30,1,NA,no fire: the lead came off\n", None),
        ("Z-30,1,fire,Did not fire at first\n", "result-in-remark"),
        ("Z-30,1,fire,no-fire test done before\n", None),
    ],
)
def test_a_copied_row_or_a_result_in_a_remark_leaves_no_pass(rows, code, write):
    found = ig.qualify(write("lot.csv", _sheet(rows)), all_fire=1, reliability=0.9)
    assert found.verdict == ("not-shown" if code else "met")
    assert code is None or code in found.warning_codes


def test_items_may_be_fired_twice_or_be_numbered_afresh_in_each_lot(write):
    rows = [f"{lot},{n},{level},{level > 1:d}" for lot in "AB" for level in (0.5, 2) for n in range(30)]
    sheet = write("lots.csv", "lot,serial,current (A),result\n" + "\n".join(rows))
    assert ig.qualify(sheet, all_fire=2, no_fire=0.5, reliability=0.9).verdict == "met"


def test_a_gap_in_a_column_of_groups_is_told(write):
    rows = [f"{lot},1,1" for lot in "AAAABBBB"]
    log = ig.read_log(write("lots.csv", "lot,current (A),result\n" + "\n".join([*rows, ",1,0"])))
    assert next(one for one in log.warnings if one.code == "filled-down").endswith("the value above: 10.")


def test_an_empty_column_of_groups_has_no_gaps_to_tell(write):
    log = ig.read_log(write("lots.csv", "lot,current (A),result\n,1,0\n,2,1\n"), by="lot")
    assert (len(log.shots), [one.code for one in log.warnings]) == (2, [])
