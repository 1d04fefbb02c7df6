"""Any table of shots or measured values: its fit or verdict, its lots compared, or its trend."""

from functools import partial
from pathlib import Path
from urllib.parse import urlencode

from flask import Blueprint, render_template, url_for
from flask.typing import ResponseReturnValue

from ignition.gonogo.designs.catalogue import REQUIREMENT
from ignition.web import judging
from ignition.web.answers import Question
from ignition.web.fields import READER
from ignition.web.folder import stamp
from ignition.web.forms import Form
from ignition.web.kinds import BENCH, NUMBERS, SHOTS, headings
from ignition.web.listing import choices, tick, ticked
from ignition.web.screens import answered, asked
from ignition.web.site import site

routes = Blueprint("tables", __name__)
_TABS = {"show": "Fit or verdict", "compare": "Compare lots", "trend": "Trend"}
_OF_THE_TABLE = (*READER, "and_by", "falling", "family")  # these hold on every tab
_OF_THE_QUESTION = (*REQUIREMENT, "measured", "at_most", "at_least", "pulse")


def _paths(path: Path, values: dict[str, str]) -> list[Path]:
    return list(dict.fromkeys([path, *ticked(values)]))


def question(path: Path, values: dict[str, str], tab: str = "show") -> Question:
    """Ask one tab's question of a table, and of any others that are ticked."""
    title, job = {
        "show": ("Finding the limits for", judging.fit_or_verdict),
        "compare": ("Comparing the lots of", judging.comparison),
        "trend": ("Finding the trend in", judging.drift),
    }[tab]
    paths = _paths(path, values)
    key = ("table", tab, *paths, *map(stamp, paths), *values.items())
    return Question(key, f"{title} {path.name}", partial(job, paths, Form(values)))


def _tab_address(tab: str, path: Path, values: dict[str, str]) -> str:
    """Return a tab's address, which keeps the values that have a field there too."""
    kept = {*_OF_THE_TABLE, *(tick(one.name) for one in ticked(values))}
    if tab != "compare":
        kept.update(_OF_THE_QUESTION)
    query = urlencode({key: value for key, value in values.items() if key in kept})
    return f"{url_for(f'.{tab}', name=path.name)}?{query}"


def _screen(name: str, tab: str, is_asked: bool) -> ResponseReturnValue:
    path = site().folder.file(name)
    values = asked()
    others, _ = choices(values, (BENCH, SHOTS, NUMBERS))
    page = partial(
        render_template,
        "table.html",
        name=name,
        values=values,
        tab=tab,
        tabs=[(key, label, _tab_address(key, path, values)) for key, label in _TABS.items()],
        others=[one for one in others if one != name],
        has_others=bool(ticked(values)),
        headings=headings(path),
    )
    return answered(page, partial(question, path, values, tab), path) if is_asked else page()


@routes.get("/table/<name>")
def show(name: str) -> ResponseReturnValue:
    """Tell the fit or the verdict."""
    return _screen(name, "show", is_asked=True)


@routes.get("/values/<name>")
def values(name: str) -> ResponseReturnValue:
    """Ask which column holds the measured values."""
    return _screen(name, "values", is_asked=False)


@routes.get("/compare/<name>")
def compare(name: str) -> ResponseReturnValue:
    """Tell whether the lots differ, once it is said which they are."""
    given = asked()
    return _screen(name, "compare", is_asked=bool("ask" in given or "by" in given or ticked(given)))


@routes.get("/trend/<name>")
def trend(name: str) -> ResponseReturnValue:
    """Tell the trend, once its column is named."""
    given = asked()
    return _screen(name, "trend", is_asked="ask" in given or "along" in given)
