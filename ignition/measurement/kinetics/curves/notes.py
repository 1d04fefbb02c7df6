"""What an instrument notes beside its readings: the sample's mass, and which way is exothermic."""

import math
import re

from ignition.common.tables.grid import filled
from ignition.common.tables.series import Series
from ignition.common.units.characters import plain
from ignition.common.units.measures import SAMPLE_MASS

_UNIT = r"[mμu]?g\b"
_NUMBER = r"(?P<number>(?>\d*[.,]?\d+(?:[eE][-+]?\d\d?\d?)?))(?![., ]*\d)"  # the whole of it, or nothing
_AMOUNT = rf"[\s_/(\[]*(?P<before>{_UNIT})?[ )\]:=,;]*{_NUMBER}[ (\[]*(?P<after>{_UNIT})?"
_MASSES = (  # the surest first: a bare "weight" may be the crucible's
    rf"^(?i:(?:sample|initial)[ _]?(?:mass|weight|size)|size|einwaage|probenmasse){_AMOUNT}",
    rf"^(?i:sample ?(?:id|name)?):\s+.*?,{_AMOUNT}$",
    rf"^(?i:mass){_AMOUNT}",
)
_KIND = r"(?P<kind>exo|endo)(?:therm\w*)?[\s_:=,]*(?:(?:is|direction|sign)[\s_:=,]*)?"
_DENIED = r"[ :=,?]*(?:no|false|off|0)\b"
_DIRECTIONS = (
    rf"(?<![a-z]){_KIND}(?:(?P<up>up|positive|↑)|down|negative|↓)(?:wards?)?+(?![a-z]|{_DENIED})",
    rf"^{_KIND}(?:(?P<up>\+?1)|-1)$",
)


def _text(series: Series) -> str:
    lines = (plain(" ".join(filled(row))[:300]).lstrip("# ") for row in series.metadata)
    return "\n".join(" ".join(line.split()) for line in lines)


def _masses(pattern: str, text: str) -> list[float]:
    masses = []
    for found in re.finditer(pattern, text, re.M):
        number = float(found["number"].replace(",", "."))
        if 1e-12 < number < 1e12 and (unit := found["after"] or found["before"]):
            masses.append(number * SAMPLE_MASS.unit(unit).scale)
    return masses


def sample_mass(series: Series) -> float | None:
    """The sample's mass in kg, if the file states it with a unit and does not contradict itself."""
    text = _text(series)
    for pattern in _MASSES:
        if masses := _masses(pattern, text):
            return masses[0] if is_same_mass(min(masses), max(masses)) else None
    return None


def is_same_mass(one: float, other: float) -> bool:
    """Whether two masses differ by no more than rounding."""
    return math.isclose(one, other, rel_tol=0.01)


def exotherm(series: Series) -> str | None:
    """The way that an exothermic peak points, "up" or "down", if the file says and does not contradict itself."""
    text = "\n".join([_text(series), *series.head.headings]).lower()
    statements = (found for pattern in _DIRECTIONS for found in re.finditer(pattern, text, re.M))
    are_up = {bool(found["up"]) == (found["kind"] == "exo") for found in statements}
    are_up |= {True} if "^exo" in text else set()
    return ("up" if are_up.pop() else "down") if len(are_up) == 1 else None
