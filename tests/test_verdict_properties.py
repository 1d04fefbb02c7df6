"""A bad shot never improves a verdict, and the way a log is written never changes one."""

import openpyxl
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import ignition as ig

RANK = {"failed": 0, "not-shown": 1, "met": 2}
LOT = [(80, 10, 1), (90, 10, 3), (100, 10, 7), (110, 10, 9), (120, 10, 10)]  # mA, shots, gos


def frame(rows):
    return pd.DataFrame(rows, columns=["current (mA)", "shots", "gos"])


@st.composite
def tables(draw):
    """Counts at three to five levels, with more gos at the higher ones."""
    shots = draw(st.sampled_from([5, 10, 20]))
    inner = sorted(draw(st.lists(st.integers(0, shots), min_size=1, max_size=3)))
    gos = [draw(st.integers(0, 1)), *inner, shots - draw(st.integers(0, 1))]
    return [(80 + 10 * index, shots, one) for index, one in enumerate(gos)]


def before_and_after(rows, kind, level, beyond, reliability):
    """The verdicts without and with one bad shot, `beyond` the required level on its easier side."""
    bad = (level + beyond, 1, 0) if kind == "all_fire" else (level - beyond, 1, 1)
    need = {kind: level, "reliability": reliability}
    return [ig.qualify(frame(one), **need).verdict for one in (rows, [*rows, bad])]


@pytest.mark.parametrize(("kind", "levels"), [("all_fire", (90, 110, 130, 200)), ("no_fire", (35, 60, 80, 100))])
@settings(max_examples=4)
@given(rows=tables(), which=st.integers(0, 3), beyond=st.sampled_from([0, 5, 30]), share=st.sampled_from([0.9, 0.999]))
@example(rows=LOT, which=0, beyond=0, share=0.9)
@example(rows=LOT, which=3, beyond=0, share=0.9)
def test_a_bad_shot_never_improves_the_verdict_of_a_curve(kind, levels, rows, which, beyond, share):
    before, after = before_and_after(rows, kind, levels[which], beyond, share)
    assert RANK[after] <= RANK[before]


@pytest.mark.parametrize("kind", ["all_fire", "no_fire"])
@settings(max_examples=20)
@given(shots=st.integers(5, 120), failures=st.integers(0, 5), share=st.sampled_from([0.9, 0.95, 0.999]))
@example(shots=29, failures=0, share=0.9)
def test_a_bad_shot_never_improves_a_pass_count(kind, shots, failures, share):
    rows = [(100, shots, shots - failures if kind == "all_fire" else failures)]
    before, after = before_and_after(rows, kind, 100, 0, share)
    assert RANK[after] <= RANK[before]


@pytest.mark.parametrize(
    ("rows", "kind", "level"),
    [
        pytest.param([(80, 10, 0)], "no_fire", 90, id="a firing below ten that held"),
        pytest.param([(80, 46, 2)], "no_fire", 95, id="a firing below a count"),
        pytest.param([(80, 10, 10)], "all_fire", 70, id="a misfire above ten that fired"),
        pytest.param([(80, 3, 1), (90, 3, 3), (100, 3, 3)], "all_fire", 80, id="a misfire above a failed lot"),
    ],
)
def test_a_bad_shot_that_flattens_the_curve_never_improves_the_verdict(rows, kind, level):
    before, after = before_and_after(rows, kind, level, 35, 0.9)
    assert RANK[after] <= RANK[before]


def delimited(rows, separator):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def rewritten(rows, write):
    """The same shots, written in every other way."""
    counts = [("current (mA)", "shots", "gos"), *rows]
    amperes = [("current (A)", "shots", "gos"), *((level / 1000, *rest) for level, *rest in rows)]
    book = openpyxl.Workbook()
    for row in counts:
        book.active.append(row)
    book.save(workbook := write("lot.xlsx", b""))
    return {
        "csv": write("lot.csv", delimited(counts, ",")),
        "amperes": write("amperes.csv", delimited(amperes, ",")),
        "capitals": write("capitals.csv", delimited([("CURRENT (mA)", "SHOTS", "Gos"), *rows], ",")),
        "tsv": write("lot.tsv", delimited(counts, "\t")),
        "semicolons": write("semicolons.csv", delimited(amperes, ";").replace(".", ",")),
        "xlsx": workbook,
    }


def findings(source, **need):
    """Each verdict, and then each confidence reached."""
    judged = ig.qualify(source, **need).requirements
    return [one.verdict for one in judged], [one.confidence_reached for one in judged]


NEEDS = [
    pytest.param(LOT, 110, 30, 0.999, ["failed", "met"], id="a curve"),
    pytest.param([(70, 29, 0), (350, 29, 29)], 350, 70, 0.9, ["met", "met"], id="the shortest count"),
    pytest.param([(70, 28, 0), (350, 30, 20)], 350, 70, 0.9, ["failed", "not-shown"], id="a poor count"),
]


@pytest.mark.parametrize(("rows", "all_fire", "no_fire", "share", "verdicts"), NEEDS)
def test_the_unit_and_the_file_type_never_change_a_verdict(write, rows, all_fire, no_fire, share, verdicts):
    need = {"all_fire": f"{all_fire} mA", "no_fire": f"{no_fire / 1000} A", "reliability": share}
    plain, reached = findings(frame(rows), **need)
    assert plain == verdicts
    for name, source in rewritten(rows, write).items():
        assert findings(source, **need) == (verdicts, pytest.approx(reached, abs=0.002)), name


@pytest.mark.parametrize("case", [str.lower, str.upper, str.title])
@pytest.mark.parametrize("words", [("go", "no-go"), ("fire", "no fire")])
def test_the_letter_case_of_the_outcomes_never_changes_a_verdict(write, case, words):
    go, no_go = map(case, words)
    rows = [(f"{case('current')} (mA)", case("result")), *[(70, no_go)] * 29, *[(350, go), (350, go), (350, no_go)] * 9]
    verdicts, _ = findings(write("lot.csv", delimited(rows, ",")), all_fire=350, no_fire=70, reliability=0.9)
    assert verdicts == ["failed", "met"]


@settings(max_examples=20)
@given(level=st.integers(1, 5000), failures=st.sampled_from([0, 1, 9]))
def test_a_count_at_the_required_level_is_at_that_level_in_either_unit(level, failures):
    verdict = {0: "met", 1: "not-shown", 9: "failed"}[failures]  # 0.9 ** 29 is just under 5 %
    in_amperes = pd.DataFrame({"current (A)": [level / 1000], "shots": [29], "gos": [29 - failures]})
    for table, required in ((in_amperes, f"{level} mA"), (frame([(level, 29, 29 - failures)]), f"{level / 1000} A")):
        assert ig.qualify(table, all_fire=required, reliability=0.9).verdict == verdict
