"""Held files, broken outputs, shells and locales."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

import ignition as ig
from ignition.cli import printing
from ignition.common import disk
from ignition.gonogo.logs.bench import Bench, open_bench
from ignition.report import console

ROOT = Path(__file__).parents[2]
COMMAND = [sys.executable, "-m", "ignition"]
DESIGN = ["--design", "bruceton", "--start", "5", "--step", "1"]
CHANGES = {
    "Recorded shot 2": ["record", "log.csv", "go"],
    "Recorded shot 2: no-go": ["record", "log.csv", "no-go", "--json"],
    "Voided shot 1": ["void", "log.csv", "--shot", "1", "--note", "lead broke"],
    "Took back shot 1": ["undo", "log.csv"],
    "Stage 2": ["stage", "log.csv", *DESIGN],
    "Started new.csv": ["new", "new.csv", *DESIGN],
}
WORDS = {
    r"C:\lab\µ-1.csv": r"C:\lab\µ-1.csv",
    "": '""',
    "my lab\\": r'"my lab\\"',
    'a "b&c"': '"a ""b&c"""',
    "cost$x.csv": 'cost$"x.csv"',
    "lab\\$x y": r'lab"\\"$"x y"',
    "%PATH%": '%"PATH"%',
    "R&D.csv": '"R&D.csv"',
    "I(mA)": '"I(mA)"',
    "99.9 %": '"99.9 %"',
} | {f"a{sign}b": f'"a{sign}b"' for sign in "^|<>;,`@'#{ "}
posix_only = pytest.mark.skipif(os.name == "nt", reason="Windows has no such thing")


@pytest.fixture
def log(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    cli("test", "new", "log.csv", *DESIGN)
    cli("test", "record", "log.csv", "go")
    return tmp_path / "log.csv"


def failing(error):
    def fail(*_):
        raise error

    return fail


def test_a_held_log_refuses_the_shot_and_the_prompt_goes_on(cli, log, monkeypatch):
    monkeypatch.setattr(disk, "_WINDOWS", True)
    monkeypatch.setattr(disk, "_PATIENCE", 0.05)
    if os.name != "nt":
        monkeypatch.setattr(os, "replace", failing(PermissionError(errno.EACCES, "Access is denied")))
    monkeypatch.setattr(sys, "stdin", io.StringIO("go\nvoid lead broke\n"))
    with log.open("rb"):
        done, prompt = cli("test", "record", log, "go"), cli("test", "run", log)
    assert (done.code, "spreadsheet" in done.err, "The shot was not recorded" in done.err) == (2, True, True)
    assert (prompt.err.count("The shot was not recorded"), "1 shots are saved" in prompt.out) == (2, True)


@pytest.mark.parametrize(("windows", "file", "silent"), [(True, None, True), (True, "a?", False), (False, None, False)])
def test_an_invalid_argument_is_a_closed_pipe_on_windows(windows, file, silent, cli, log, monkeypatch):
    monkeypatch.setattr(printing, "_WINDOWS", windows)
    monkeypatch.setattr("ignition.cli.bench.say", failing(OSError(errno.EINVAL, "Invalid argument", file)))
    done = cli("test", "next", log)
    assert (done.code, done.err == "") == (1, silent)


@pytest.mark.parametrize("words", CHANGES)
def test_a_saved_change_is_no_error_when_the_next_level_is_refused(words, cli, log, monkeypatch):
    monkeypatch.setattr("ignition.cli.bench._show_next", failing(ig.InputError("Too many shots.")))
    done = cli("test", *CHANGES[words])
    assert (done.code, words in done.err, "Too many shots." in done.err) == (0, True, True)


def test_the_prompt_stops_cleanly_when_the_next_level_is_refused(cli, log, monkeypatch):
    usual, refused = Bench.next_shot, failing(ig.InputError("Too many shots."))
    monkeypatch.setattr(Bench, "next_shot", lambda bench: (usual if bench.next_number < 3 else refused)(bench))
    monkeypatch.setattr(sys, "stdin", io.StringIO("go\ngo\n"))
    done = cli("test", "run", log)
    assert (done.code, done.err.count("That is saved"), len(open_bench(log).log.shots)) == (0, 1, 2)


@pytest.mark.parametrize("words", ["Recorded shot 2", "Recorded shot 2: no-go"])
def test_a_saved_shot_is_no_error_when_the_pipe_is_closed(words, log):
    with subprocess.Popen([*COMMAND, "test", *CHANGES[words]], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.close()
        said = child.stderr.read().decode()
    assert (child.returncode, words in said, "The output is closed." in said) == (0, True, True)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("redirection", [">/dev/full", ">&-", ">/dev/full 2>&1", ">&- 2>&-"])
def test_a_saved_shot_is_no_error_when_the_output_is_full_or_closed(redirection, log):
    command = ["sh", "-c", f'"$@" {redirection}', "sh", *COMMAND, "test", "record", log, "go"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode, len(open_bench(log).log.shots)) == (0, 2)
    assert "Recorded shot 2" in done.stderr or "2>" in redirection


@posix_only
def test_an_ascii_locale_takes_any_text_and_any_name(log):
    env = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    subprocess.run([*COMMAND, "test", "new", "é.csv".encode(), *DESIGN, "--unit", "µA".encode()], env=env, check=True)
    os.replace("é.csv".encode(), log)
    subprocess.run([*COMMAND, "test", "run", log], input="void 5 Ω\n".encode(), env=env, check=True)
    saved = open_bench(log).log
    assert (saved.unit, saved.entries[0].note) == ("µA", "5 Ω")


def test_bytes_that_are_no_text_are_refused(cli, tmp_path):
    done = cli("test", "new", "log.csv", *DESIGN, "--unit", "\udcb5A")
    assert (done.code, "UTF-8" in done.err, (tmp_path / "log.csv").exists()) == (2, True, False)


@pytest.mark.parametrize(("word", "quoted"), WORDS.items())
def test_a_word_is_quoted_for_windows_shells(word, quoted, monkeypatch):
    monkeypatch.setattr(console, "_WINDOWS", True)
    assert console.shell_line(["ignition", word]) == f"ignition {quoted}"


def test_this_systems_shell_gives_the_words_back(write):
    script = write("echo.py", "import sys; print(ascii(sys.argv[1:]))")
    line = console.shell_line([sys.executable, str(script), *WORDS])
    done = subprocess.run(line, shell=True, capture_output=True, text=True, check=True)
    assert done.stdout.strip() == ascii(list(WORDS))


def test_the_workflow_runs_the_readmes_commands():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    lines = (ROOT / ".github/workflows/tests.yml").read_text(encoding="utf-8").splitlines()
    commands = [one for line in lines if " run: " in line for one in line.split(" run: ")[1].split(" && ")]
    assert [one in readme for one in commands] == [True] * 6
