"""Curves through to a record, and lots through to a pooled verdict, in Chromium from an empty folder."""

import curves
import pytest
from test_browser import fill, page, server  # noqa: F401 - fixtures

import ignition as ig

LOTS = "Lot,Current (A),Shots,Gos\nA,2,15,15\nB,2,15,15\n"  # 29 gos in 29 show 90 % with 95 % confidence


@pytest.fixture
def home(page, server):  # noqa: F811
    page.goto(server.stdout.readline().split()[-1])
    return page


def drop(home, paths):
    home.set_input_files("[type=file]", paths)
    home.click("text=Add and open")


def test_curves_are_fitted_and_their_record_is_saved(home, folder, tmp_path):
    paths = curves.write_curves(tmp_path, rates=(1, 2, 5))
    drop(home, paths)
    home.wait_for_selector("#answer svg")
    assert home.evaluate("document.documentElement.scrollWidth <= innerWidth")
    fill(home, record="batch 12")
    home.press("[name=record]", "Enter")
    assert home.get_attribute("text=Use it in a new case", "href") == "/case/new?material=batch+12.toml"
    assert (folder / "batch 12.toml").read_text(encoding="utf-8") == ig.fit_kinetics(paths).record("batch 12")


def test_lots_are_judged_apart_and_then_pooled(home, write):
    drop(home, write("lots.csv", LOTS))
    home.wait_for_selector("text=Groups: several lots")
    fill(home, all_fire="2 A", reliability="0.9")
    home.click("text=Groups: several lots")
    fill(home, by="Lot")
    home.click("text=Get the answer")
    home.wait_for_selector("#answer :text('NOT SHOWN')")
    home.check("[name=pool]")
    home.click("text=Get the answer")
    home.wait_for_selector("#answer :text-is('MET')")
    home.click("text=Open the report")
    home.wait_for_selector("h1:has-text('MET')")
