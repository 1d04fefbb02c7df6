import csv
import errno
import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import known
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ignition as ig
from ignition.gonogo.designs.procedure import Schedule
from ignition.gonogo.logs.changes import add_shot, start_log
from ignition.gonogo.logs.entries import one_line
from ignition.gonogo.logs.preamble import Heading, StatedStage

NEW = ["test", "new", "log.csv", "--design", "neyer", "--mu-min", 0.6, "--mu-max", 1.4, "--sigma-guess", 0.1]
NEW += ["--resolution", 0.01, "--unit", "µA"]
WORDS = [("no-go", "go")[outcome] for outcome in known.NEYER_OUTCOMES]


@pytest.fixture
def log(cli, tmp_path):
    """Neyer's table, up to its 14th shot."""
    cli(*NEW)
    for outcome in known.NEYER_OUTCOMES[:14]:
        add_shot("log.csv", outcome)
    return tmp_path / "log.csv"


def test_neyers_table_through_the_commands(cli):
    levels = [cli(*NEW, "--json").json["level"]]
    levels += [cli("test", "record", "log.csv", word, "--json").json["level"] for word in WORDS]
    assert levels[:20] == known.NEYER_LEVELS
    fitted = cli("fit", "log.csv", "--json", "--p", 0.5).json
    assert (fitted["design"]["name"], fitted["unit"]) == ("neyer", "µA")
    assert list(fitted["fits"][0]["quantiles"][0]["limits"]) == ["calibrated", "lr", "wald"]


def test_a_level_far_from_the_recommended_one_is_kept_and_queried(cli, log):
    assert cli("test", "record", log, "go", "--at", 6.4).err == ""
    assert "mistyped" in cli("test", "record", log, "go", "--at", 60.8).err
    assert ig.read_log(log).shots.levels[-1] == 60.8


def test_undo_keeps_the_row_and_new_never_overwrites(cli, log):
    cli("test", "record", log, "go", "--at", 9.125)
    assert cli("test", "undo", log, "--json").json["level"] == 6.37
    assert "9.125" in (before := log.read_text("utf-8"))
    assert (
        cli(*NEW).code
        == cli("test", "record", log, "maybe").code
        == cli("test", "record", log, "go", "--at", "nan").code
        == 2
    )
    assert log.read_text("utf-8") == before


def test_the_prompt_takes_levels_survives_typos_and_resumes(cli, log, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("g\nwhat\nn\nundo\n6.1\nno go\ngo 7.4\n"))
    assert "So far: median" in cli("test", "run", log).out
    shots = ig.read_log(log).shots
    assert (shots.levels[14:].tolist(), shots.outcomes[14:].tolist()) == ([6.37, 6.1, 7.4], [True, False, True])

    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr("builtins.input", interrupt)
    done = cli("test", "run", log)
    assert (done.code, "Shot 18" in done.out) == (0, True)


def test_a_full_disk_leaves_the_log_whole(cli, log, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = log.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    done = cli("test", "record", log, "go")
    assert (done.code, done.out, log.read_bytes()) == (2, "", before)
    assert not list(log.parent.glob("*.tmp"))


@pytest.mark.parametrize(("moment", "shots"), [("fsync", 14), ("replace", 14), ("close", 15)])
def test_a_kill_leaves_the_log_whole_and_unlocked(moment, shots, log):
    script = (
        "import os, filelock; from ignition.common import disk; from ignition.gonogo.logs import changes; import types;"
        f"disk.os = types.SimpleNamespace(**vars(os) | {{{moment!r}: lambda *_: os._exit(9)}});"
        "changes.add_shot('log.csv', True)"
    )
    code = subprocess.run([sys.executable, "-c", script], check=False).returncode
    assert code == 9 or os.name == "nt"
    assert len(add_shot(log, False).log.shots) == shots + 1


def test_records_at_the_same_moment_all_land(log):
    def record(level):
        command = [sys.executable, "-m", "ignition", "test", "record", "log.csv", "go", "--at", str(level)]
        return subprocess.run(command, check=True, capture_output=True)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(record, range(11, 15)))
        list(pool.map(lambda level: add_shot(log, True, level), range(15, 30)))
    assert sorted(ig.read_log(log).shots.levels[14:]) == list(range(11, 30))


def test_a_log_saved_by_a_european_spreadsheet_is_continued_in_kind(cli, log):
    lines = log.read_text("utf-8-sig").splitlines()
    saved = [
        f"{line};;;;" if line[0] == "#" else line.replace(",", ";").replace(".", ",") + ";a note" for line in lines
    ]
    log.write_bytes("\r\n".join(saved).encode("cp1252"))
    assert cli("test", "record", log, "go", "--json").json["level"] == 6.08
    assert re.search(rb"a note\r\n15;6,37;6,37;go;[-+\dT:]+;;;k\w+;\r\n$", log.read_bytes())


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_a_real_save_by_libreoffice(cli, log):
    office = [
        "soffice",
        f"-env:UserInstallation={(log.parent / 'profile').as_uri()}",
        "--headless",
        "--outdir",
        "saved",
    ]
    for kind, source in (("xlsx", "log.csv"), ("csv", "saved/log.xlsx")):
        subprocess.run([*office[:3], "--convert-to", kind, *office[3:], source], check=True, capture_output=True)
        assert cli("test", "next", f"saved/log.{kind}", "--json").json["level"] == 6.37
    assert cli("test", "record", "saved/log.csv", "go", "--json").json["level"] == 6.08
    assert "Save this log as CSV" in cli("test", "record", "saved/log.xlsx", "go").err


def test_a_sorted_log_is_read_by_shot_number_and_a_doubled_row_is_refused(cli, log):
    lines = log.read_text("utf-8").splitlines()
    log.write_text("\n".join(lines[:-14] + lines[:-15:-1]), "utf-8")
    due = cli("test", "undo", log, "--json").json
    assert (due["shot"], due["level"], due["unit"], due["warnings"]) == (14, 5.24, "µA", [])
    log.write_text("\n".join([*lines, lines[-1]]), "utf-8")
    assert "already a shot 14" in cli("test", "next", log).err


@pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid(), reason="only root can act as two users")
def test_two_users_of_one_group_share_a_log(log):
    with tempfile.TemporaryDirectory() as folder:
        shared = Path(shutil.copy(log, folder))
        for path, mode in ((shared.parent, 0o770), (shared, 0o660)):
            os.chown(path, 0, 4000)
            path.chmod(mode)
        script = (
            "import os, sys; from ignition.gonogo.logs.changes import add_shot; add_shot('log.csv', True);"
            "user = int(sys.argv[1]);"
            "os.setgroups([4000]); os.setgid(user); os.setuid(user); os.umask(0o077); add_shot(sys.argv[2], True)"
        )
        for user in (4001, 4002, 4001):
            subprocess.run([sys.executable, "-c", script, str(user), shared], check=True)
        assert (len(ig.read_log(shared).shots), shared.stat().st_gid) == (17, 4000)


AUDITED = ["test", "new", "lot.csv", "--design", "bruceton", "--start", 5, "--step", 1, "--planned", 3]


@given(
    st.text(st.characters(exclude_categories=["Cs"]), max_size=30)
    | st.sampled_from(["=1+1", "5; 6", '"a', "1 | 2", "go"])
)
def test_any_text_is_kept_as_text_and_changes_no_shot(text):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "log.csv")
        start_log(path, Heading(item=text, note=text), StatedStage(ig.Bruceton(start=5, step=1)))
        add_shot(path, True, serial=text, note=text)
        log = add_shot(path, False).log
        cells = [cell for row in csv.reader(path.read_text("utf-8").split("\n")) for cell in row]
    assert (log.shots.levels.tolist(), log.shots.outcomes.tolist()) == ([5, 4], [True, False])
    assert log.entries[0].note == log.entries[0].serial == one_line(text)
    assert log.heading.item == one_line(text) or not text.isascii()
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


def test_a_repeated_command_cannot_record_twice(cli):
    cli(*AUDITED)
    record = ["test", "record", "lot.csv", "go", "--shot"]
    assert [cli(*record, shot).code for shot in (1, 1, 3, 2)] == [0, 2, 2, 0]
    assert len(ig.read_log("lot.csv").shots) == 2


def test_a_voided_shot_needs_a_reason_keeps_its_number_and_counts_for_nothing(cli):
    cli(*AUDITED)
    assert "reason" in cli("test", "record", "lot.csv", "void").err
    due = cli("test", "record", "lot.csv", "void", "--note", "lead broke", "--json").json
    assert (due["shot"], due["level"], due["fired"]) == (2, 5, 0)
    for word in ("go", "no-go"):
        assert "complete" not in cli("test", "record", "lot.csv", word).out
    assert "plan is complete" in cli("test", "record", "lot.csv", "go").out
    assert not cli("test", "void", "lot.csv", "--shot", 4, "--note", "wrong lot", "--json").json["complete"]
    notes = [(entry.shot, entry.note) for entry in ig.read_log("lot.csv").entries if entry.void]
    assert notes == [(1, "lead broke"), (4, "wrong lot (recorded as go)")]


def test_a_stage_starts_afresh_keeps_the_rig_and_is_replayed_as_a_stage(cli, log):
    assert (
        cli("test", "stage", log, "--design", "fixed", "--levels", 9.004, "--per-level", 2, "--json").json["level"] == 9
    )
    assert "Took back stage 2" in cli("test", "undo", log).out
    cli("test", "stage", log, "--design", "fixed", "--levels", 9.004, "--per-level", 2)
    assert [cli("test", "record", log, "go", "--json").json["complete"] for _ in range(2)] == [False, True]
    first, second = ig.fit(log, p=(), calibrate=False).test.reconstruction.procedure
    assert (first.design.name, second) == ("neyer", Schedule((9,), (2,)))
