"""What was done to a bench log shows in its answer and its report, by the log's own shot numbers."""

import csv
import random
import re
from pathlib import Path

import pytest
from scipy.stats import norm

import ignition as ig
from ignition.gonogo.logs.bench import open_bench
from ignition.gonogo.logs.changes import add_shot, add_stage, undo_shot, void_shot

LOG = Path("log.csv")
COUNT = ["--design", "fixed", "--levels", 1.2, "--per-level", 29, "--all-fire", "1.2 A", "--reliability", 0.9]
AIMED = ["--design", "aimed", "--mu-min", 0.7, "--mu-max", 0.9, "--sigma-guess", 0.04, "--all-fire", "1.2 A"]


def fire(shots):
    for _ in range(shots):
        add_shot(LOG, True)


def fire_items(shots, seed=1):
    items = random.Random(seed)
    for _ in range(shots):
        add_shot(LOG, open_bench(LOG).next_shot().level > items.gauss(0.8, 0.04))


def edit(pattern, new):
    text, count = re.subn(pattern, new, LOG.read_text(), count=1, flags=re.M)
    assert count
    LOG.write_text(text)


def told(cli):
    """The answer, and the report's words."""
    answer = cli("qualify", LOG, "--report", "report.html").out
    return " ".join(answer.split()), " ".join(re.sub("<[^>]+>", " ", Path("report.html").read_text("utf-8")).split())


@pytest.fixture
def count(cli):
    """29 gos at 1.2 A show 90 % at 95 %, since 0.9²⁹ = 0.047."""
    cli("test", "new", LOG, *COUNT, "--lot", "7;=2+2")


@pytest.fixture
def edited(cli, count):
    fire(11)
    add_shot(LOG, False)
    undo_shot(LOG)
    fire(5)
    void_shot(LOG, 14, "lead broke")
    fire(14)
    assert "log-edited" not in ig.read_log(LOG).warning_codes


def test_a_clean_log_says_so(cli, count):
    fire(29)
    answer, report = told(cli)
    assert "MET" in answer
    assert "only if" not in answer
    assert "No departure was found" in report
    assert "check values hold" in report


def test_an_undone_misfire_and_a_void_are_in_the_headline(cli, edited):
    answer, report = told(cli)
    assert "The pass holds only if each undone result was a slip of the hand" in answer
    assert "1 shot undone (shot 12 as no-go); 1 voided" in answer
    assert "Qualification test report: MET, on a condition" in report
    assert "Shot 12 was undone. It read no-go at 1.2 A." in report
    assert "Shot 14 was voided: lead broke (recorded as go)" in report
    assert "No departure" not in report


@pytest.mark.parametrize(
    ("pattern", "new", "place"),
    [
        (r"^5,1.2,1.2,", "5,1.2,1.1,", "at shot 5 a value"),
        (r"^(7,1.2,1.2),go", r"\1,void", "at shot 7 a value"),
        (r"^(14,1.2,1.2),void", r"\1,go", "voided shot"),
        (r"^9,.*\n", "", "at shot 10 a value was changed, or the row before was removed"),
        (r"^30,.*\n", "", "its last row"),
        (r"^# undone.*\n", "", "an undone"),
        (r"reliability = 0.9", "reliability = 0.8", "heading"),
        (r"required_all_fire = 1.2", "required_all_fire = 1.3", "heading"),
        (r"^# heading_check.*\n", "", "heading"),
    ],
)
def test_an_edit_is_placed_and_gives_no_pass_even_after_more_shots(pattern, new, place, edited):
    edit(pattern, new)
    add_shot(LOG, True, 1.25)
    result = ig.qualify(LOG)
    assert place in result.warnings[result.warning_codes.index("log-edited")]
    assert result.verdict == "not-shown"


def test_a_misfire_cannot_be_edited_into_a_go(count):
    add_shot(LOG, False)
    fire(28)
    edit("no-go", "go")
    assert ig.qualify(LOG).verdict == "not-shown"


def test_a_row_typed_in_by_hand_is_a_condition(cli, count):
    fire(28)
    LOG.write_text(LOG.read_text() + "29,,1.2,go\n")
    answer = told(cli)[0]
    assert "only if what was written into the log by hand is true" in answer


def test_a_log_that_a_spreadsheet_sorted_and_saved_still_checks(edited):
    rows = list(csv.reader(LOG.read_text().splitlines()))
    heading = next(index for index, row in enumerate(rows) if row[0] == "shot") + 1
    body = [[cell.replace("1.2", "1,20") if row[0].isdigit() else cell for cell in row] for row in rows[heading:]]
    with LOG.open("w", newline="", encoding="utf-8-sig") as file:
        padded = (row + [""] * (9 - len(row)) for row in [*rows[:heading], *sorted(body, reverse=True)])
        csv.writer(file, delimiter=";").writerows(padded)
    assert "log-edited" not in add_shot(LOG, True, 1.2).log.warning_codes


def test_an_old_log_shows_its_gap_and_its_void_with_no_reason(cli, count):
    fire(29)
    add_shot(LOG, True, 1.2)
    add_shot(LOG, True, 1.2)
    LOG.write_text(re.sub(r"^# \w+_check.*\n|,check$|,k\w+$", "", LOG.read_text(), flags=re.M))
    edit("format = 3", "format = 2")
    edit(r"^12,.*\n", "")
    edit(r"^(20,1.2,1.2),go", r"\1,void")
    answer, report = told(cli)
    assert "1 voided (1 with no reason given); shot 12 missing" in answer
    assert "The log lacks shot 12." in report
    assert "has no check values" in report


def test_off_level_shots_go_by_their_own_numbers_in_every_stage(cli):
    cli("test", "new", LOG, "--design", "bruceton", "--start", 1, "--step", 0.1, "--all-fire", "2 A")
    for shot, go in enumerate([1, 0, None, 1, 0, 1, 1, 0, 0, 1, 0, 1], 1):
        add_shot(LOG, go if go is None else bool(go), 1.15 if shot == 6 else None, note="open lead" * (go is None))
    add_stage(LOG, ig.Fixed(levels=[1.2], per_level=3), None)
    for level in (1.2, 1.5, 1.2):
        add_shot(LOG, True, level)
    answer, report = told(cli)
    assert "2 fired off the recommended level (shots 6, 14)" in answer
    assert "shot 6 is at 1.15" in report
    assert "Shot 14 was fired at 1.5 A, where 1.2 A was recommended." in report
    assert "14 1.5 1.2 (off level) go" in report
    assert "levels fixed beforehand" not in report


def test_voiding_an_earlier_shot_does_not_put_later_ones_off_their_design(cli):
    cli("test", "new", LOG, *AIMED, "--planned", 20)
    fire_items(20)
    assert "voided-later" in void_shot(LOG, 3, "loose lead").log.warning_codes
    fire_items(1)
    result = ig.qualify(LOG)
    assert result.requirements[0].method == "envelope"
    assert "voided-later" in result.warning_codes
    assert not {"departures", "design-unknown", "off-plan"} & set(result.warning_codes)


def test_a_shot_that_is_voided_at_once_leaves_the_limit_narrow(cli):
    cli("test", "new", LOG, *AIMED, "--planned", 8)
    fire_items(3)
    void_shot(LOG, 3, "loose lead")
    fire_items(6)
    assert ig.qualify(LOG).requirements[0].method == "calibrated"


def test_a_stage_after_a_verdict_is_a_second_chance(cli):
    cli("test", "new", LOG, *AIMED, "--planned", 4)
    fire_items(4)
    assert "second chance" in cli("test", "stage", LOG, "--design", "fixed", "--levels", 1, "--per-level", 2).err
    fire(2)
    assert "Stage 2 was added at shot 5, when the verdict stood at NOT SHOWN" in told(cli)[1]


@pytest.mark.parametrize(("reliability", "verdict", "factor"), [(0.52, "MET", 1), (0.9, "NOT SHOWN", 2)])
def test_a_trend_counts_second_chances_as_a_verdict_does(cli, reliability, verdict, factor):
    """Five of five show a reliability of 0.52, since 0.52⁵ = 0.038, but not one of 0.9."""
    need = ["--all-fire", "1.2 A", "--reliability", reliability, "--lot", 1]
    cli("test", "new", LOG, "--design", "fixed", "--levels", 1.2, "--per-level", 5, *need)
    fire(5)
    add_stage(LOG, ig.Fixed(levels=(0.8,), per_level=2), None)
    add_shot(LOG, True)
    add_shot(LOG, False)
    lots = {"lot": [2] * 4 + [3] * 4}
    others = ig.Shots([0.75, 0.75, 0.85, 0.85] * 2, [0, 1] * 4, [4000, 1000, 1000, 4000] * 2, conditions=lots)
    found = ig.trend([LOG, ig.Log("others", others, "A")], along="lot", all_fire=1.3, reliability=reliability)
    assert found.study.risk_factor == factor
    assert f"when the verdict stood at {verdict}." in found.warnings[found.warning_codes.index("stage-added")]
    assert "requirement-changed" in found.warning_codes


def test_a_requirement_that_the_design_did_not_aim_at_is_a_departure():
    design = ig.Aimed(mu_min=0.7, mu_max=0.9, sigma_guess=0.04, all_fire=1.2)
    shots = ig.simulate_shots(design, norm(0.8, 0.04), 8)
    assert "requirement-changed" in ig.qualify(shots, design=design, all_fire=1.5).warning_codes


def test_a_mistyped_stage_is_told_and_taken_back(cli):
    cli("test", "new", LOG, *AIMED, "--resolution", 0.05)
    fire_items(3)
    before = LOG.read_text()
    stage = ["test", "stage", LOG, "--design", "fixed", "--per-level", 5, "--levels"]
    assert "the nearest: 1.2 for 1.22" in cli(*stage, 1.22).err
    assert "Took back stage 2" in cli("test", "undo", LOG).out
    assert LOG.read_text() == before


def test_a_new_log_asks_for_levels_that_can_be_set(cli):
    cli("test", "new", LOG, *AIMED)
    fire_items(12)
    assert all(len(entry.level) <= len("0.759") for entry in ig.read_log(LOG).entries)
    assert "1.23456 A" in cli("test", "stage", LOG, "--design", "fixed", "--levels", 1.23456, "--per-level", 2).out


def test_a_shot_belongs_to_the_stage_that_was_shown(cli):
    cli("test", "new", LOG, *AIMED)
    fire_items(3)
    shown = open_bench(LOG).next_shot()
    add_stage(LOG, ig.Fixed(levels=[1.2], per_level=3), None)
    bench = add_shot(LOG, True, shot=4, shown=shown)
    assert bench.log.warning_codes == ["log-changed"]
    assert (bench.log.entries[-1].fired_at, bench.log.entries[-1].is_off_level) == (shown.level, False)
    assert (bench.next_shot().fired, bench.next_shot().level) == (0, 1.2)


def test_text_stays_text(count):
    log = add_shot(LOG, True, serial="NA", note="a,=1+1").log
    assert (log.heading.lot, log.entries[0].serial, log.entries[0].note) == ("7;=2+2", "NA", "a,=1+1")
    assert not re.search('[,;]"?=', LOG.read_text())
