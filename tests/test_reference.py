"""The reference is what the code gives today and leaves nothing out, and the contents list every page."""

import re
from pathlib import Path

import pytest
import write_reference
from reference import api, case_keys

import ignition as ig
from ignition import symbolic
from ignition.cases.schema import KINDS

ROOT = Path(__file__).parents[1]


def text_of(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


@pytest.mark.parametrize("page", write_reference.PAGES)
def test_a_page_is_current(page):
    assert text_of(page) == write_reference.text_of(page), "Run python docs/tools/write_reference.py"


def test_every_public_name_has_one_subject():
    public = [
        *(name for name in ig.__all__ if name != "__version__"),
        *(f"symbolic.{name}" for name in symbolic.__all__),
    ]
    assert sorted(" ".join(api.SUBJECTS.values()).split()) == sorted(public)


def test_every_key_of_a_case_has_a_row():
    def keys_under(table):
        for key, field in table.model_fields.items():
            yield key
            if inner := case_keys.table_in(field.annotation):
                yield from keys_under(inner)

    rows = set(re.findall(r"^\| `(\w+)` \|", text_of("case-keys.md"), re.M))
    assert {key for kind in KINDS.values() for key in keys_under(kind)} - rows == set()


def test_every_released_flag_is_under_its_command_or_in_a_group_that_it_takes():
    sections = dict(re.findall(r"^#+ (.*)\n((?:(?!#).*\n)*)", text_of("commands.md"), re.M))
    released = (ROOT / "tests/released.txt").read_text(encoding="utf-8")
    flags = re.findall(r"^command (ignition [a-z ]+) (--[\w-]+)$", released, re.M)
    assert flags
    for command, flag in flags:
        groups = re.findall(r"\[(.+)\]\(.+\) \| All of these", sections[command])
        assert re.search(rf"{flag}[ `]", "".join(sections[name] for name in (command, *groups))), (command, flag)


def test_the_contents_list_every_page_and_notebook():
    listed = {
        (ROOT / "docs" / page).resolve() for page in re.findall(r"^- \[.+?\]\((.+?)\)", text_of("index.md"), re.M)
    }
    pages = {page.resolve() for page in (*ROOT.glob("docs/*.md"), *ROOT.glob("notebooks/*.ipynb"))}
    assert [page.name for page in pages - listed] == ["index.md"]
