"""`pool = true` adds a row for all of a case's tests together."""

import pytest

import ignition as ig

CASE = """
kind = "bridgewire"
material = "LTNR"
pool = true
critical_current = { mean = "100 mA", sd = "10 mA" }
stray_current = { mean = "70 mA", sd = 0 }

[wire]
material = "NiCr"
mass = "3 µg"
resistance = { mean = "4 Ω", sd = "0 Ω" }
"""
HEADING = "Current (mA),Tested,Fired\n"
FIRST = "90,600,95\n110,600,505\n"
SIMULATED = '[[tests]]\nsimulate = { design = "fixed", levels = ["90 mA", "110 mA"], per_level = 600 }\n'


@pytest.fixture
def assessed(write):
    def assess(*tables, case=CASE):
        tests = "".join(f'[[tests]]\nfile = "{write(f"{n}.csv", text).name}"\n' for n, text in enumerate(tables))
        return ig.assess(write("case.toml", case + tests))

    return assess


def normal_row(result, test):
    return next(row for row in result.results if (row.source, row.model) == (test, "normal"))


def test_the_pooled_row_is_that_of_one_table_with_all_the_shots(assessed):
    """The levels rise from the first test to the second, so that both ways replay the same random lots."""
    lower, upper = "85,600,40\n90,600,95\n", "105,600,415\n110,600,505\n"
    pooled = assessed(HEADING + lower, "Current (A),Tested,Fired\n0.105,600,415\n0.11,600,505\n")
    whole = assessed(HEADING + lower + upper, case=CASE.replace("pool = true", ""))
    found, expected = normal_row(pooled, "pooled"), normal_row(whole, "0")
    assert found.probability == pytest.approx(expected.probability, rel=1e-4)
    assert found.upper_limit.probability == pytest.approx(expected.upper_limit.probability, rel=1e-4)
    assert found.upper_limit.probability < min(normal_row(pooled, test).upper_limit.probability for test in "01")


def test_tests_that_differ_are_said_to(assessed):
    assert "lots-differ" in assessed(HEADING + FIRST, HEADING + "85,600,150\n105,600,550\n").warning_codes


@pytest.mark.parametrize(
    ("tables", "more", "words"),
    [
        ([HEADING + FIRST], "", "fewer than two"),
        ([HEADING + FIRST] * 2, "", "count twice"),
        ([HEADING + FIRST], SIMULATED, "simulated shots cannot be pooled"),
        (
            [f"Pulse (ms),{HEADING}{pulse},90,600,95\n{pulse},110,600,505\n" for pulse in (2, 50)],
            "",
            "different pulses: 2 ms and 50 ms",
        ),
    ],
)
def test_refusals(assessed, tables, more, words):
    with pytest.raises(ig.InputError, match=words):
        assessed(*tables, case=CASE + more)
