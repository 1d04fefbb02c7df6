"""What can be done with each kind of file."""

from urllib.parse import urlencode

from flask import url_for

from ignition.web import kinds
from ignition.web.ticks import tick

NEW_CASE = "/case/new"


def new_case_with(record: str) -> str:
    """Return the address that starts a case of this material."""
    return f"{NEW_CASE}?{urlencode({'material': record})}"


def fit_of_curves(names: list[str]) -> str:
    """Return the address that fits these curves together."""
    return f"{url_for('curves.show')}?{urlencode({tick(name): 'on' for name in names})}"


def offers(name: str, kind: kinds.FileKind) -> dict[str, str]:
    """Return the address of each job, by its label. The first opens the file."""

    def at(screen: str) -> str:
        return url_for(screen, name=name)

    of_lots = {"Compare lots": at("tables.compare"), "Trend": at("tables.trend")}
    as_shots = {"Read as shots": at("tables.show")}
    as_values = {"Measured values": at("tables.values")}
    return {
        kinds.BENCH: {"Bench": at("bench.show"), "Compare lots": at("tables.compare")},
        kinds.SHOTS: {"Fit or verdict": at("tables.show"), **of_lots},
        kinds.NUMBERS: {**as_values, "Trend": at("tables.trend"), **as_shots, "Read as oven tests": at("ovens.show")},
        kinds.CURVE: {"Fit kinetics": fit_of_curves([name])},
        kinds.OVEN: {"Fit and predict": at("ovens.show"), **as_shots},
        kinds.RECORD: {"Read it": at("records.show"), "Use in a new case": new_case_with(name)},
        kinds.CASE: {"Assess": at("cases.show")},
        kinds.HISTORY: {"Start a case": NEW_CASE, "Read as an adiabatic run": fit_of_curves([name])},
        kinds.LARGE: {"Open": at("home.open_file")},
        kinds.UNREAD: {} if name.lower().endswith(".toml") else as_shots,
    }[kind]
