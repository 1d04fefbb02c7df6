"""Go/no-go tables as labs lay them out. All the shots are made up."""

import shlex
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import ignition as ig
from ignition.gonogo.fitting.shots import split_by

GROUPS = [(1.5, 20, 1), (2.5, 20, 8), (4.0, 25, 20)]  # level, shots, gos


def grouped(heading, row):
    rows = (row.format(x=x, n=n, go=go, no=n - go, share=go / n, percent=100 * go // n) for x, n, go in GROUPS)
    return "\n".join([heading, *rows]) + "\n"


def groups_of(shots):
    total, gos = Counter(), Counter()
    for level, go, count in zip(shots.levels, shots.outcomes, shots.counts, strict=True):
        total[level] += count
        gos[level] += count * go
    return [(level, total[level], gos[level]) for level in sorted(total)]


@pytest.fixture
def read(write):
    return lambda text, **options: ig.read_log(write("log.csv", text.replace("|", "\n")), **options)


COUNTS = {
    "any headings": ("Dose,Pots,Wilted", "{x},{n},{go}"),
    "the total last": ("Dose,Wilted,Pots", "{x},{go},{n}"),
    "gos with no-gos": ("Height,Go,No go", "{x},{go},{no}"),
    "all three": ("Height,No-gos,Shots,Gos", "{x},{no},{n},{go}"),
    "no-gos alone": ("Height,Tested,Unfired", "{x},{n},{no}"),
    "fractions": ("Height,Result", "{x},{go}/{n}"),
    "fractions in words": ("Height,Fired/tested", "{x},{go} of {n}"),
    "percent in the heading": ("Height,N,Response (%)", "{x},{n},{percent}"),
    "percent in the cells": ("Height,N,Fired", "{x},{n},{percent}%"),
    "percent as a word": ("Height,N,Fired (percent)", "{x},{n},{percent}"),
    "percent in German": ("Höhe,N,Prozent gezündet", "{x},{n},{percent}"),
    "percent in full width": ("Height,N,Fired (％)", "{x},{n},{percent}"),
    "percent in a row of units": ("Height,N,Fired\ncm,,%", "{x},{n},{percent}"),
    "proportions": ("Height,N,Proportion fired", "{x},{n},{share}"),
    "counts beside percentages": ("Height,Tested,Fired,% fired", "{x},{n},{go},{percent}"),
}


@pytest.mark.parametrize("form", COUNTS)
def test_every_form_of_counts_gives_the_same_groups(form, read):
    assert groups_of(read(grouped(*COUNTS[form])).shots) == GROUPS


def test_counts_under_an_unknown_heading_are_said_to_be_assumed(read):
    assert read(grouped(*COUNTS["any headings"])).warning_codes == ["gos-assumed"]


def test_small_counts_are_no_row_numbers(read):
    log = read("Height,Result,Count|20,no go,3|25,go,1|30,go,2")
    assert groups_of(log.shots) == [(20, 3, 0), (25, 1, 1), (30, 2, 2)]


def test_units_in_a_column_are_converted(read):
    log = read("Current,Unit,Result|900,mA,0|1.1,A,1|950,mA,0")
    assert (log.shots.levels, log.unit) == (pytest.approx([900, 1100, 950]), "mA")


@pytest.mark.parametrize("heading", ["log10 current (mA),Result", "Current A,Result,Current B"])
def test_what_is_no_unit_is_not_taken_for_one(heading, read):
    assert read(f"{heading}|1.9,0|2.1,1", level_column="1").unit is None


@pytest.mark.parametrize("word", ["NA", "n/a", "NaN", "#N/A", "null"])
def test_a_missing_result_is_no_shot(word, read):
    log = read(f"Height,Result|20,0|25,{word}|30,1")
    assert (log.shots.levels.tolist(), log.warning_codes) == ([20, 30], ["rows-left-out"])


@pytest.mark.parametrize(
    ("heading", "go", "no_go"),
    [("Comment", "Failure", "RunOut"), ("Penetration", "CP", "PP"), ("Censored", "0", "1"), ("Unfired", "N", "Y")],
)
def test_words_whose_sense_is_open_need_go(heading, go, no_go, read):
    text = f"Stress,{heading}|20,{no_go}|30,{go}|25,{no_go}|35,{go}"
    with pytest.raises(ig.InputError, match="`go`"):
        read(text)
    assert read(text, go=go).shots.outcomes.tolist() == [False, True, False, True]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Height,Fired (%)|20,5|30,55", "of how many shots"),
        ("Height,N,Fired (%)|20,10,5|30,10,50", "row 2.*no whole number"),
        ("Height,Result|20,0/5|30,6/5", "row 3"),
        ("Height,Go/No-go|20,0/5|30,2/3", "the no-gos or all the shots"),
        ("Height,N,Cumulative fired|20,10,1|30,10,4", "running total"),
        ("Height,Tested,Survived|20,10,9|30,10,4", "`no_gos_column`"),
        ("Current,Result,Unit|900,0,mA|1.1,1,A", "several units"),
        ("Current;Result|1.250;0|1.500;1|2.000;1", "`decimal`"),
        ("Height,Result|Lot A,|20,0|30,1|Lot B,|40,0|50,1", 'row 5: "Lot B"'),
        ("RDX|Height,Result|20,0|30,1||TNT|Height,Result|40,0|50,1", 'row 6: "TNT"'),
    ],
)
def test_what_could_be_misread_is_refused(text, message, read):
    with pytest.raises(ig.InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Height,Result,Valid|20,0,Y|30,1,Y|40,0,N", "shots-in-doubt"),
        ("Height,Result,Remarks|20,0,|30,1,|40,0,invalid: open lead", "shots-in-doubt"),
        ("Height,Result,Repeats|20,no go,3|30,go,2|25,go,4", "counts-unused"),
        ("Height,Go,No go,Partial|20,0,4,1|30,2,2,1", "counts-unused"),
    ],
)
def test_an_unused_column_that_could_change_the_answer_is_warned_of(text, code, read):
    assert code in read(text).warning_codes


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("Lot,Height,Result|A,20,0|B,30,1|A,25,1", {"A": 2, "B": 1}),
        ("Batch,Height,Result|7,20,0|,30,1|9,25,1", {"7": 2, "9": 1}),
        ("Powder,Height,Result|fine,20,0|fine,30,1|coarse,40,0|coarse,50,1", {"fine": 2, "coarse": 2}),
        ("Cap,Height,Tested,Fired|red,20,5,1|blue,20,6,0|red,30,5,4|blue,30,6,2", {"red": 10, "blue": 12}),
        ("Lot,Height,Result" + "|A,20,0|A,30,1" * 400 + "|B,40,0", {"A": 800, "B": 1}),
        ("Height,Result,Seen|20,0,nothing|25,0,nothing|30,1,flash|35,1,flash", {}),
        ("Lot 7|Height,Result|20,0|30,1|Lot 7|Height,Result|25,0", {}),
    ],
    ids=["headed", "merged cells", "blocks", "taking turns", "far down", "an observation", "a new page"],
)
def test_lots_are_told_apart(text, sizes, read):
    shots = read(text).shots
    assert {name: len(own) for name, own in split_by(shots, list(shots.conditions)).items()} == sizes


@pytest.mark.parametrize(("gos", "code"), [((1, 8, 19), "lots-pooled"), ((0, 1, 6), "lots-differ")])
def test_lots_are_never_pooled_untested(gos, code, read):
    rows = "".join(f"|B,{level},20,{count}" for level, count in zip((10, 20, 30), gos, strict=True))
    log = read(f"Lot,Height,Tested,Fired|A,10,20,2|A,20,20,9|A,30,20,18{rows}")
    assert code in ig.fit(log, p=(), calibrate=False).warning_codes


@pytest.mark.parametrize("control_gos", [0, 2])
def test_a_control_is_left_out_of_a_log_family(control_gos, read):
    log = read(grouped(f"Dose,Tested,Fired\n0,20,{control_gos}", "{x},{n},{go}"))
    found = ig.fit(log, family="lognormal", p=(), calibrate=False)
    levels, shots, gos = np.transpose(GROUPS)

    def misfit(point):
        return -stats.binom.logpmf(gos, shots, stats.norm.cdf(np.log(levels), *point)).sum()

    right = optimize.minimize(misfit, [1, 0.4], method="Nelder-Mead").x
    assert (found.fits[0].mu, found.fits[0].sigma) == pytest.approx(right, abs=1e-3)
    assert "controls-left-out" in found.warning_codes
    assert ("controls-fired" in found.warning_codes) == bool(control_gos)


def test_a_no_fire_level_below_zero_and_a_logistic_scale_are_pointed_out(cli, write):
    path = write("log.csv", grouped("Height,Tested,Fired", "{x},{n},{go}"))
    answer = cli("fit", path, "--family", "logistic", "--no-calibrate")
    words = " ".join((answer.out + answer.err).split())
    assert "below zero" in words
    assert "a scale and not an sd" in words


@pytest.mark.parametrize(
    ("encoding", "heading", "go", "no_go"),
    [("shift-jis", "電流 (mA),結果", "発火", "不発"), ("cp1251", "Ток (mA),Результат", "срабатывание", "отказ")],
)
def test_japanese_and_russian_files(encoding, heading, go, no_go, write):
    log = ig.read_log(write("log.csv", f"{heading}\n20,{no_go}\n30,{go}\n", encoding))
    assert log.shots.outcomes.tolist() == [False, True]
    assert heading.split(",")[1] in log.reading


def test_another_encoding_is_named(cli, write):
    path = write("log.csv", grouped("Ύψος,Tested,Fired", "{x},{n},{go}"), "cp1253")
    assert "Ύψος" in cli("fit", path, "--no-calibrate", "--encoding", "cp1253").out
    assert "is not known" in cli("fit", path, "--encoding", "morse").err


def test_a_refusal_ends_with_a_command_that_works(cli, write):
    write("my log.csv", "Speed,Penetration\n600,PP\n610,CP\n620,PP\n630,CP\n605,PP\n")
    refusal = cli("fit", "my log.csv", "--no-calibrate")
    command = shlex.split(refusal.err.splitlines()[-1])
    assert (refusal.code, command) == (2, ["ignition", "fit", "my log.csv", "--no-calibrate", "--go", "CP"])
    assert cli(*command[1:]).code == 0


@given(
    levels=st.lists(st.integers(1, 4000), min_size=3, max_size=6, unique=True).map(sorted),
    data=st.data(),
    counts=st.sampled_from(
        [
            {"Tested": "{n}", "Fired": "{go}"},
            {"Gos": "{go}", "No-gos": "{no}"},
            {"Shots": "{n}", "Misfires": "{no}"},
            {"Result": "{go}/{n}"},
            {"N": "{n}", "Fired (%)": "{percent:.1f}"},
        ]
    ),
    extras=st.sets(
        st.sampled_from([("No.", "{row}"), ("Date", "2024-03-1{row}"), ("Notes", "fine"), ("RH", "4{row}")])
    ),
    marks=st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), ("  ", ".")]),
    title=st.sampled_from(["", "Simulated test\n\n", "# Rig 2\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_any_layout_gives_the_clean_groups_or_a_clear_error(
    tmp_path_factory, levels, data, counts, extras, marks, title, encoding
):
    totals = [data.draw(st.integers(2, 30)) for _ in levels]
    groups = [(level / 8, n, data.draw(st.integers(0, n))) for level, n in zip(levels, totals, strict=True)]
    columns = dict(data.draw(st.permutations([("Height (cm)", "{x:g}"), *counts.items(), *sorted(extras)])))
    delimiter, decimal = marks
    lines = [title + delimiter.join(columns)]
    for row, (x, n, go) in enumerate(groups, 1):
        cells = (cell.format(row=row, x=x, n=n, go=go, no=n - go, percent=100 * go / n) for cell in columns.values())
        lines.append(delimiter.join(cell.replace(".", decimal) for cell in cells))
    (path := tmp_path_factory.getbasetemp() / "groups.csv").write_text("\n".join(lines), encoding)
    try:
        outcome = groups_of(ig.read_log(path).shots) == groups
    except ig.InputError as error:
        outcome = "groups.csv" in str(error)
    assert outcome
