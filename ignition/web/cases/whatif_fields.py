"""What a what-if's form asks for, as the arguments of its function."""

from collections.abc import Mapping
from math import prod
from typing import Any

import numpy as np

from ignition.cases.case import Case
from ignition.cases.problem import problem_of
from ignition.cases.whatif.sweep.lattice import MOST_POINTS
from ignition.common.errors import InputError, check_choice, located
from ignition.common.messages import named
from ignition.common.numerics.arrays import between, whole
from ignition.common.units.measures import RATIO, TEMPERATURE, Measure
from ignition.report.numbers import quantity
from ignition.web.cases.assessing import is_only_a_package
from ignition.web.cases.labels import label_of
from ignition.web.fields import WATCHES

Asked = Mapping[str, str]
AXES = ("", "2")
OF_A_WATCH = ("watch", "limit", "event", "model")
OF_A_SWEEP = tuple(name + axis for axis in AXES for name in ("key", "first", "last", "count", "log"))
_SHARE = Measure("share", "", "5 %")
_TARGETS = {"probability": RATIO, "critical": TEMPERATURE, "sadt": TEMPERATURE}


def _needed(asked: Asked, name: str, label: str) -> str:
    if name not in asked:
        raise InputError(f"“{label}” is empty. Fill it in.")
    return asked[name]


def watched(asked: Asked) -> dict[str, Any]:
    """Return what is watched. The fields that the form hides for it are left out."""
    watch = check_choice("watch", asked["watch"], WATCHES)
    if watch == "probability":
        return {"event": asked.get("event"), "model": asked.get("model")}
    return {watch: True, "limit": "limit" in asked}


def solving(asked: Asked) -> dict[str, Any]:
    """Return the input to solve for, and its target."""
    arguments = watched(asked) | {"key": _needed(asked, "key", "Solve for")}
    if measure := _TARGETS.get(asked["watch"]):
        target = _needed(asked, "target", "Target")
        with located("Target"):
            arguments[asked["watch"]] = measure.read(target)[0]
    return arguments


def ranking(asked: Asked) -> dict[str, Any]:
    """Return what is watched, and the share by which each input is moved if one is given."""
    if "change" not in asked:
        return watched(asked)
    with located(named("change")):
        change = _SHARE.read(asked["change"])[0]
    between(named("change"), change, 1e-7, 1, "a share under 100 %, such as 5 % or 0.05")
    return watched(asked) | {"change": change}


def _count(asked: Asked, axis: str) -> int:
    count = _needed(asked, f"count{axis}", "Points")
    if not count.isdecimal() or len(count) > 9 or int(count) < 2:
        raise InputError(f'“Points” is "{count[:20]}". Give a whole number from 2, such as 10.')
    return int(count)


def _range(case: Case, asked: Asked, axis: str) -> list[float | str]:
    key = asked[f"key{axis}"]
    measure = case.input(key).measure
    first, last = _needed(asked, f"first{axis}", "From"), _needed(asked, f"last{axis}", "To")
    with located(label_of(key)):
        low, high = measure.read(first)[0], measure.read(last)[0]
    in_ratios = f"log{axis}" in asked
    if in_ratios and min(low, high) <= 0:
        raise InputError("A range in equal ratios must lie above zero. Raise its lower end.")
    values = (np.geomspace if in_ratios else np.linspace)(low, high, _count(asked, axis))
    return [first, *values[1:].tolist()]  # the first keeps its unit, which the table then uses


def ranges(case: Case, asked: Asked) -> dict[str, list[float | str]]:
    """Return the values of each input that is swept."""
    if _needed(asked, "key", "Vary") == asked.get("key2"):
        raise InputError("One input is chosen twice. Choose another, or none, as the second.")
    if "first2" in asked or "last2" in asked:
        _needed(asked, "key2", "And vary")
    axes = [axis for axis in AXES if f"key{axis}" in asked]
    whole("The number of points", prod(_count(asked, axis) for axis in axes), 1, MOST_POINTS)
    return {asked[f"key{axis}"]: _range(case, asked, axis) for axis in axes}


def choices(case: Case) -> dict[str, dict[str, str]]:
    """Return what each list offers for this case. Its usual watch comes first."""
    problem = problem_of(case)
    is_thermal = case.kind == "thermal"
    offered = {
        "probability": bool(problem.events),
        "critical": is_thermal,
        "sadt": is_thermal,
        "no_runaway": bool(getattr(case.table, "transient", None)),
    }
    keys = {}
    for key, one in case.inputs.items():
        label = label_of(key)
        if one.value is not None:
            keys[key] = f"{label} (now {quantity(one.value, one.unit, 6)})"
        elif key in ("body.volume", "body.mass", "body.scale", "body.heat_transfer"):
            keys[key] = label
    usual = "sadt" if is_only_a_package(case) else "no_runaway"
    return {
        "watch": {name: WATCHES[name] for name in (usual, *WATCHES) if offered[name]},
        "key": dict(sorted(keys.items(), key=lambda pair: "material." in pair[0])),
        "event": {name: name for name in problem.events},
        "model": {name: name for name in problem.models},
    }
