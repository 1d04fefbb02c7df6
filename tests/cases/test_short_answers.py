"""What `assess` says of a bare case, of the papers' figures, and of several cases."""

import json
import re
import tomllib

import known
import pytest

import ignition as ig

BARE = 'kind = "thermal"\nmaterial = "HMX"\nbody = { shape = "sphere", radius = "1 m" }\n'


def said(result):
    return " ".join(ig.summary(result).split())


def test_a_material_and_a_body_give_the_critical_temperature(tmp_path):
    case = ig.load_case(tomllib.loads(BARE))
    result = ig.assess(case)
    assert "critical ambient is 438.19 K" in said(result)
    assert not result.headline
    ig.write_report(result, tmp_path / "bare.html")
    limit = ig.assess(case.with_values({"critical_temperature.sd": 1})).physics["critical_temperature_lower_limit"]
    assert limit == pytest.approx(438.19 - 1.645, abs=0.5)


def test_a_doubtful_record_undoes_the_critical_temperature():
    assert "NOT SHOWN" in said(ig.assess(ig.load_case(tomllib.loads(BARE), {"material.doubts": ["Wrong sizes."]})))


def test_the_papers_names_and_constants():
    case = ig.load_case(tomllib.loads(known.HMX_CASE))
    words = said(ig.assess(case))
    assert "safety degree, 1 − P(runaway), is 99.65 %" in words  # 1 − Φ(−38.19 / √200)
    assert "HMX rest on a paper's constants" in words
    own = {key: one.value for key, one in case.inputs.items() if key.startswith("material.") and one.value}
    assert "rest on a paper's" not in said(ig.assess(case.with_values(own)))
    igniter = ig.load_case(known.EXAMPLES / "ltnr.toml", {"tests": []})
    assert "firing reliability, 1 − P(misfire), is 99.9" in said(ig.assess(igniter))


def test_cases_side_by_side(cli, write):
    first = write("a.toml", BARE)
    second = write("b.toml", BARE.replace('"1 m"', '"100 cm", heat_transfer = "5 W/(m^2 K)"'))
    table = cli("assess", first, second).out
    assert re.search(r"Critical ambient +165\.0 °C +16\d\.\d °C", table)
    assert re.search(r"body\.heat_transfer +– +5 W", table)
    assert "body.radius" not in table
    assert [one["name"] for one in json.loads(cli("assess", first, second, "--json").out)] == ["a", "b"]
    assert cli("assess", first, second, "--report", second).code == 2
    report = first.with_suffix(".html")
    assert cli("assess", first, second, "--report", report).code == 0
    text = report.read_text(encoding="utf-8")
    assert re.findall("<h1>(.*)</h1>", text) == ["2 cases side by side", "Assessment: a", "Assessment: b"]
    assert text.count("Approved by") == 1


def test_side_by_side_shows_no_figure_that_a_warning_undoes():
    cases = [ig.load_case(tomllib.loads(BARE), values) for values in ({}, {"material.doubts": ["Wrong sizes."]})]
    assert "Critical ambient 165.0 °C NOT SHOWN" in said([ig.assess(one) for one in cases])


def test_a_simulated_test_does_not_contradict_its_own_model():
    document = tomllib.loads((known.EXAMPLES / "hmx.toml").read_text(encoding="utf-8"))
    values = {"body": {"shape": "cube", "side": "1 m"}, "tests": document["tests"][3:]}
    (test,) = ig.assess(ig.load_case(document, values)).tests
    own = next(one for one in test.consistency if one.model == "fk-normal")
    assert own.p_value < 0.05
    assert own.consistent
    assert not any("not consistent" in words and "fk-normal" in words for words in test.findings)
