"""Tables that could be read two ways are asked about. All the shots are made up."""

import known
import pytest

import ignition as ig
from ignition.common.errors import AmbiguousInputError


@pytest.fixture
def read(write):
    return lambda text, **options: ig.read_log(write("log.csv", text.replace("|", "\n")), **options)


def asked(read, *arguments, **options):
    with pytest.raises(AmbiguousInputError) as doubt:
        read(*arguments, **options)
    return doubt.value.option, set(doubt.value.choices)


def gos(log):
    return (log.shots.counts * log.shots.outcomes).sum()


UNSURE = [
    "NF", "Defective", "Reject", "Withstood", "Held", "Zork", "Status", "Fire resistant", "No-fire result",
    "Result (NF)", "Result (1 = no fire)", "Held (0 = no)", "Go (0) / No-go (1)",
]  # fmt: skip
SURE = [
    "Fired", "Fired?", "Did it fire", "Ignition (Y/N)", "Go/No-Go", "Fire / no fire", "Result", "Test result",
    "是否发火", "Zork (1 = fire)", "Fired (1 = yes)", "Fired (0/1)", "Go (1) / No-go (0)",
]  # fmt: skip


@pytest.mark.parametrize(("yes", "no"), [("yes", "no"), ("TRUE", "FALSE"), ("1", "0"), ("✓", "✗"), ("+", "-")])
@pytest.mark.parametrize("heading", UNSURE)
def test_a_yes_is_asked_about_unless_the_heading_says_what_it_means(heading, yes, no, read):
    text = f"Current (A),{heading}|1,{yes}|2,{yes}|3,{yes}|4,{no}"
    assert asked(read, text) == ("go", {yes, no})
    assert gos(read(text, go=no)) == gos(read(text, no_go=yes)) == 1


@pytest.mark.parametrize("heading", SURE)
def test_a_yes_is_a_go_where_the_heading_says_so(heading, read):
    assert gos(read(f"Current (A),{heading}|1,no|2,yes|3,yes")) == 2


def test_yes_under_no_fire_is_asked_about():
    assert asked(ig.read_log, known.FAULTS / "no-fire-heading.csv") == ("go", {"yes", "no"})


@pytest.mark.parametrize(
    ("options", "count"),
    [
        ({"go": "explosion", "no_go": "decomposition"}, 4),
        ({"no_go": "decomposition, no reaction"}, 4),
        ({"go": "explosion,decomposition"}, 5),
    ],
)
def test_each_of_three_outcomes_can_be_given_a_meaning(options, count):
    log = ig.read_log(known.FAULTS / "three-outcomes.csv", **options)
    assert (len(log.shots), gos(log)) == (14, count)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"go": "explosion"}, "`no_go`"),
        ({"go": "explosion,decompositon"}, 'no result is "decompositon"'),
        ({"go": "explosion", "no_go": "explosion"}, "for a go and for a no-go"),
    ],
)
def test_words_that_do_not_settle_the_outcomes_are_refused(options, words):
    with pytest.raises(ig.InputError, match=words):
        ig.read_log(known.FAULTS / "three-outcomes.csv", **options)


@pytest.mark.parametrize("level", [None, "Dist"])
def test_two_shares_are_asked_about(level):
    path = known.FAULTS / "two-shares.csv"
    assert asked(ig.read_log, path, level_column=level) == ("gos_column", {"PropMakes", "PropBlocked"})


def test_the_share_that_is_chosen_is_fitted(cli):
    flags = ("--level-column", "Dist", "--gos-column", "PropMakes", "--falling", "--no-calibrate", "--details")
    assert "43.2" in cli("fit", known.FAULTS / "two-shares.csv", *flags).out


def test_a_share_does_not_win_over_a_count_of_something_else(read):
    text = "Height,N,Makes,PropBlocked|20,20,19,0|30,20,16,0.05|40,20,12,0.1"
    assert asked(read, text) == ("gos_column", {"Makes", "PropBlocked"})


@pytest.mark.parametrize(
    "text",
    [
        "Dose,Wilted,Fresh|10,1,9|20,5,5|30,9,1",
        "Dist,Wilted,Fresh|10,1,9|20,5,5|30,9,1",
        "Dist,Wilted,Fresh|1,1,9|2,5,5|3,9,1",
        ",Dist,Wilted,Fresh|1,5,1,9|2,7,5,5|3,9,9,1",
        "Dose,Wilted,Fresh|10,2,18|20,5,15|30,8,12",
        ",Dose,Wilted,Fresh|1,10,0,9|2,20,1,5|3,30,3,4|4,40,4,0",
        "Obs,Dose,Wilted,Fresh|1,10,0,9|2,20,1,5|3,30,3,4|4,40,4,0",
    ],
)
def test_two_counts_are_offered_as_gos_and_no_gos(text, read):
    assert asked(read, text) == ("gos_column", {"Wilted", "Fresh"})
    assert asked(read, text, gos_column="Wilted") == ("no_gos_column", {"Fresh"})
    assert gos(read(text, gos_column="Wilted", no_gos_column="Fresh")) in (15, 8)


def test_a_count_beside_the_gos_is_asked_about(read):
    assert asked(read, "Height,Fired,Held|10,1,9|20,5,5|30,9,1") == ("no_gos_column", {"Held"})


def test_an_unnamed_first_column_only_counts_the_rows(read):
    assert gos(read(",Dose,Total,Wilted|1,10,20,2|2,20,20,9|3,30,20,17")) == 28


def test_a_flag_is_not_given_two_values(cli):
    lots = ("fit", known.FAULTS / "two-lots.csv", "--no-calibrate", "--p", 0.1, "--p", 0.9, "--go", "go")
    assert '--go is given as "go" and as "fire"' in cli(*lots, "--go=fire").err
    assert cli(*lots, "--by", "Lot").code == 0
    assert "--shot is given" in cli("test", "record", "log.csv", "go", "--shot", 1, "--shot", 2).err


def test_a_share_of_no_shots_is_asked_about(read):
    assert asked(read, "Level,Tested,Share|1,0,0.5") == ("gos_column", {"Share"})
