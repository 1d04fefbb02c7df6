"""An option is declared once, and each front words it in its own terms."""

import ast
import pickle
import re
from pathlib import Path

import pytest

import ignition as ig
from ignition.gonogo.logs.typed import levels_in
from ignition.web.words import in_page_words

PASSES = "Height (cm),Result\n10,fail\n20,pass\n15,fail\n12,pass\n"
SOURCE = [path for path in Path(ig.__file__).parent.rglob("*.py") if path.parent.name != "cli"]


def test_a_readers_options_are_keywords_of_every_job(write):
    path = write("lab.csv", PASSES)
    assert ig.fit(path, go="pass", p=()).gos == 2
    assert ig.qualify(path, go="pass", all_fire=10).verdict == "failed"
    assert [group.shots for group in ig.compare(path, path, go="pass").groups] == [4, 4]
    with pytest.raises(TypeError, match='Did you mean "go"'):
        ig.fit(path, goo="pass")
    with pytest.raises(ig.InputError, match="read already"):
        ig.fit(ig.Shots([1], [1]), go="pass")


def test_each_front_words_an_errors_options(cli):
    with pytest.raises(ig.InputError) as caught:
        ig.Langlie(lower=2, upper=1)
    error = pickle.loads(pickle.dumps(caught.value))
    assert list(error.options) == ["lower", "upper"]
    assert "Make `lower` the smaller" in str(error)
    assert "Make “Lower level” the smaller" in in_page_words(error)
    assert (
        "Make --lower the smaller" in cli("test", "new", "a.csv", "--design", "langlie", "--lower", 2, "--upper", 1).err
    )


def test_a_users_own_text_is_never_reworded(write):
    with pytest.raises(ig.InputError) as caught:
        ig.read_log(write("lab.csv", "Height,Result\n1,go\n2,no go\n3,--falling\n"))
    assert '"--falling"' in in_page_words(caught.value)


def test_no_string_outside_the_commands_spells_a_flag_and_none_is_multiplied_by_a_boolean():
    for path in SOURCE:
        tree = ast.parse(path.read_bytes())
        docstrings = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        for node in ast.walk(tree):
            if isinstance(node, ast.Constant) and isinstance(node.value, str) and id(node) not in docstrings:
                assert not re.search(r"(?<![\w-])--[a-z]{2}", node.value), (path, node.value)
            if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
                is_sequence = isinstance(node.left, ast.List | ast.JoinedStr)
                assert not (is_sequence and re.match(r"bool\(|not |.* [<>=!]=? ", ast.unparse(node.right))), path


@pytest.mark.parametrize(
    ("typed", "levels"),
    [("1, 2", (1, 2)), ("80,90,100", (80, 90, 100)), ("80,120", (80, 120)), ("0.8,1.2", (0.8, 1.2)), ("1 2", (1, 2)),
     ("800 mA, 1.2 A", (0.8, 1.2)), ("800, 900 mA", (0.8, 0.9))],
)  # fmt: skip
def test_a_list_of_levels(typed, levels):
    assert levels_in(typed, "A") == levels


@pytest.mark.parametrize("typed", ["1,2", "1,200", "12,5", "0,8; 1,2", "1,200, 1,400", "1,050,2"])
def test_a_comma_that_could_be_part_of_a_number_is_refused(typed):
    with pytest.raises(ig.InputError, match="decimal point"):
        levels_in(typed, "A")
