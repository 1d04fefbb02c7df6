"""The examples in the README, the docs and the notebooks all run."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import known
import nbformat
import pytest
from nbclient import NotebookClient

import ignition as ig

ROOT = Path(__file__).parents[1]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)


@pytest.fixture
def demo_folder(cli, tmp_path):
    """The demo's files, both here and in ignition-demo."""
    shutil.copytree(known.EXAMPLES, tmp_path / "ignition-demo")
    return shutil.copytree(known.EXAMPLES, tmp_path, dirs_exist_ok=True)


@pytest.mark.notebook
@pytest.mark.parametrize("notebook", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem)
def test_a_notebook_runs_on_the_public_api_and_has_its_outputs(notebook, tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND")
    book = nbformat.read(notebook, 4)
    stored = [len(cell.outputs) > 0 for cell in book.cells if cell.cell_type == "code"]
    assert all(stored)
    assert not re.search(r"from ignition\.|import ignition\.|\._\w", "".join(cell.source for cell in book.cells))
    NotebookClient(book, resources={"metadata": {"path": tmp_path}}).execute()


@pytest.mark.slow
def test_the_readmes_commands(cli, demo_folder):
    for name, without_tests in (("hmx.toml", known.HMX_CASE), ("ltnr.toml", known.LTNR_CASE)):
        (demo_folder / name).write_text(without_tests)  # the demo's own test answers them whole
    table = "".join(re.findall(r"^\|.*", (ROOT / "README.md").read_text(encoding="utf-8"), re.M))
    slow = ("plan", "test run", "serve")  # each has tests of its own
    lines = [line for line in re.findall(r"`ignition (.*?)`", table) if not line.startswith(slow)]
    assert [cli(*known.expanded(shlex.split(line))).code for line in lines] == [0] * 12


def test_every_link_in_the_manual_leads_somewhere():
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / (file or page.name)
            assert target.exists(), (page.name, file)
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M) if anchor else [""]
            assert anchor in [re.sub(r"[^\w-]", "", one.lower().replace(" ", "-")) for one in headings], page.name


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_examples(page, demo_folder, capsys):
    exec("\n".join(blocks(page, "python")), {})
    assert capsys.readouterr().out


def test_the_cases_in_the_docs(write):
    whole_files = [one for one in blocks("docs/cases.md", "toml") if one.startswith(("kind =", "format ="))]
    thermal, bridgewire, record = whole_files
    own = ig.load_case(tomllib.loads(thermal), {"material": str(write("own.toml", record))})
    assert [list(ig.assess(case).headline) for case in (own, write("case.toml", bridgewire))] == [
        ["runaway"],
        ["misfire", "inadvertent-fire"],
    ]
