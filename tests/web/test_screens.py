"""Home, plans, tables and cases give what the library gives."""

import html
import io
import os
import re
from importlib.resources import files
from pathlib import Path
from threading import Event

import known
import pytest

import ignition as ig
from ignition.common.errors import InputError
from ignition.gonogo.designs.catalogue import DESIGNS, setting_names
from ignition.gonogo.designs.requirement import Specification
from ignition.gonogo.logs.bench import open_bench
from ignition.report.blocks import Text
from ignition.report.output import blocks_of
from ignition.web import judging, words
from ignition.web.cases import assessing
from ignition.web.fields import FIELDS

PASSES = b"Current (A),Shots,Gos\n2,30,30\n"
CASE = """
kind = "thermal"
material = "HMX"
body = { shape = "sphere", radius = "1 m" }
critical_temperature = { sd = "10 K" }
ambient = { mean = "400 K", sd = "10 K" }
"""


PACKAGE = """
kind = "thermal"
material = { base = "HMX", specific_heat = "1000 J/(kg K)" }
body = { shape = "sphere", radius = "0.2 m", layers = [{ thickness = "10 mm", conductivity = "0.05 W/(m K)" }] }
"""


def upload(visitor, data, name="lab.csv"):
    return visitor.post("/upload", table=(io.BytesIO(data), name)).location


def headline(result):
    return next(block.text for block in blocks_of(result) if isinstance(block, Text) and block.kind == "answer")


@pytest.fixture
def case(folder):
    (folder / "drum.toml").write_text(CASE)
    return folder / "drum.toml"


def test_an_empty_folder_offers_the_demo(visitor, folder):
    assert "Add the demo's files" in visitor.words(visitor.get("/"))
    visitor.post("/demo")
    assert sorted(os.listdir(folder)) == sorted(one.name for one in (files("ignition") / "examples").iterdir())
    words = visitor.words(visitor.get("/"))
    assert "hmx.toml HMX sphere" in words
    assert "drop-hammer.csv A lab's table 25 shots" in words
    assert "Add the demo's files" not in words


def test_home_gives_each_files_state(visitor, log):
    upload(visitor, (known.FAULTS / "two-outcome-columns.csv").read_bytes())
    upload(visitor, b'kind = "thermal"', "broken.toml")
    words = visitor.words(visitor.get("/"))
    for state in ("In progress: 0 of 4 shots", "lab.csv Needs a choice", "broken.toml Not ready"):
        assert state in words


def test_every_setting_of_a_design_has_a_field():
    assert {key for name in DESIGNS for key in setting_names(name)} <= FIELDS.keys()


def test_a_plan_is_the_librarys_and_fills_in_the_start(visitor):
    asked = {"all_fire": "9 A", "mu": "5000 mA", "sigma": "0.5 A", "resolution": "0.1 A"}
    page = visitor.get("/plan", **asked, shots="8", design="bruceton")
    design = ig.Bruceton(start=5, step=0.5, resolution=0.1)
    assert headline(ig.plan(all_fire="9 A", mu=5, sigma=0.5, shots=8, design=design)) in visitor.words(page)
    start = visitor.get(html.unescape(re.search(r'href="(/start\?[^"]+)"', page.text)[1]))
    filled = dict(re.findall(r'<input name="(\w+)" value="([^"]+)"', start.text))
    levels = {"all_fire": "9", "unit": "A", "start": "5", "step": "0.5", "resolution": "0.1"}
    assert filled == levels | {"reliability": "0.999", "confidence": "0.95", "planned": "8"}


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"mu": "5,5"}, '“Expected median”: the level "5,5" cannot be read'),
        ({"unit": "A", "sigma": "50 mm"}, '“Expected spread”: the level "50 mm" is not in a unit of the same kind'),
        ({"unit": "A", "mu": "5 A", "log_scale": "on"}, "Give a number with no unit"),
        ({"sigma": ""}, "give both “Expected median” and “Expected spread”"),
        ({"all_fire": ""}, "Add “All-fire level”, “No-fire level”, or both"),
        ({"design": "neyer", "mu_min": "99"}, "Make “Lowest likely median” the smaller"),
    ],
)
def test_a_bad_plan_names_the_field_and_keeps_the_form(visitor, values, message):
    page = visitor.get("/plan", **{"all_fire": "9", "mu": "5", "sigma": "1", "chance": "0.8"} | values)
    assert message in visitor.words(page)
    assert 'name="chance" value="0.8"' in page.text


def test_a_test_is_started_once(visitor, folder):
    form = {"name": "批 7", "design": "langlie", "lower": "500 mA", "upper": "2", "no_fire": "0.3 A", "planned": "20"}
    assert "Shot 1: test at 1.25 A" in visitor.words(visitor.get(visitor.post("/start", **form).location))
    again = visitor.post("/start", **form | {"upper": "3"})
    assert "never overwritten" in visitor.words(again)
    assert "Go on with 批 7.csv" in visitor.words(again)
    assert 'name="upper" value="3"' in again.text
    log = open_bench(folder / "批 7.csv").log
    assert (log.design, log.heading.need) == (
        ig.Langlie(lower=0.5, upper=2, resolution=0.001),
        Specification(no_fire=0.3),
    )


def test_a_dropped_table_never_replaces_a_file(visitor, folder):
    places = [upload(visitor, data) for data in (PASSES, PASSES, PASSES + b"3,1,1\n")]
    assert places == ["/table/lab.csv", "/table/lab.csv", "/table/lab-2.csv"]
    assert (folder / "lab.csv").read_bytes() == PASSES


def test_a_verdict_and_its_report_follow_the_file(visitor, folder):
    address = upload(visitor, PASSES)
    need = {"all_fire": "2000 mA", "reliability": "0.9"}  # 29 gos in 29 are needed
    assert "All-fire 2 A MET" in visitor.words(visitor.get(address, **need))
    report = visitor.get(address, **need, report="save")
    assert report.headers["Content-Disposition"] == "attachment; filename=lab.html"
    assert ig.read_log(folder / "lab.csv").checksum in report.text
    (folder / "lab.csv").write_bytes(PASSES.replace(b"30", b"28"))
    assert "All-fire 2 A NOT SHOWN" in visitor.words(visitor.get(address, **need))


def test_a_doubt_is_asked_with_a_choice_of_columns(visitor, folder):
    address = upload(visitor, (known.FAULTS / "two-outcome-columns.csv").read_bytes())
    choices = re.findall(r'<button name="result_column" value="([^"]+)"', visitor.get(address).text)
    assert choices == ["Penetration", "Fair hit"]
    settled = {"result_column": "Penetration", "go": "CP"}
    reading = ig.read_log(folder / "lab.csv", **settled).reading
    assert reading in visitor.words(visitor.get(address, **settled))


def test_counts_of_either_outcome_can_be_settled_either_way(visitor):
    page = visitor.get(upload(visitor, b"Current (A),Shots,Failed\n2,30,0\n"))
    assert re.findall(r'<button name="(\w+)" value="Failed"', page.text) == ["gos_column", "no_gos_column"]


def test_advice_names_the_pages_fields_and_unfolds_them(visitor):
    page = visitor.get(upload(visitor, b"Gap (mm),Total,Numdead\n1,9,9\n2,9,0\n"))
    assert "add “Falling response”" in visitor.words(page)
    assert "<details open>\n<summary>How to read the table" in page.text


def test_long_work_shows_that_it_runs_and_does_not_hold_up_the_bench(visitor, log, monkeypatch):
    finish = Event()
    monkeypatch.setattr(judging, "fit_or_verdict", lambda *_: finish.wait(30))
    waiting = visitor.client.get("/table/lot.csv")
    bench = visitor.post("/bench/lot.csv", shot="1", outcome="go")
    finish.set()
    assert (waiting.status_code, bench.status_code) == (202, 303)
    assert '<meta http-equiv="refresh"' in waiting.text
    assert "Finding the limits for lot.csv…" in visitor.words(waiting)


def test_a_changed_case_gives_the_librarys_answer_and_is_not_written(visitor, case):
    changes = {"ambient.mean": "140 degC", "material.conductivity": "0.2 W/(m K)"}
    filed = visitor.get("/case/drum.toml")
    changed = visitor.get("/case/drum.toml", **changes, **{"body.radius": "1 m"})
    assert headline(ig.assess(ig.load_case(case, changes))) in visitor.words(changed)
    assert f"Without the changes: {headline(ig.assess(case))}" in visitor.words(changed)
    figures = [re.search("<svg.*</svg>", page.text, re.S)[0] for page in (filed, changed)]
    assert figures[0] != figures[1]
    assert case.read_text() == CASE


def test_a_package_with_no_ambient_shows_its_sadt(visitor):
    page = visitor.get(upload(visitor, PACKAGE.encode(), "package.toml"))
    assert re.search(r"SADT [\d.]+ °C", visitor.words(page))
    assert "<svg" in page.text


def test_any_thermal_case_can_be_asked_for_a_tanks_sadt(visitor, case, monkeypatch):
    def refuse(case, tank, progress):
        raise InputError(f"Asked with tank={tank}.")

    monkeypatch.setattr(assessing, "sadt", refuse)
    assert "Asked with tank=True." in visitor.get("/case/drum.toml", find="tank SADT").text


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"ambient.mean": "400"}, 'ambient.mean: "400" has no unit'),
        ({"body.radius": "2 m", "body.diameter": "1 m"}, "here it has radius, diameter"),
        ({"material": "../private.toml"}, "outside the folder"),
        ({"transient.initial": "300 K", "transient.history": "../private.toml"}, "outside the folder"),
    ],
)
def test_a_bad_change_is_refused_and_kept(visitor, case, write, values, message):
    write("private.toml", "a secret")
    page = visitor.get("/case/drum.toml", **values)
    assert message in visitor.words(page)
    assert f'value="{list(values.values())[-1]}"' in page.text
    assert "secret" not in page.text


def test_each_phrase_that_the_page_rewords_is_still_said():
    package = Path(ig.__file__).parent
    source = "".join(one.read_text(encoding="utf-8") for one in package.rglob("*.py") if one.parent.name != "web")
    assert [one for one in words._PHRASES if one.isascii() and one.strip(" ,") not in source] == []
