"""One whole simulated test, from plan to report, in Chromium against the real server."""

import os
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import sync_playwright

from ignition.gonogo.logs.bench import open_bench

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


def fill(page, **values):
    for name, value in values.items():
        page.fill(f"[name={name}]", value)


def test_a_whole_test_from_plan_to_report(page, server, folder):
    errors = []
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda event: errors.append(event))
    page.add_init_script(SECOND_TAP)
    address = server.stdout.readline().split()[-1]
    assert address.startswith("http://127.0.0.1:")
    page.goto(address)
    page.click("main >> text=Plan a test")
    fill(page, all_fire="3 A", mu="1", sigma="0.1", shots="4")
    page.select_option("[name=design]", "bruceton")
    page.click("text=Find the number of items")
    page.click("text=Start bruceton, 4 items")
    fill(page, name="lot-7", item="Igniter <simulated>")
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
