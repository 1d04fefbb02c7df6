"""Each answer that the manual prints is what a real run prints.

A page is read from the top, and these rules find what to run:

- A plain block is one that is indented, or fenced as text or csv.
- A plain block that holds a table is saved under the `name.csv` that the paragraph before it gives.
- So is a TOML block, under the `name.toml` that ends that paragraph.
- The demo's files are in `ignition-demo`.
- A command is in an sh fence, in a plain block, or opens a paragraph as "`ignition …` gives".
- Any other plain block after a command, in its section, is lines that it prints or that its log holds.
- The figures in a "gives" sentence, and the levels in the paragraph after an answer, are quoted from the run.
"""

import re
import shlex
import shutil
import textwrap
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

import known
import pytest

import ignition as ig

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "ignition/examples"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SLOW = ("plan", "simulate")
BLOCK = re.compile(r"^```.*?^```|(?:^    [^\n]*\n+)+|(?:^[^\n]+\n)+", re.M | re.S)
NUMBER = r"\d+(?:\.\d+)?(?:e-?\d+)?"
PLAIN = ("    ", "```text", "```csv")
LEVEL = rf"({NUMBER}) (m?[AVWJ]|[cm]?m|K|°C)\b"

pytestmark = pytest.mark.slow


@dataclass
class Example:
    page: str
    commands: list[list[str]]
    files: dict[str, str]
    answers: list[str] = field(default_factory=list)
    quoted: list[str] = field(default_factory=list)


def commands_in(text):
    lines = [line.strip() for line in text.replace("\\\n", " ").splitlines()]
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("ignition ")]


def body_of(block):
    """Without its fences or its indent."""
    inside = "\n".join(block.splitlines()[1:-1]) if block.startswith("```") else block
    return textwrap.dedent(inside).strip("\n")


def examples_in(text, page):
    found, files, current, before = [], {}, None, ""
    for block in BLOCK.findall(text):
        is_plain, body = block.startswith(PLAIN), body_of(block)
        names = re.findall(r"`([\w-]+\.csv)`", before)
        if block.startswith("#"):
            current = None
        elif (is_plain or block.startswith("```sh")) and commands_in(body):
            found.append(current := Example(page, commands_in(body), dict(files)))
        elif names and (block.startswith("```csv") or (is_plain and re.match(r"[^\n]*[\w)],\w", body))):
            files[names[0]] = body + "\n"
        elif block.startswith("```toml") and (case := re.search(r"`([\w-]+\.toml)`:$", before)):
            files[case[1]] = body + "\n"
        elif gives := re.match(r"`(ignition [^`]+)` gives (.*?)\.\s", block, re.S):
            found.append(current := Example(page, commands_in(gives[1]), dict(files)))
            current.quoted += re.findall(NUMBER, gives[2])
        elif current and is_plain:
            current.answers.append(body)
        elif current and current.answers and before.startswith(PLAIN):
            current.quoted += [figure for figure, _ in re.findall(LEVEL, block)]
        before = block
    return [one for one in found if one.answers or one.quoted]


FOUND = [one for page in PAGES for one in examples_in(page.read_text(encoding="utf-8"), page.stem)]


def words(text):
    """Without the layout, the rules under headings, and the time of day."""
    return " ".join(re.sub(r"\d{4}-\d\d-\d\dT[\d:+]+", "TIME", text.replace("─", "")).split())


def as_test(example):
    name = example.commands[-1][0]
    return pytest.param(example, id=f"{example.page}-{name}", marks=[pytest.mark.notebook] * (name in SLOW))


@pytest.mark.parametrize("example", [as_test(one) for one in FOUND])
def test_a_command_prints_what_the_manual_shows(example, cli, write, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "ignition-demo")
    for name, content in example.files.items():
        write(name, content)
    given = set(tmp_path.glob("*.csv"))
    runs = [cli(*known.expanded(command)) for command in example.commands]
    assert [run.err for run in runs if run.code] == []
    logs = [path.read_text(encoding="utf-8-sig") for path in set(tmp_path.glob("*.csv")) - given]
    printed = words(" ".join([*(run.out + run.err for run in runs), *logs]))
    for answer in example.answers:
        assert f" {words(answer)} " in f" {printed} "
    figures = [float(one) for one in re.findall(NUMBER, printed)]
    assert [one for one in example.quoted if float(one) not in figures] == []


def test_the_answers_are_found():
    assert {one.commands[-1][0] for one in FOUND} >= {"plan", "qualify", "fit", "compare", "trend", "sadt", "test"}


@pytest.mark.parametrize(
    "plain", [lambda lines: textwrap.indent(lines, "    "), "```text\n{}\n```".format], ids=["indented", "fenced"]
)
def test_a_page_is_read_by_the_rules(plain):
    table, command, answer = "x (A),y\n1,2", "```sh\nignition fit \\\n  a.csv\n```", "One\n\nTwo"
    blocks = ["Take `a.csv`:", plain(table), command, plain(answer), "So 3 mA.", "## Next", plain("Other")]
    assert examples_in("\n\n".join(blocks) + "\n", "page") == [
        Example("page", [["fit", "a.csv"]], {"a.csv": table + "\n"}, [answer], ["3"])
    ]


def quoted(pattern):
    """The figures that the manual gives in these words, on whatever page."""
    manual = words(" ".join(page.read_text(encoding="utf-8") for page in PAGES))
    return [float(one.replace(",", "")) for one in re.search(pattern, manual).groups()]


def physics_of(name, event):
    """The log₁₀ of an example's probability under each proper model."""
    case = tomllib.loads((EXAMPLES / name).read_text(encoding="utf-8"))
    del case["tests"]
    rows = ig.assess(ig.load_case(case)).results
    return [row.log10_probability for row in rows if row.event == event and "untruncated" not in row.model]


def test_the_range_quoted_for_hmx():
    logs = physics_of("hmx.toml", "runaway")
    found = [float(f"{10**one:.2g}") for one in (min(logs), max(logs))]
    assert quoted(rf"its probability of runaway is ({NUMBER}) to ({NUMBER})") == found


def test_the_span_quoted_for_ltnr():
    logs = physics_of("ltnr.toml", "inadvertent-fire")
    assert quoted(r"models span (\d+) (?:decades|powers of ten)") == [round(max(logs) - min(logs))]


def test_the_pass_count_quoted_is_the_shortest(write):
    (count,) = map(int, quoted(r"that takes ([\d,]+) shots a level"))
    logs = [write(f"{n}.csv", f"current (A),shots,gos\n1,{n},{n}\n") for n in (count - 1, count)]
    assert [ig.qualify(log, all_fire=1).verdict for log in logs] == ["not-shown", "met"]
