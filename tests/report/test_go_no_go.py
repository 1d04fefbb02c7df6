"""The wording and the figures of go/no-go results."""

from dataclasses import replace

import pytest
from matplotlib.figure import Figure
from scipy.special import ndtr

import ignition as ig

HOSTILE = "<script>x</script> [red] $x^$ {{7*7}}"
GROUPED = "current (mA),shots,gos\n80,10,1\n90,10,3\n100,10,7\n110,10,9\n120,10,10\n"
GAP = "gap (mm),shots,gos\n10,10,10\n12,10,8\n14,10,5\n16,10,2\n18,10,0\n"


def page_of(result, tmp_path):
    ig.write_report(result, tmp_path / "report.html")
    return (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_margin_is_that_of_the_printed_limit_and_is_never_rounded_up(write):
    result = ig.qualify(write("lot.csv", GROUPED), all_fire=200, workers=1)
    result = replace(result, requirements=(replace(result.requirements[0], limit=148.2),))
    assert "At least 99.9 % fire at 149 mA." in ig.summary(result)
    assert "Margin 51 mA (2.5 dB)." in ig.summary(result)  # 20 log₁₀(200 / 149) is 2.557


def test_a_reports_title_says_when_a_pass_rests_on_the_family_and_it_hides_the_logs_folder(write, tmp_path):
    page = page_of(ig.qualify(write("lot.csv", GROUPED).resolve(), all_fire=160, workers=1), tmp_path)
    assert "<h1>Qualification test report: MET for a normal curve, but not for a logistic one</h1>" in page
    assert "inferred from the levels" in page
    assert str(tmp_path) not in page


def test_a_falling_response_says_on_which_side_each_claim_holds(write):
    no_fire, all_fire = ig.summary(ig.fit(write("gap.csv", GAP), falling=True, p=[0.001, 0.999])).splitlines()[3:5]
    assert all(words in no_fire for words in ("No-fire", "mm and above"))
    assert all(words in all_fire for words in ("All-fire", "mm and below"))


def test_a_pass_count_is_told_and_drawn_with_its_exact_limit():
    shots = ig.Shots([1.2], [1], counts=[299])
    result = ig.qualify(shots, all_fire=1.2)
    assert "299 of 299 at 1.2. A pass count needs 2,995 shots" in ig.summary(result)
    assert "at least 99.00 %" in ig.summary(ig.fit(shots))
    ax = ig.plot_response(result, ax=Figure().subplots())
    (limit,) = (line for line in ax.lines if line.get_label() == "limit")
    assert ndtr(limit.get_ydata()[0]) == pytest.approx(0.05 ** (1 / 299))


def test_a_long_heading_stays_text_and_is_given_in_full_after_the_first_page(cli, tmp_path):
    design = ["--design", "fixed", "--levels", "1.2", "--per-level", "1", "--all-fire", "1.2"]
    cli("test", "new", "lot.csv", *design, "--lot", HOSTILE, "--note", HOSTILE * 9 + "end")
    cli("test", "record", "lot.csv", "go", "--serial", HOSTILE, "--note", HOSTILE)
    first, rest = page_of(ig.qualify(tmp_path / "lot.csv"), tmp_path).split("<hr>")
    assert "<script" not in first + rest
    assert "(see next page)" in first
    assert "{{7*7}}end" in rest


def test_many_lots_leave_the_first_page_to_the_figure(write, tmp_path):
    rows = [f"{HOSTILE}{lot},{row}" for lot in range(14) for row in GROUPED.splitlines()[1:]]
    page = page_of(ig.compare(write("lots.csv", "\n".join(["lot,level,shots,gos", *rows]))), tmp_path)
    assert "<table" not in page.split("<hr>")[0]
    assert "<script" not in page


def test_a_plan_names_the_family_that_its_verdict_must_use():
    result = ig.plan(mu=0, sigma=1, all_fire=12, family="logistic", design=ig.Langlie(lower=-5, upper=5), shots=10)
    assert "ignition qualify lot.csv --family logistic" in ig.summary(result)
