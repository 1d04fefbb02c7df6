"""Every kind of result is short in a terminal, renders in a notebook, and has a table."""

import io
import pickle
import tomllib
from concurrent.futures import ThreadPoolExecutor

import curves
import known
import pytest
from rich.console import Console
from scipy import stats

import ignition as ig
from ignition.measurement.materials.record import load_record
from ignition.report.output import blocks_of
from ignition.report.terminal import show

NAME = "<b>$x$</b>"
DESIGN = ig.Langlie(lower=1, upper=9)
SHOTS = ig.simulate_shots(DESIGN, stats.norm(5), 20)


def hmx():
    return ig.load_case(tomllib.loads(known.HMX_CASE), {"name": NAME})


def drum():
    return ig.load_case(known.EXAMPLES / "drum.toml", {"name": NAME, "body.stirred": True})


def transient():
    material = drum().records["material"].properties
    return ig.time_to_runaway(material, ig.Body("slab", 0.1), initial=300, ambient=340, duration=1e6)


RESULTS = {  # how to make each, a column of its table, and that column's first value
    "assess": (lambda: ig.assess(hmx()), "probability", 9.92e-4),
    "sweep": (lambda: ig.sweep(hmx(), {"body.size": range(1, 30)}), "P runaway worst", 3.46e-3),
    "solve": (lambda: ig.solve(hmx(), "ambient.mean", 3.46e-3), "value", 400),
    "sensitivity": (lambda: ig.sensitivity(hmx()), "value", 3.054e5),
    "sadt": (lambda: ig.sadt(drum()), "sadt", 317.63),
    "sweep sadt": (lambda: ig.sweep(drum(), {"body.scale": [1, 2]}, sadt=True), "SADT (K)", 317.63),
    "solve sadt": (lambda: ig.solve(drum(), "body.scale", sadt=317.63), "sadt", 317.63),
    "transient": (transient, "centre", 300),
    "fit": (lambda: ig.fit(SHOTS, design=DESIGN), "p", 0.001),
    "qualify": (lambda: ig.qualify(SHOTS, design=DESIGN, all_fire=20), "level", 20),
    "plan": (lambda: ig.plan(all_fire=12, mu=5, sigma=1, design=DESIGN, shots=8), "shots", 8),
    "compare": (lambda: ig.compare(known.FAULTS / "two-lots.csv", by="Lot"), "shots", 50),
    "simulate": (lambda: ig.simulate(DESIGN, stats.norm(5), shots=20, runs=50), "truth", 5),
    "oven": (lambda: ig.fit_oven(([0.01, 0.03], [450, 420]), "cube", predict=[0.01]), "temperature", 450),
    "kinetics": (lambda: ig.fit_kinetics(curves.frames(), exotherm="up"), "conversion", 0.002),
    "materials": (lambda: load_record("HMX"), "value", 1790),
}


@pytest.mark.parametrize("kind", RESULTS)
def test_a_result(kind):
    make, column, first = RESULTS[kind]
    result = make()
    console = Console(file=io.StringIO(), width=80)
    show(blocks_of(result), console)
    assert len(console.file.getvalue().splitlines()) <= (21 if kind == "materials" else 17)
    html = result._repr_html_()
    assert "<b>" not in html
    assert html.count('class="warning"') == len(getattr(result, "warnings", ()))
    assert ig.to_json(pickle.loads(pickle.dumps(result))) == ig.to_json(result)
    assert result.provenance.version == ig.__version__
    assert result.to_frame()[column][0] == pytest.approx(first, rel=1e-3)


def test_a_result_outlives_its_executor(tmp_path):
    with ThreadPoolExecutor(2) as pool:
        results = [
            ig.fit(SHOTS, design=DESIGN, workers=pool),
            ig.qualify(SHOTS, design=DESIGN, all_fire=20, workers=pool),
        ]
    for result in results:
        assert "Quantiles" in ig.summary(result, details=True)
        assert ig.summary(pickle.loads(pickle.dumps(result))) == ig.summary(result)


def test_a_summary_takes_unlike_results():
    results = [RESULTS[kind][0]() for kind in ("materials", "oven")]
    assert all(ig.summary(one).splitlines()[0] in ig.summary(results) for one in results)
