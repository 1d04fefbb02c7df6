"""What can be done with each kind of file."""

from urllib.parse import urlencode

from flask import url_for

from ignition.web import kinds
from ignition.web.listing import tick


def fit_of_curves(names: list[str], kind: kinds.FileKind) -> str:
    """Return the address that fits these files together, as curves or as adiabatic runs."""
    boxes = [*map(tick, names), *(["adiabatic"] if kind == kinds.ADIABATIC else [])]
    return f"{url_for('curves.show')}?{urlencode(dict.fromkeys(boxes, 'on'))}"


def offers(name: str, kind: kinds.FileKind) -> dict[str, str]:
    """Return the address of each job, by its label. The first opens the file."""

    def at(screen: str) -> str:
        return url_for(screen, name=name)

    of_lots = {"Compare lots": at("tables.compare"), "Trend": at("tables.trend")}
    as_shots = {"Read as shots": at("tables.show")}
    as_values = {"Measured values": at("tables.values")}
    as_a_run = fit_of_curves([name], kinds.ADIABATIC)
    as_a_history = url_for("new_cases.new", history=name)
    return {
        kinds.BENCH: {"Bench": at("bench.show"), "Compare lots": at("tables.compare")},
        kinds.SHOTS: {"Fit or verdict": at("tables.show"), **of_lots},
        kinds.NUMBERS: {**as_values, "Trend": at("tables.trend"), **as_shots, "Read as oven tests": at("ovens.show")},
        kinds.CURVE: {"Fit kinetics": fit_of_curves([name], kind)},
        kinds.ADIABATIC: {"Fit kinetics": as_a_run, "Use as a history": as_a_history},
        kinds.OVEN: {"Fit and predict": at("ovens.show"), **as_shots},
        kinds.RECORD: {"Read it": at("records.show"), "Use in a new case": url_for("new_cases.new", material=name)},
        kinds.CASE: {"Assess": at("cases.show")},
        kinds.HISTORY: {"Use in a new case": as_a_history, "Read as an adiabatic run": as_a_run},
        kinds.LARGE: {"Open": at("home.open_file")},
        kinds.UNREAD: {} if name.lower().endswith(".toml") else as_shots,
    }[kind]
