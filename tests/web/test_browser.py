"""The three jobs that matter most, each from an empty folder in Chromium."""

import os
import shutil
import subprocess
import sys
from threading import Thread

import curves
import pytest
from playwright.sync_api import sync_playwright
from werkzeug.serving import make_server

import ignition as ig
from ignition.gonogo.logs.bench import open_bench
from ignition.report.numbers import celsius
from ignition.web.app import create_app

THRESHOLDS = [1.02, 0.93, 1.1, 0.97]  # of the simulated items, in A
# The second half of a double tap on G, which lands as each screen arrives.
SECOND_TAP = """addEventListener("DOMContentLoaded", () =>
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "g", bubbles: true })))"""

pytestmark = pytest.mark.slow


@pytest.fixture
def page():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        stop = pytest.fail if os.environ.get("IGNITION_REQUIRE_BROWSER") else pytest.skip
        stop("Chromium is not installed. On Debian: apt-get install chromium")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(viewport={"width": 768, "height": 1024})
        page.set_default_timeout(90_000)
        yield page


@pytest.fixture
def server(folder):
    command = [sys.executable, "-m", "ignition", "serve", folder, "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        yield process
        process.kill()


@pytest.fixture
def home(folder):
    """The address of the page, served from this process, which saves starting another."""
    server = make_server("127.0.0.1", 0, create_app(folder), threaded=True)
    Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield f"http://127.0.0.1:{server.port}/"
    server.shutdown()
    server.server_close()


def fill(page, values):
    for name, value in values.items():
        page.fill(f'[name="{name}"]', value)


def test_a_whole_test_from_plan_to_report(page, server, folder):
    errors = []
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda event: errors.append(event))
    page.add_init_script(SECOND_TAP)
    address = server.stdout.readline().split()[-1]
    assert address.startswith("http://127.0.0.1:")
    page.goto(address)
    page.click("main >> text=Plan a test")
    fill(page, {"all_fire": "3 A", "mu": "1", "sigma": "0.1", "shots": "4"})
    page.select_option("[name=design]", "bruceton")
    page.click("text=Find the number of items")
    page.click("text=Start bruceton, 4 items")
    fill(page, {"name": "lot-7", "item": "Igniter <simulated>"})
    page.click("text=Start the test")

    page.wait_for_selector("#level")
    page.wait_for_timeout(600)  # until the screen takes keys
    page.keyboard.type("GN-1")  # as a scanner would, outside any field
    page.fill("[name=serial]", "A-1")
    page.press("[name=serial]", "Enter")
    page.wait_for_timeout(300)
    assert not open_bench(folder / "lot-7.csv").log.entries

    fired = []
    for shot, threshold in enumerate(THRESHOLDS, 1):
        level = float(page.inner_text("#level").split()[0])
        outcome = "go" if level >= threshold else "no-go"
        if shot == 1:
            page.keyboard.press(outcome[0])  # Enter has left the field
        elif shot == 2:
            page.click(f"[value={outcome}]")
        else:
            page.press(f"[value={outcome}]", "Enter")
        page.wait_for_selector(f"text=Recorded shot {shot}:")
        page.wait_for_load_state()
        fired.append((level, outcome))

    verdict = page.inner_text("#answer .answers th >> nth=1")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.click("text=Open the report")
    page.wait_for_selector(f"h1:has-text('{verdict}')")
    assert "Igniter <simulated>" in page.inner_text("body")
    server.kill()
    assert [(float(entry.level), entry.result) for entry in open_bench(folder / "lot-7.csv").log.entries] == fired
    assert errors == []


def test_a_drum_from_nothing_becomes_a_packed_box(page, home, folder):
    page.goto(f"{home}case/new?material=HMX")
    fill(page, {"file": "drum", "body.diameter": "40 cm", "body.height": "60 cm"})
    page.click("text=Save and assess")
    page.wait_for_selector("#answer")
    drum = (folder / "drum.toml").read_text()

    page.select_option('[name="body.shape"]', "box")
    assert page.is_hidden('[name="body.diameter"]')
    fill(page, {"body.length": "1 m", "body.width": "50 cm"})
    fill(page, {"body.layers[1].thickness": "50 mm", "body.layers[1].conductivity": "0.05 W/(m K)"})
    assert page.is_visible(".outdated")
    page.keyboard.press("Enter")
    page.wait_for_selector(".with")
    layers = [{"thickness": "50 mm", "conductivity": "0.05 W/(m K)"}]
    body = {"shape": "box", "length": "1 m", "width": "50 cm", "height": "60 cm", "layers": layers}
    critical = ig.assess(ig.load_case({"kind": "thermal", "material": "HMX", "body": body})).physics
    assert f"{critical['critical_temperature']:.2f} K" in page.inner_text("#answer")
    assert page.is_hidden(".outdated")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    page.click("text=Save as a new case")
    fill(page, {"file": "box"})
    page.keyboard.press("Enter")
    page.wait_for_selector("h1:has-text('box.toml')")
    assert ig.assess(folder / "box.toml").physics == critical
    assert (folder / "drum.toml").read_text() == drum

    page.click("text=Side by side")
    page.select_option("[name=other]", "drum.toml")
    page.click("#ask")
    assert celsius(critical["critical_temperature"]) in page.inner_text("#answer")


def test_curves_lead_to_a_record_and_its_sadt(page, home, folder, tmp_path):
    paths = curves.write_curves(tmp_path, rates=(1, 2, 5), points=600)
    page.goto(home)
    page.set_input_files("[type=file]", paths)
    page.click("text=Add and open")
    page.wait_for_selector("#answer svg")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.fill("[name=record]", "batch 12")
    page.press("[name=record]", "Enter")
    page.click("text=Use it in a new case")

    page.select_option('[name="body.shape"]', "sphere")
    page.check('[name="body.stirred"]')
    fill(page, {"file": "ball", "body.diameter": "50 cm", "body.heat_transfer": "5 W/(m^2 K)"})
    fill(page, {"material.density": "1000", "material.specific_heat": "2 J/(g K)"})
    fill(page, {"material.conductivity": "0.2 W/(m K)"})
    page.click("text=Save and assess")
    page.fill("[aria-invalid]", "1000 kg/m^3")  # the field that lacked its unit
    page.click("text=Save and assess")
    shown = float(page.inner_text("#answer .answers th >> nth=1").split()[0])
    assert shown + 273.15 == pytest.approx(curves.stirred_sphere_sadt("first order"), abs=0.5)
