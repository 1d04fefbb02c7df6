"""A case's screens show what they used, and give what the commands give."""

import html
import random
import re
from html.parser import HTMLParser
from importlib.resources import files
from urllib.parse import parse_qsl, urlsplit

import pytest

import ignition as ig
from ignition.cases.inputs import listed_inputs
from ignition.cli.options import open_case
from ignition.report.html import fragment
from ignition.report.numbers import celsius
from ignition.report.output import blocks_of
from ignition.web.cases.draft import Draft

DRUM = "/case/drum.toml"
LAYER = {"body.layers[1].thickness": "10 mm", "body.layers[1].conductivity": "0.05 W/(m K)"}
RISK = {"ambient.mean": "20 °C", "ambient.sd": "5 K", "critical_temperature.sd": "3 K"}
LAYERS = '[{ thickness = "10 mm", conductivity = "0.05 W/(m K)" }]'


class Sent(HTMLParser):
    """What a browser would send of a page's form."""

    def __init__(self, page):
        super().__init__()
        self.values = {}
        self.feed(page.text)

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        if tag == "input" and (given.get("type") != "checkbox" or "checked" in given):
            self.values[given["name"]] = given.get("value", "on")
        elif tag == "select":
            self.select = given["name"]
        elif tag == "option" and "selected" in given:
            self.values[self.select] = given["value"]


@pytest.fixture(autouse=True)
def drum(folder):
    (path := folder / "drum.toml").write_bytes((files("ignition") / "examples/drum.toml").read_bytes())
    return path


@pytest.fixture(autouse=True)
def no_figures(monkeypatch):
    """Drawing takes most of the time."""
    monkeypatch.setattr("ignition.web.answers._own_report", lambda result: [])


def opened(visitor, **changes):
    return visitor.get(DRUM, find="assessment", **changes)


def press(visitor, page, typed):
    address = visitor.client.get(f"{DRUM}/edit", query_string=Sent(page).values | typed).location
    return visitor.get(address), dict(parse_qsl(urlsplit(address).query, keep_blank_values=True))


def says(page, result):
    """Whether the page holds each figure with which the command's answer opens."""
    expected = html.unescape(re.sub("<[^>]+>", " ", str(fragment(blocks_of(result)[1:3]))))
    shown = html.unescape(re.sub("<[^>]+>", " ", page.text.partition('id="answer"')[2]))
    figures = re.findall(r"\d[\d.]*", expected)
    return bool(figures) and set(figures) <= set(re.findall(r"\d[\d.]*", shown))


def values_of(case):
    return {key: one.value for key, one in listed_inputs(case).items() if one.value is not False}


def random_edit(rng, body):
    """Change the `body` as a user means to, and return what they would type."""
    length = f"{rng.randint(20, 90)} cm"
    layers = body["layers"]
    match rng.choice(["shape", "film", "list", "add", "thicken", "strip", "stir"]):
        case "shape":
            shapes = {"box": ("length", "width", "height"), "sphere": ("diameter",), "cube": ("volume",)}
            shape = rng.choice(list(shapes))
            sizes = {name: f"{rng.randint(20, 90)} {'L' if name == 'volume' else 'cm'}" for name in shapes[shape]}
            body["size"] = {"shape": shape, **sizes}
            return {f"body.{key}": value for key, value in body["size"].items()}
        case "film":
            body["film"] = f"{rng.randint(2, 20)} W/(m^2 K)"
            return {"body.heat_transfer": body["film"]}
        case "list":
            body["layers"] = [("10 mm", "0.05 W/(m K)")]
            return {"other_key": "body.layers", "other_value": LAYERS}
        case "thicken" if layers:
            layers[0] = (length.replace("cm", "mm"), layers[0][1])
            return {"body.layers[1].thickness": layers[0][0]}
        case "strip" if layers:
            del layers[0]
            return dict.fromkeys(LAYER, "")
        case "stir":
            body["stirred"] = not body["stirred"]
            return {"body.stirred": "true" if body["stirred"] else ""}
    layers.append((length.replace("cm", "mm"), "0.1 W/(m K)"))
    key = f"body.layers[{len(layers)}]"
    return {f"{key}.thickness": layers[-1][0], f"{key}.conductivity": layers[-1][1]}


@pytest.mark.parametrize("seed", range(2))
def test_after_any_edits_the_page_equals_the_command(visitor, drum, seed):
    rng = random.Random(seed)
    size = {"shape": "finite-cylinder", "diameter": "0.4 m", "height": "0.6 m"}
    body = {"size": size, "film": "5 W/(m^2 K)", "layers": [], "stirred": False}
    page = opened(visitor)
    for _ in range(8):
        page, changes = press(visitor, page, random_edit(rng, body))
        sizes = ", ".join(f'{key} = "{value}"' for key, value in body["size"].items())
        layers = ", ".join(f'{{ thickness = "{one}", conductivity = "{other}" }}' for one, other in body["layers"])
        rest = f'heat_transfer = "{body["film"]}", layers = [{layers}], stirred = {str(body["stirred"]).lower()}'
        command = open_case(drum, [f"body={{ {sizes}, {rest} }}"])
        assert changes.pop("find") == "assessment"
        assert values_of(Draft(drum, changes).case) == values_of(command)
        assert says(page, ig.assess(command))
        shown = {key: text for key, text in Sent(page).values.items() if key.startswith("body.") and text}
        assert values_of(Draft(drum, {"body": ""} | shown).case) == values_of(command)


def test_a_list_typed_over_its_entry_is_what_is_shown(visitor):
    page = opened(visitor, **{"body.layers[1].thickness": "50 mm", "body.layers": LAYERS})
    assert "50 mm" not in page.text
    assert Sent(page).values["body.layers[1].thickness"] == "10 mm"


def test_a_corrected_file_is_not_undone_by_an_open_form(visitor, drum):
    page = opened(visitor)
    drum.write_text(drum.read_text().replace('"0.4 m"', '"0.9 m"'))
    page, changes = press(visitor, page, {"body.height": "1 m"})
    assert changes == {"body.height": "1 m", "find": "assessment"}
    assert says(page, ig.assess(ig.load_case(drum, {"body.height": "1 m"})))


def test_emptied_fields_are_taken_out(visitor, drum):
    drum.write_text(drum.read_text() + '[ambient]\nmean = "20 °C"\nsd = "5 K"\n')
    _, changes = press(visitor, opened(visitor), {"ambient.mean": "", "ambient.sd": "", "body.heat_transfer": ""})
    del changes["find"]
    table = Draft(drum, changes).case.table
    assert (table.ambient, table.body.heat_transfer) == (None, None)


def test_a_volume_keeps_the_proportions(visitor, drum):
    page, _ = press(visitor, opened(visitor), {"body.volume": "20 L"})
    assert says(page, ig.assess(ig.load_case(drum, {"body.volume": "20 L"})))
    assert Sent(page).values["body.diameter"] == ""


def test_another_material_replaces_the_cases_own_constants(visitor, drum):
    page, _ = press(visitor, opened(visitor), {"material.base": "HMX"})
    assert says(page, ig.assess(open_case(drum, ["material=HMX"])))


def test_a_refused_form_keeps_what_was_typed_as_text(visitor):
    page = visitor.get(f"{DRUM}/edit", **Sent(opened(visitor)).values | {"other_value": "<i>", "body.height": "2 m"})
    assert "go together" in page.text
    assert "<i>" not in page.text
    assert Sent(page).values["body.height"] == "2 m"


def test_a_saved_case_is_the_one_assessed_and_overwrites_nothing(visitor, drum, folder):
    drum.write_text(drum.read_text().replace('frequency_factor = "1.19e9 1/s"', 'lumped_factor = "3e18 K/m^2"'))
    before = drum.read_text()
    address = f"{DRUM}/save?material.conductivity=0.1 W/(m K)"
    assert "never overwritten" in visitor.post(address, file="drum").text
    assert visitor.post(address, file="../out").status_code == 400
    assert visitor.client.post(address, data={"file": "poor"}).status_code == 403
    assert visitor.post(address, file="poor").location == "/case/poor.toml"
    assessed = ig.load_case(drum, {"material.conductivity": "0.1 W/(m K)"})
    assert values_of(ig.load_case(folder / "poor.toml")) == values_of(assessed)
    assert sorted(path.name for path in folder.iterdir()) == ["drum.toml", "poor.toml"]
    assert drum.read_text() == before


def test_a_case_is_started_from_a_record(visitor, folder):
    (folder / "lot.toml").write_text('base = "HMX"')
    address = "/case/new?material=lot.toml"
    form = Sent(visitor.get(address)).values | {"file": "ball", "body.shape": "sphere"}
    refused = visitor.post(address, **form)
    assert "a sphere takes" in refused.text
    assert not (folder / "ball.toml").exists()
    saved = visitor.post(address, **Sent(refused).values | {"body.diameter": "2 m"})
    expected = ig.load_case({"kind": "thermal", "material": "HMX", "body": {"shape": "sphere", "radius": "1 m"}})
    assert says(visitor.get(saved.location), ig.assess(expected))


SWEEP = {"key": "body.height", "first": "1 m", "last": "2 m", "count": "2"}


@pytest.mark.parametrize(
    ("job", "asked", "command"),
    [
        (
            "solve",
            {"watch": "critical", "key": "body.volume", "target": "50 °C", "limit": "on"},
            lambda case: ig.solve(case, "body.volume", critical=323.15, limit=True),
        ),
        (
            "solve",
            {"watch": "probability", "key": "ambient.mean", "target": "1e-6", "model": "normal"},
            lambda case: ig.solve(case, "ambient.mean", 1e-6, model="normal"),
        ),
        ("sweep", {"watch": "critical", **SWEEP}, lambda case: ig.sweep(case, {"body.height": [1, 2]}, critical=True)),
        ("rank", {"watch": "critical", "change": "5 %"}, lambda case: ig.sensitivity(case, critical=True, change=0.05)),
    ],
)
def test_a_what_if_is_the_commands_on_the_changed_case(visitor, drum, job, asked, command):
    page = visitor.get(f"{DRUM}/{job}", **LAYER, **RISK, **asked)
    settings = [f"body.layers={LAYERS}", *(f"{key}={value}" for key, value in RISK.items())]
    assert says(page, command(open_case(drum, settings)))
    assert "Open the report" in page.text


@pytest.mark.parametrize(
    ("typed", "message"),
    [({"count": "x"}, "whole number"), ({"key2": "body.height"}, "twice"), ({"last": "2"}, "has no unit")],
)
def test_a_bad_sweep_is_refused(visitor, typed, message):
    page = visitor.get(f"{DRUM}/sweep", watch="critical", **SWEEP | typed)
    assert page.status_code == 400
    assert message in page.text


def test_a_sweep_gives_every_point(visitor):
    asked = {"watch": "critical", **SWEEP, "count": "12"}
    assert "“Download every point” gives them all" in visitor.get(f"{DRUM}/sweep", **asked).text
    assert len(visitor.get(f"{DRUM}/sweep", **asked, report="points").text.splitlines()) == 13


def test_a_changed_package_stands_beside_its_file_with_both_sadts_and_a_report(visitor, drum):
    drum.write_text(drum.read_text() + "stirred = true\n")
    asked = {"other": "drum.toml", "body.height": "1 m"}
    words = visitor.words(visitor.get(f"{DRUM}/beside", **asked))
    tall, filed = (celsius(ig.sadt(open_case(drum, settings)).sadt) for settings in (["body.height=1 m"], []))
    assert f"drum.toml, changed drum.toml Answers SADT {tall} {filed}" in words
    assert "body.height 1 m 0.6 m" in words
    report = visitor.get(f"{DRUM}/beside", **asked, find="assessment", report="save")
    assert "Assessment: drum.toml, changed" in report.text
