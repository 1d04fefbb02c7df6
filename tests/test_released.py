"""What has been released must keep working: names, arguments, commands, flags and JSON keys.

released.txt lists them, one a line. Add a line for each new one; never change or remove a line.
"""

import inspect
import json
import tomllib
from pathlib import Path

import curves
import known
import pandas as pd
import typer.main
from scipy import stats

import ignition as ig
from ignition import symbolic
from ignition.cli.main import app
from ignition.gonogo.logs.bench import open_bench
from ignition.measurement.materials.record import load_record
from ignition.validation.checks import Check
from ignition.validation.run import Validation

FROZEN = Path(__file__).parent / "formats" / "1"
MADE_BY_IGNITION = {  # the names are public, and so are their fields in the JSON; how they are built is not
    "Analysis", "Assessment", "Case", "Comparison", "Design", "History", "Kinetics", "Log", "Measured", "OvenFit",
    "OvenTests", "Plan", "Probability", "Qualification", "Sadt", "SadtSolution", "SadtSweep", "Sensitivity",
    "Solution", "Study", "Sweep", "Transient", "Trend",
}  # fmt: skip


def signature(name, function):
    yield f"python {name}"
    for index, (key, one) in enumerate(inspect.signature(function).parameters.items()):
        place = "" if one.kind in (one.KEYWORD_ONLY, one.VAR_KEYWORD) else f" at {index}"
        is_required = one.default is one.empty and one.kind != one.VAR_KEYWORD
        yield f"python {name}({key}){place}{' required' if is_required else ''}"


def python_api():
    case, step = ig.load_case(FROZEN / "thermal.toml"), symbolic.thermal()["delta"]
    for name in ig.__all__:
        thing = getattr(ig, name)
        plain = (
            not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)) or name in MADE_BY_IGNITION
        )
        yield from [f"python {name}"] if plain else signature(name, thing)
    yield from signature("Case.with_values", case.with_values)
    yield from signature("Design.next_level", ig.Langlie(lower=0, upper=1).next_level)
    yield from signature("Step.evaluate", step.evaluate)
    yield from (f"python symbolic.{name}()[{key}]" for name in symbolic.__all__ for key in getattr(symbolic, name)())


def commands(command, name):
    yield f"command {name}"
    for one in command.params:
        yield from (f"command {name} {flag}" for flag in (*one.opts, *one.secondary_opts))
    for child, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{name} {child}")


def keys(value, path):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"json {path}.{key}"
            yield from keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from keys(inner, f"{path}[]")


def json_keys():
    case, design = ig.load_case(FROZEN / "thermal.toml"), ig.Ostr(lower=1, upper=9, target=0.7)
    package = ig.load_case(known.EXAMPLES / "drum.toml", {"body.stirred": True})
    results = {
        "assess": [ig.assess(case), ig.assess(FROZEN / "bridgewire.toml")],
        "sweep": [ig.sweep(case, {"body.size": [1]})],
        "solve": [ig.solve(ig.load_case(tomllib.loads(known.HMX_CASE)), "ambient.mean", 0.01, model="normal")],
        "sensitivity": [ig.sensitivity(case, model="normal")],
        "materials": [load_record("LTNR")],
        "fit": [
            ig.fit(ig.simulate_shots(design, stats.norm(5), 30), design=design, p=[0.5], at=[5]),
            ig.fit(ig.read_log(FROZEN / "log.csv"), calibrate=False),
            ig.fit(ig.Shots(known.NEYER_LEVELS, known.NEYER_OUTCOMES, [3] * 20)),
            ig.fit(ig.Shots(known.NEYER_LEVELS, known.NEYER_OUTCOMES), p=[0.5], at=[5]),
            ig.fit(ig.Shots([1], [1]), at=[1]),
            ig.fit(known.FAULTS / "dud.csv", p=()),
        ],
        "qualify": [ig.qualify(FROZEN / "log.csv", all_fire=200)],
        "plan": [ig.plan(all_fire=9, mu=5, sigma=1, design=design, shots=8)],
        "qualify --measured": [ig.qualify(pd.DataFrame({"time": [5, 6, 7, 8]}), measured="time", at_most=30)],
        "trend": [ig.trend(known.EXAMPLES / "ageing.csv", along="age", all_fire=1.07)],
        "solve --critical": [ig.solve(package, "body.scale", critical=320)],
        "sweep --critical": [ig.sweep(package, {"body.height": [1]}, critical=True)],
        "compare": [ig.compare(known.FAULTS / "two-lots.csv", by="Lot")],
        "test": [open_bench(FROZEN / "log.csv").next_shot()],
        "simulate": [ig.simulate(design, stats.norm(5), shots=20, runs=20, p=[0.5], calibrated=1)],
        "oven": [ig.fit_oven(([0.01, 0.03], [450, 420]), "cube", predict=[1])],
        "sadt": [ig.sadt(package)],
        "sweep --sadt": [ig.sweep(package, {"body.height": [1]}, sadt=True)],
        "solve --sadt": [ig.solve(package, "body.scale", sadt=320)],
        "kinetics": [ig.fit_kinetics(curves.frames(), exotherm="up")],
        "validate": [Validation(True, (Check(*"abcdef"),))],
    }
    for name, found in results.items():
        yield from (
            line for one in found for line in keys(json.loads(ig.to_json(one)), name) if "checksums." not in line
        )


def surface():
    return {*python_api(), *commands(typer.main.get_command(app), "ignition"), *json_keys()}


def test_the_public_surface_is_exactly_what_is_listed():
    listed, found = set(Path(__file__).with_name("released.txt").read_text(encoding="utf-8").splitlines()), surface()
    now_optional = {line for line in listed - found if line.removesuffix(" required") in found}
    assert found == listed - now_optional
