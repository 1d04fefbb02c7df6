"""Curves through to a record, and lots through to a pooled verdict, in Chromium from an empty folder."""

from threading import Thread

import curves
import pytest
from werkzeug.serving import make_server

import ignition as ig
from ignition.web.app import create_app

from . import test_browser

page = test_browser.page
LOTS = "Lot,Current (A),Shots,Gos\nA,2,15,15\nB,2,15,15\n"  # 29 gos in 29 show 90 % with 95 % confidence

pytestmark = pytest.mark.slow


@pytest.fixture
def home(page, folder):
    """The home screen, served from this process, which saves starting another."""
    server = make_server("127.0.0.1", 0, create_app(folder), threaded=True)
    Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    page.goto(f"http://127.0.0.1:{server.port}/")
    yield page
    server.shutdown()
    server.server_close()


def drop(home, paths):
    home.set_input_files("[type=file]", paths)
    home.click("text=Add and open")


def test_curves_are_fitted_and_their_record_is_saved(home, folder, tmp_path):
    paths = curves.write_curves(tmp_path, rates=(1, 2, 5))
    drop(home, paths)
    home.wait_for_selector("#answer svg")
    assert home.evaluate("document.documentElement.scrollWidth <= innerWidth")
    home.fill("[name=record]", "batch 12")
    home.press("[name=record]", "Enter")
    assert home.get_attribute("text=Use it in a new case", "href") == "/case/new?material=batch+12.toml"
    assert (folder / "batch 12.toml").read_text(encoding="utf-8") == ig.fit_kinetics(paths).record("batch 12")


def test_lots_are_judged_apart_and_then_pooled(home, write):
    drop(home, write("lots.csv", LOTS))
    home.wait_for_selector("text=Groups: several lots")
    home.fill("[name=all_fire]", "2 A")
    home.fill("[name=reliability]", "0.9")
    home.click("text=Groups: several lots")
    home.fill("[name=by]", "Lot")
    home.click("text=Get the answer")
    home.wait_for_selector("#answer :text('NOT SHOWN')")
    home.check("[name=pool]")
    home.click("text=Get the answer")
    home.wait_for_selector("#answer :text-is('MET')")
    home.click("text=Open the report")
    home.wait_for_selector("h1:has-text('MET')")
