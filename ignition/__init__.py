"""Thermal and electrical ignition safety and reliability: physics and go/no-go test statistics side by side.

The names in `__all__` are the public API. Each loads when first used, so that the commands start quickly.
"""

from importlib import import_module
from typing import Any

from ignition.version import __version__

_HOMES = {
    "errors": "IgnitionError InputError NoCriticalityError ConvergenceError",
    "physics.material": "Material",
    "physics.shapes": "critical_delta",
    "physics.thermal": "Body log_delta critical_temperature critical_size criticality",
    "physics.bridgewire": "Igniter ignition_temperature ignition_power ignition_current",
    "physics.transient": "time_to_runaway adiabatic_time",
    "distributions.sensitivity": "CriticalTemperature CriticalPower CriticalCurrent UntruncatedDensity",
    "reliability.interference": "stress_strength",
    "reliability.published": "safety_degree firing_reliability",
    "fitting.shots": "Shots",
    "designs.fixed": "Fixed",
    "designs.bruceton": "Bruceton",
    "designs.langlie": "Langlie",
    "designs.ostr": "Ostr",
    "designs.neyer": "Neyer",
    "designs.three_pod": "ThreePod",
    "simulation.replay": "simulate_shots",
    "simulation.study": "simulate",
    "files.materials": "load_material",
    "files.cases": "load_case",
    "files.logs": "read_log",
    "files.ovens": "read_oven_tests",
    "assessment.assess": "assess",
    "inference.analysis": "fit",
    "assessment.sweep": "sweep",
    "assessment.solve": "solve",
    "assessment.sensitivity": "sensitivity",
    "measurement.oven": "fit_oven",
    "report.output": "summary to_json write_report",
    "report.case_figures": "plot_densities plot_probabilities plot_transient",
    "report.shot_figures": "plot_response plot_sequence",
    "report.whatif_figures": "plot_sweep plot_sensitivity plot_studies plot_oven",
}
_MODULES = {name: module for module, names in _HOMES.items() for name in names.split()}
__all__ = ["__version__"]
__all__ += _MODULES


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'ignition' has no attribute {name!r}")
    return getattr(import_module(f"ignition.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
