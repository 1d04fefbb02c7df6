"""A bench log's # lines are read rightly or refused, and never dropped."""

import known
import pytest

import ignition as ig

LINE = "# Required_no_fire = 0.7"


@pytest.fixture
def read(write):
    text = (known.FAULTS / "capital-key-log.csv").read_text(encoding="utf-8")
    return lambda new, old=LINE: ig.read_log(write("log.csv", text.replace(old, new)))


@pytest.mark.parametrize("line", [LINE, "#REQUIRED_NO_FIRE=0.7,,,", ",# required_no_fire = 0.7"])
def test_a_key_is_read_in_any_case(line, read):
    assert read(line).heading.need.no_fire == 0.7


def test_a_decimal_comma_does_not_cut_a_value_short():
    with pytest.raises(ig.InputError, match='goes on with "7"'):
        ig.read_log(known.FAULTS / "decimal-comma-log.csv")


@pytest.mark.parametrize(
    "line",
    [
        "# required_nofire = 0.7",
        "# requierd_no_fire = 0.7",
        "# required_level = 0.7",
        "# required no-fire = 0.7",
        "# required_no_fire: 0.7",
        "# required_no_fire,0.7",
        "# required_no_fire =,0.7",
        "#,required_no_fire,=,0.7",
        "required_no_fire = 0.7",
        "# stage 2: required_no_fire = 0.7",
        "# min_level = 0,1",
        "# max_levle = 2",
        "# units = mA",
    ],
)
def test_a_damaged_line_is_refused(line, read):
    with pytest.raises(ig.InputError, match=r"cannot be read|goes on with|not of a stage"):
        read(line)


@pytest.mark.parametrize(
    "line",
    [
        "# Required by clause 4.2",
        "# started = 9:00",
        "# rig = 4",
        "# comment: required_no_fire = 1",
        "# step 2 was slow",
    ],
)
def test_a_comment_is_still_a_comment(line, read):
    assert read(line).heading.need.no_fire is None


def test_the_title_and_the_unit_cannot_be_lost(read):
    assert read("# Ignition Shot Log", "# ignition shot log").heading.need.no_fire == 0.7
    with pytest.raises(ig.InputError, match="is gone"):
        read("", "# ignition shot log")
    with pytest.raises(ig.InputError, match='the # lines are in "A"'):
        read(",level (mA),", ",level,")
