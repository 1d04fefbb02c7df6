"""A case from nothing to a saved variant and a comparison, in Chromium against the real server."""

import pytest

import ignition as ig
from ignition.report.numbers import celsius

from . import test_browser

page, server = test_browser.page, test_browser.server

pytestmark = pytest.mark.slow


def fill(page, values):
    for name, value in values.items():
        page.fill(f'[name="{name}"]', value)


def test_a_drum_from_nothing_becomes_a_packed_box(page, server, folder):
    page.goto(server.stdout.readline().split()[-1].rstrip("/") + "/case/new?material=HMX")
    fill(page, {"file": "drum", "body.diameter": "40 cm", "body.height": "60 cm"})
    page.click("text=Save and assess")
    page.wait_for_selector("#answer")
    drum = (folder / "drum.toml").read_text()

    page.select_option('[name="body.shape"]', "box")
    assert page.is_hidden('[name="body.diameter"]')
    fill(page, {"body.length": "1 m", "body.width": "50 cm"})
    fill(page, {"body.layers[1].thickness": "50 mm", "body.layers[1].conductivity": "0.05 W/(m K)"})
    assert page.is_visible(".unassessed")
    page.keyboard.press("Enter")
    page.wait_for_selector(".with")
    layers = [{"thickness": "50 mm", "conductivity": "0.05 W/(m K)"}]
    body = {"shape": "box", "length": "1 m", "width": "50 cm", "height": "60 cm", "layers": layers}
    critical = ig.assess(ig.load_case({"kind": "thermal", "material": "HMX", "body": body})).physics
    assert f"{critical['critical_temperature']:.2f} K" in page.inner_text("#answer")
    assert page.is_hidden(".unassessed")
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
