"""api.md: each public name by its subject, with the first line of its docstring."""

import inspect
from operator import attrgetter

import ignition
from ignition import symbolic
from reference.markdown import table

OPENING = """# Python API

Every public name, by subject. Write `import ignition as ig` for these, and `from ignition import symbolic` for the
derivations. `help(ig.fit)` gives a name's arguments, their units and an example, and so does its link on the manual's
site. [Python and JSON](python.md) shows them at work."""
SUBJECTS = {
    "Planning and qualifying": "plan qualify compare trend Plan Qualification Measured Comparison Trend",
    "Logs and fits": "read_log fit Log Shots Analysis",
    "Designs and simulation": "Design Aimed Neyer ThreePod Langlie Ostr Bruceton Fixed simulate simulate_shots Study",
    "Cases": "load_case assess sadt read_history Case Assessment Sadt History",
    "What-ifs": "solve sweep sensitivity Solution SadtSolution Sweep SadtSweep Sensitivity",
    "Materials and measurements": "load_material fit_kinetics read_oven_tests fit_oven "
    "Material Kinetics OvenTests OvenFit",
    "Self-heating": "Body criticality critical_delta log_delta critical_temperature critical_size time_to_runaway "
    "adiabatic_time Transient",
    "Bridgewires": "Igniter ignition_temperature ignition_power ignition_current",
    "Distributions and probabilities": "CriticalTemperature CriticalPower CriticalCurrent UntruncatedDensity "
    "stress_strength safety_degree firing_reliability Probability",
    "Derivations": " ".join(f"symbolic.{name}" for name in symbolic.__all__),
    "Text, JSON and reports": "summary to_json write_report",
    "Figures": " ".join(name for name in ignition.__all__ if name.startswith("plot_")),
    "Errors": "IgnitionError InputError NoCriticalityError ConvergenceError",
}


def public(name):
    return attrgetter(name)(ignition)


def first_line(name):
    return inspect.getdoc(public(name)).partition("\n")[0]


def page():
    parts = [OPENING]
    for subject, names in SUBJECTS.items():
        rows = [(f"`{name}`", first_line(name)) for name in names.split()]
        parts += [f"## {subject}", table(("Name", "What it is"), rows)]
    return parts
