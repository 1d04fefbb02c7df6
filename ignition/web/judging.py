"""The jobs on tables of shots or measured values, each called as its command calls it."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.numerics.progress import Progress
from ignition.gonogo.compare.compare import compare
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.catalogue import REQUIREMENT
from ignition.gonogo.designs.requirement import CONFIDENCE, Specification
from ignition.gonogo.fit.fit import fit
from ignition.gonogo.logs.log import Log, as_log, read_log
from ignition.gonogo.logs.options import ONE_LOT
from ignition.gonogo.logs.typed import aim_of, typed_specification
from ignition.gonogo.qualify.qualify import qualify
from ignition.gonogo.trend.trend import trend
from ignition.web.fields import AIM, READER
from ignition.web.forms import Form

_TESTED = ("lot", "pulse", "family", "measured", "at_most", "at_least")
_OF_A_VERDICT = [key for key in (*REQUIREMENT, "at_most", "at_least") if key != "confidence"]
_ONLY_WITH_A_REQUIREMENT = {"lot": f"“{ONE_LOT.label}”", "pool": named("pool"), "pulse": named("pulse")}


def _reader(form: Form) -> dict[str, Any]:
    groups = list(form.among(("by", "and_by")).values())
    return form.among(READER) | ({"by": groups} if groups else {})


def _confidence(form: Form) -> float:
    return float(form.value("confidence")) if "confidence" in form else CONFIDENCE


def _logged_need(log: Log) -> Specification | None:
    return log.heading.need or aim_of(log.design)


def _design(form: Form, first_log: Callable[[], Log]) -> Design | None:
    if "design" not in form:
        return None
    log = first_log()
    has_need = _logged_need(log) or form.among(_OF_A_VERDICT)
    return form.design(log.unit, form.need(log.unit, _logged_need(log)) if has_need else None)


def _stated(form: Form, first_log: Callable[[], Log]) -> dict[str, Any]:
    return {"design": _design(form, first_log), "planned": form.value("planned"), "falling": "falling" in form}


def _has_requirement(paths: list[Path], form: Form) -> bool:
    if form.among(_OF_A_VERDICT):
        return True
    return "measured" not in form and any(_logged_need(read_log(path, **_reader(form))) for path in paths)


def _check_only_a_fit(paths: list[Path], form: Form) -> None:
    if paths[1:]:
        raise InputError("Several tables are taken together only for a verdict. Give a requirement, or compare them.")
    for key, label in _ONLY_WITH_A_REQUIREMENT.items():
        if key in form:
            raise InputError(f"{label} is for a verdict. Give a requirement, or leave it out.")


def fit_or_verdict(paths: list[Path], form: Form, progress: Progress) -> object:
    """Give the verdict if the form or a log states a requirement, and otherwise the fit."""
    reader = _reader(form)
    given = reader | _stated(form, lambda: read_log(paths[0], **reader)) | form.among(_TESTED)
    if _has_requirement(paths, form):
        return qualify(paths, **form.among(REQUIREMENT), **given, pool="pool" in form, progress=progress)
    _check_only_a_fit(paths, form)
    return fit(paths[0], **given, confidence=_confidence(form), progress=progress)


def comparison(paths: list[Path], form: Form, progress: Progress) -> object:
    """Tell whether the lots differ."""
    reader = _reader(form)
    logs = [read_log(path, **reader) for path in paths]
    unit = logs[0].unit
    aim = typed_specification(form.among(AIM), unit) if form.text("design") == "aimed" else None
    return compare(
        logs,
        by=reader.get("by"),
        family=form.text("family") or None,
        design=form.design(unit, aim) if "design" in form else None,
        falling="falling" in form,
        confidence=_confidence(form),
    )


def drift(paths: list[Path], form: Form, progress: Progress) -> object:
    """Tell whether the lot drifts along a column, and how far a requirement is still shown."""
    form.require("along")
    along = form.text("along")
    reader = _reader(form)
    return trend(
        paths,
        along=along,
        log_along="log_along" in form,
        **form.among((*REQUIREMENT, *_TESTED)),
        **reader,
        **_stated(form, lambda: as_log(paths[0], reader, along)),
        progress=progress,
    )
