import os
import subprocess
import sys
from pathlib import Path

import known
import pytest

import ignition as ig

COMMAND = [sys.executable, "-m", "ignition"]
LOG = "level,result\n1.5,0\n2.5,1\n3.5,0\n4.5,1\n"


def test_demo_writes_cases_and_reports_and_keeps_edits(cli, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/ltnr.toml").write_text(known.LTNR_CASE)
    (tmp_path / "out/hmx.toml").write_text(known.HMX_CASE)
    found = cli("demo", "--out", "out", "--json").json
    assert (tmp_path / "out/ltnr.toml").read_text() == known.LTNR_CASE
    assert found["hmx"]["headline"]["runaway"]["probability"] == pytest.approx(0.00346029689)
    assert found["drop-hammer"]["fits"][0]["quantiles"][1]["estimate"] == pytest.approx(34.0166, abs=1e-4)
    assert len(list(tmp_path.glob("out/*.html"))) == 3
    assert (found["simulated-lot"]["verdict"], round(found["drum"]["sadt"] - 273.15, 1)) == ("met", 32.7)


def test_assess_leads_with_the_answer(cli, write):
    lines = cli("assess", write("case.toml", known.HMX_CASE)).out.splitlines()
    assert all(part in lines[1] for part in ("3.46e-3", "worst of 3 models (the normal one)", "9.92e-4"))


def test_stating_the_design_is_said_to_narrow_the_limits(cli, write):
    done = cli("fit", write("log.csv", LOG))
    assert all(part in done.err for part in ("would narrow", "--design"))
    assert all(part in done.out for part in ("0.1 %", "99.9 %", "best-fitting", "no limit from so few", '"level"'))


@pytest.mark.parametrize("name", ["log.csv", "thermal.toml", "record.toml"])
def test_no_output_replaces_stored_work(name, cli, write):
    kept = write(name, before := (Path(__file__).parents[1] / "formats/1" / name).read_bytes())
    oven = ["oven", write("oven.csv", "side (cm),critical (°C)\n5,160\n10,140\n"), "--shape", "cube", "--out"]
    assert "would be lost" in cli(*oven, kept).err
    with pytest.raises(ig.InputError, match="would be lost"):
        ig.write_report(ig.fit(write("lab.csv", LOG)), kept)
    assert kept.read_bytes() == before
    assert cli(*oven, "own.toml").code == cli(*oven, "own.toml").code == 0


@pytest.mark.parametrize("content", [LOG, LOG.encode("utf-16"), "1.5 no\n2.5 yes\n", b"PK\x03\x04"])
def test_no_output_replaces_a_labs_table_but_a_sweep_replaces_its_own(content, cli, write):
    sweep = ["sweep", write("case.toml", known.HMX_CASE), "--vary", "body.size=1m:2m:2", "--out"]
    before = (kept := write("lab.csv", content)).read_bytes()
    assert "would be lost" in cli(*sweep, kept).err
    assert kept.read_bytes() == before
    assert cli(*sweep, "own.csv").code == cli(*sweep, "own.csv").code == 0


def test_no_runaway_yet_is_not_told_as_safe(cli, write):
    case = write("case.toml", known.HMX_CASE + '\n[transient]\ninitial = "300 K"\nduration = "1 h"\n')
    settings = ["assess", case, "--set", "material.specific_heat=1000 J/(kg K)", "--set"]
    hot, cool = (cli(*settings, f"transient.ambient={kelvin} K").out for kelvin in (440, 436))  # critical at 438.2
    assert "may run away" in hot
    assert "may run away" not in cool


def test_several_designs_are_compared(cli, tmp_path):
    designs = ["--design", "bruceton", "--start", 5, "--step", 1, "--design", "langlie", "--lower", 1, "--upper", 9]
    arguments = ["simulate", *designs, "--mu", 5, "--sigma", 1, "--shots", 15, "--shots", 30, "--runs", 200]
    assert "compared" in cli(*arguments, "--plot", "designs.pdf").out
    assert (tmp_path / "designs.pdf").read_bytes().startswith(b"%PDF")
    assert [study["shots"] for study in cli(*arguments, "--json").json] == [15, 30, 15, 30]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("fit log.csv --report log.csv", "one of the inputs"),
        ("assess case.toml --report ./case.toml", "one of the inputs"),
        ("assess case.toml --set tests=[{file='log.csv'}] --report log.csv", "one of the inputs"),
        ("sweep case.toml --vary body.size=1m:2m:3 --out none/a.csv", "does not exist"),
        ("sweep case.toml --vary body.size=1m:2m:3 --out locked/a.csv", "read-only"),
        ("sweep case.toml --vary body.size=1m:2m:3 --plot a.doc", ".png"),
        ("sweep case.toml --vary body.size=1m:2m:1001 --vary ambient.sd=1K:2K:1000", "1,000,000"),
        ("sweep case.toml --vary body.sise=1m:2m:3", '"body.size"'),
        ("sweep case.toml --vary body.size=1m:2m", "FIRST:LAST:COUNT"),
        ("solve case.toml --for ambient.mean --probability 2", "between 0 and 1"),
        ("assess case.toml --set ambient", "Write it as"),
        ("fit", "Missing argument"),
        ("fit log.csv --p 0.1%", '"0.1%" is not a plain number'),
        ("fit log.csv --p 99.9", "0.999"),
        ("fit log.csv --family weibul", '"weibull"'),
        ("fit log.csv --step 1", "--design"),
        ("test new new.csv --design neyer --mu-min 1", "--mu-max and --sigma-guess"),
        ("test next log.csv", "ignition test new"),
        ("materials RDX", "Choose from"),
    ],
)
def test_refusals_exit_2_and_change_nothing(arguments, message, cli, write, tmp_path):
    if "locked" in arguments and os.name == "nt":
        pytest.skip("Windows has no read-only folders")
    log, case = write("log.csv", LOG), write("case.toml", known.HMX_CASE)
    (tmp_path / "locked").mkdir(0o555)
    done = cli(*arguments.split())
    assert (done.code, done.out) == (2, "")
    assert message in done.err
    assert (log.read_text(), case.read_text()) == (LOG, known.HMX_CASE)


def test_a_console_that_is_not_utf8(write):
    command = [*COMMAND, "assess", write("case.toml", known.HMX_CASE), "--details"]
    done = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": "ascii"}, capture_output=True, check=True)
    assert b"delta_cr = 3.322" in done.stdout


def test_a_closed_pipe_is_silent(write):
    with subprocess.Popen(
        [*COMMAND, "fit", write("log.csv", LOG)], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        child.stdout.close()
        assert child.stderr.read() == b""


def test_the_bench_loads_nothing_heavy(cli):
    cli("test", "new", "log.csv", "--design", "bruceton", "--start", 1, "--step", 1)
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], "test", "next", "log.csv"],
        capture_output=True,
        text=True,
        check=True,
    )
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert not loaded & {"pint", "matplotlib", "scipy.stats", "scipy.optimize", "openpyxl", "filelock"}


@pytest.mark.slow
def test_the_demo_fits_on_one_screen_and_ends_with_the_next_command(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    lines = cli("demo").out.splitlines()
    assert len(lines) <= 40
    assert all(
        words in "\n".join(lines)
        for words in ("simulated tests", "ostr", "3.46e-3", "8.09e-4", "MET", "32.7 °C", "hmx.html")
    )
    assert lines[-1].split()[:2] == ["ignition", "qualify"]
    readme = (Path(__file__).parents[2] / "README.md").read_text(encoding="utf-8")
    assert readme.partition("```text\n")[2].partition("```")[0] in "\n".join(line.rstrip() for line in lines)
