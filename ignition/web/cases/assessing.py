"""A case's answer beside its inputs. The changes live in the address, and the file is only ever read."""

from contextlib import suppress
from functools import partial
from typing import Any
from urllib.parse import parse_qsl, urlencode

from flask import Blueprint, redirect, render_template, request
from flask.typing import ResponseReturnValue

from ignition.cases.assess.assess import Assessment, assess
from ignition.cases.case import Case
from ignition.cases.sadt.sadt import Sadt, sadt
from ignition.cases.schema import ThermalTable
from ignition.common.errors import IgnitionError, check_choice
from ignition.common.numerics.progress import Progress
from ignition.report.blocks import Answers, Chart, Text
from ignition.report.output import blocks_of
from ignition.web.answers import Question, first_figures
from ignition.web.cases.draft import Draft, address, asked_draft
from ignition.web.cases.edits import edited
from ignition.web.cases.form import CaseForm
from ignition.web.cases.labels import label_of
from ignition.web.screens import answered
from ignition.web.site import site
from ignition.web.work import StillRunning

routes = Blueprint("cases", __name__)
routes.add_app_template_global(address, "case_address")
routes.add_app_template_global(label_of)

FINDS = {"assessment": "Critical temperature and risk", "package SADT": "Package SADT", "tank SADT": "Tank SADT"}
_SCREENS = {
    "solve": "whatifs.solve_for",
    "sweep": "whatifs.sweep_over",
    "rank": "whatifs.rank",
    "beside": "whatifs.beside",
    "save": "new_cases.save",
}


def is_only_a_package(case: Case) -> bool:
    """Tell whether a case has what an SADT needs, and asks for nothing else."""
    table = case.table
    if not isinstance(table, ThermalTable) or table.ambient or table.transient or table.tests:
        return False
    return bool(case.records["material"].properties.specific_heat)


def usual_find(*cases: Case) -> str:
    """Choose the answer that suits all these cases."""
    return "package SADT" if all(map(is_only_a_package, cases)) else "assessment"


def result_of(case: Case, find: str, progress: Progress) -> Assessment | Sadt:
    """Compute one of the `FINDS`."""
    if check_choice("answer", find, FINDS) == "assessment":
        return assess(case, progress=progress)
    return sadt(case, tank=find == "tank SADT", progress=progress)


def _figures(result: Assessment | Sadt) -> list[Chart]:
    if isinstance(result, Sadt):
        return first_figures(result)
    return first_figures(result, max(1, len(result.headline) + bool(result.transient)))


def _question(draft: Draft, find: str) -> Question:
    find = find or usual_find(draft.case)
    work = partial(result_of, draft.case, find)
    return Question(("case", draft.key, find), f"Assessing {draft.path.name}", work, _figures)


def _as_filed(draft: Draft, find: str) -> list[str]:
    """Return the answers for the file as it is, if they are at hand."""
    try:
        result = _question(Draft(draft.path, {}), find).answer(patience=0).result
    except (IgnitionError, StillRunning):
        return []
    answers = []
    for block in blocks_of(result):
        if isinstance(block, Text) and block.kind == "answer":
            answers.append(block.text)
        elif isinstance(block, Answers):
            name, value, *_ = block.rows[0]
            answers.append(f"{name} {value}.")
    return answers


def _page(draft: Draft, find: str, **shown: Any) -> str:
    form = CaseForm(draft.texts, draft.filed, problem=shown.get("problem"))
    with suppress(IgnitionError):
        form.case = draft.case
    return render_template(
        "case.html",
        name=draft.path.name,
        draft=draft,
        form=form,
        carried=urlencode(draft.changes),
        find=find,
        finds=FINDS,
        as_filed=_as_filed(draft, find or usual_find(draft.case)) if draft.changes and "answer" in shown else [],
        **shown,
    )


@routes.get("/case/<name>")
def show(name: str) -> ResponseReturnValue:
    """Answer the case with the changes, beside the form that makes them."""
    draft = asked_draft(name, ("find",))
    find = request.args.get("find", "")
    return answered(partial(_page, draft, find), partial(_question, draft, find), draft.path)


@routes.get("/case/<name>/edit")
def edit(name: str) -> ResponseReturnValue:
    """Add the form's edits to the earlier changes, and go to the address that holds only those."""
    form = request.args
    earlier = dict(parse_qsl(form.get("changes", ""), keep_blank_values=True))
    draft = Draft(site().folder.file(name), earlier)
    find = form.get("find", "")
    try:
        changes = draft.changes_for(edited(draft.leaves, form))
    except IgnitionError as error:
        return _page(draft, find, problem=error, sent=form), 400
    if screen := _SCREENS.get(form.get("next", "")):
        return redirect(address(screen, name, changes))
    return redirect(address(".show", name, changes | ({"find": find} if find else {})))
