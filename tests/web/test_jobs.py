"""The jobs on tables, curves and oven tests give what their commands give."""

import io
import json
import re
import time
from threading import Event

import pytest

import ignition as ig
from ignition.web import judging, limits
from ignition.web.forms import Form
from ignition.web.kinds import ADIABATIC, CASE, HISTORY, NUMBERS, OVEN, RECORD, SHOTS, identify
from ignition.web.work import StillRunning

LOTS = "Lot,Current (A),Shots,Gos\nA,1,20,2\nA,2,20,9\nA,3,20,18\nB,1,20,1\nB,2,20,7\nB,3,20,16\n"
PASSES = "Current (A),Shots,Gos\n2,15,15\n"
AGED = "Age,Time (ms)\n" + "".join(f"{age},{1 + age / 50 + step / 40:g}\n" for age in (0, 5, 10) for step in range(5))
OVENS = "side (mm),critical temperature (°C)\n50,160\n100,138\n200,119\n400,101\n"
SUMMER = "time (h),temperature (°C)\n0,20\n1,25\n2,22\n"
MATERIAL = 'name = "Mine"\nactivation_energy = "90 kJ/mol"\nfrequency_factor = "1e9 1/s"\nreaction_heat = "5 J/g"'


def put(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def flags(typed):
    words = [(f"--{key.replace('_', '-')}", value) for key, value in typed.items()]
    return [word for pair in words for word in pair if word != "on"]


@pytest.mark.parametrize(
    ("job", "command", "tables", "typed"),
    [
        (judging.comparison, "compare", [LOTS], {"by": "Lot", "confidence": "0.9", "family": "logistic"}),
        (judging.drift, "trend", [AGED], {"along": "Age", "measured": "Time", "at_most": "2 ms"}),
        (judging.fit_or_verdict, "fit", [AGED], {"measured": "Time", "confidence": "0.9"}),
        (judging.fit_or_verdict, "qualify", [AGED], {"measured": "Time", "at_least": "0.5", "by": "Age", "lot": "5"}),
        (
            judging.fit_or_verdict,
            "qualify",
            [PASSES, PASSES.replace("15", "16")],
            {"all_fire": "2 A", "reliability": "0.9", "pool": "on", "pulse": "5 ms", "all_fire_pulse": "2 ms"},
        ),
    ],
)
def test_a_job_on_tables_equals_its_command(folder, cli, job, command, tables, typed):
    paths = [put(folder, f"{number}.csv", text) for number, text in enumerate(tables)]
    on_the_page = json.loads(ig.to_json(job(paths, Form(typed), lambda *_: None)))
    assert on_the_page == cli(command, *paths, *flags(typed), "--json").json


@pytest.mark.parametrize("typed", [{"pool": "on"}, {"lot": "A"}, {"pulse": "2 ms"}, {"with:other.csv": "on"}])
def test_what_a_fit_would_not_use_is_refused(visitor, folder, typed):
    put(folder, "lots.csv", LOTS)
    put(folder, "other.csv", PASSES)
    assert "for a verdict. Give a requirement" in visitor.words(visitor.get("/table/lots.csv", **typed))


def test_a_record_is_of_the_fit_that_was_shown_and_replaces_nothing(visitor, folder, cli, tmp_path):
    tests = put(folder, "oven.csv", OVENS)
    put(folder, "mine.toml", MATERIAL)
    address = "/oven/oven.csv?shape=cube&density=0.6+g/cm^3"
    fingerprint = re.search(r'"fingerprint" value="(\w+)"', visitor.get(address).text)[1]
    saved = visitor.get(visitor.post(address, fingerprint=fingerprint, record="mine").location)
    assert 'href="/case/new?material=mine-2.toml"' in saved.text
    cli("oven", tests, "--shape", "cube", "--density", "0.6 g/cm^3", "--out", tmp_path / "mine.toml")
    assert (folder / "mine-2.toml").read_bytes() == (tmp_path / "mine.toml").read_bytes()
    assert (folder / "mine.toml").read_text() == MATERIAL
    put(folder, "oven.csv", OVENS.replace("160", "161"))
    visitor.get(address)
    assert "nothing was saved" in visitor.post(address, fingerprint=fingerprint, record="late").text
    assert not (folder / "late.toml").exists()


def test_a_range_for_only_some_curves_is_refused(visitor, folder):
    first, second = (put(folder, name, "").name for name in ("a.csv", "b.csv"))
    page = visitor.get("/curves", **{f"with:{first}": "on", f"with:{second}": "on", f"to:{first}": "200 °C"})
    assert "“To” is empty for b.csv" in visitor.words(page)


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("lots.csv", LOTS, SHOTS),
        ("slip.csv", "level,result\n1,go\n2,no-go\n3x3,go\n", SHOTS),
        ("aged.csv", AGED, NUMBERS),
        ("oven.csv", OVENS, OVEN),
        ("summer.csv", SUMMER, HISTORY),
        ("run.csv", "time (min),temperature (°C)\n0,80\n100,90\n140,120\n150,200\n160,195\n", ADIABATIC),
        ("fire.csv", "time (min),temperature (°C)\n0,20\n5,500\n30,800\n60,20\n", HISTORY),
        ("step.csv", "time (h),temperature (°C)\n0,20\n10,20\n11,150\n20,150\n", HISTORY),
        ("cycles.csv", "time (h),temperature (°C)\n0,20\n1,95\n2,20\n30,25\n31,120\n", HISTORY),
        ("mine.toml", MATERIAL, RECORD),
        ("drum.toml", 'kind = "thermal"', CASE),
    ],
)
def test_each_kind_of_file_is_known(folder, name, text, kind):
    assert identify(put(folder, name, text)).kind == kind


@pytest.mark.parametrize(("name", "data"), [("a.toml", b"kind = "), ("a.xlsx", b"PK\x03\x04"), ("a.txt", b"Dear all")])
def test_an_unreadable_upload_is_not_kept(visitor, folder, name, data):
    words = visitor.words(visitor.post("/upload", table=(io.BytesIO(data), name)))
    assert "It was not added." in words
    assert "Add the demo's files" in words
    assert not list(folder.iterdir())


def test_an_adiabatic_run_is_opened_as_one(visitor):
    run = b"time (min),temperature (K)\n0,350\n100,360\n140,390\n150,470\n"
    assert "adiabatic=on" in visitor.post("/upload", table=(io.BytesIO(run), "run.csv")).location


def test_a_report_names_the_pages_fields(visitor, folder):
    report = visitor.get(f"/oven/{put(folder, 'oven.csv', OVENS).name}", shape="cube", report="save").text
    assert "Give “Heat transfer” and “Conductivity”" in report


def test_the_decimal_marks_are_named(visitor, folder):
    put(folder, "lab.csv", 'level,result\n"1,200",go\n"1,100",no-go\n')
    assert '<button name="decimal" value=",">Comma, as in 1,5' in visitor.get("/table/lab.csv").text


def test_long_work_leaves_undo_in_reach_and_can_be_cancelled(visitor, log, monkeypatch):
    stopped = Event()

    def endless(paths, form, progress):
        try:
            while True:  # it never tells its progress, as a comparison or a fit of curves does not
                time.sleep(0.01)
        finally:
            stopped.set()

    monkeypatch.setattr(judging, "fit_or_verdict", endless)
    for shot in "1234":
        visitor.post("/bench/lot.csv", shot=shot, outcome="go", level="1")
    waiting = visitor.client.get("/bench/lot.csv").text
    assert "Undo shot 4" in waiting
    job = re.search(r'action="(/work/\w+)"', waiting)[1]
    assert visitor.post(job, back="/bench/lot.csv").location == "/bench/lot.csv"
    assert stopped.wait(5)
    assert "The work was cancelled" in visitor.client.get("/bench/lot.csv").text
    assert visitor.post(job, back="//other.example").location == "/"


def test_jobs_and_files_at_once_are_limited(visitor, folder):
    worker, finish = visitor.client.application.extensions["site"].worker, Event()
    for number in range(limits.MOST_JOBS):
        with pytest.raises(StillRunning):
            worker.result(number, f"Job {number}", lambda _: finish.wait(30), patience=0)
    refused, home = visitor.get(f"/table/{put(folder, 'lots.csv', LOTS).name}"), visitor.get("/")
    finish.set()
    assert "10 jobs are under way" in refused.text
    assert home.text.count(">Cancel<") == 10
    names = [f"{number}.csv" for number in range(limits.MOST_FILES + 1)]
    assert "limit of 50 files" in visitor.post("/upload", table=[(io.BytesIO(b"1,go"), name) for name in names]).text
    assert "limit of 50 files" in visitor.get("/curves", **{f"with:{name}": "on" for name in names}).text
    assert not (folder / "0.csv").exists()


def test_the_bench_labels_a_designs_settings(visitor):
    started = visitor.post("/start", name="lot", design="fixed", levels="1, 2", per_level="3")
    assert "fixed (levels 1 / 2, shots at each level 3" in visitor.words(visitor.get(started.location))
