import html
import re

import pytest

import ignition as ig
from ignition.gonogo.designs.requirement import Specification
from ignition.gonogo.logs.changes import start_log
from ignition.gonogo.logs.preamble import Heading, StatedStage
from ignition.web.app import create_app


class Visitor:
    """Flask's client, which waits for long work and sends forms back as a browser would."""

    def __init__(self, folder):
        self.client = create_app(folder).test_client()
        self.token = self.client.application.extensions["site"].token

    def get(self, address, **values):
        for _ in range(300):
            response = self.client.get(address, query_string=values or None)
            if 'http-equiv="refresh"' not in response.text:
                return response
        pytest.fail(f"{address} never finished")

    def post(self, address, **values):
        return self.client.post(address, data={"token": self.token, **values})

    def form(self, address, action):
        """The hidden fields of the bench's form for an action."""
        form = next(one for one in self.get(address).text.split("<form") if f'"action" value="{action}"' in one)
        return dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', form))

    @staticmethod
    def words(response):
        """What a person would read."""
        body = response.text.partition("<body>")[2]
        return " ".join(html.unescape(re.sub("<[^>]+>", " ", body)).split())


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "lab").mkdir()
    return folder


@pytest.fixture
def visitor(folder):
    return Visitor(folder)


@pytest.fixture
def log(folder):
    """An up-and-down test of four shots, which begins at 1 A."""
    stage = StatedStage(ig.Bruceton(start=1, step=0.25), planned=4)
    start_log(folder / "lot.csv", Heading(item="Igniter", unit="A", need=Specification(all_fire=3)), stage)
    return folder / "lot.csv"
