"""What an instrument notes beside its readings: the sample's mass, and which way is exothermic."""

import re

from ignition.tables.grid import filled
from ignition.tables.series import Series
from ignition.units.characters import plain
from ignition.units.measures import SAMPLE_MASS

_UNIT = r"[mμu]?g\b"
_AMOUNT = rf"[\s_/(\[]*(?P<before>{_UNIT})?[\s)\]:=,;]*(?P<number>\d+(?:[.,]\d+)?)\s*(?P<after>{_UNIT})?"
_MASSES = (  # the surest first: a bare "weight" may be the crucible's
    rf"^(?i:(?:sample|initial)[ _]?(?:mass|weight|size)|size|einwaage|probenmasse){_AMOUNT}",
    rf"^(?i:sample ?(?:id|name)?):\s+.*?,{_AMOUNT}$",
    rf"^(?i:mass){_AMOUNT}",
)
_DIRECTION = re.compile(
    r"(?<![a-z])(?P<kind>exo|endo)(?:therm\w*)?[\s_:=,]*(?:(?:is|direction|sign)[\s_:=,]*)?"
    r"(?:(?P<up>up|positive|\+?1\b|↑)|down|negative|-1\b|↓)",
    re.I,
)


def _text(series: Series) -> str:
    return "\n".join(plain(" ".join(filled(row))[:300]).lstrip("# ") for row in series.metadata)


def sample_mass(series: Series) -> float | None:
    """The sample's mass in kg, if the file states it with a unit."""
    text = _text(series)
    for pattern in _MASSES:
        for found in re.finditer(pattern, text, re.M):
            number = float(found["number"].replace(",", "."))
            if number and (unit := found["before"] or found["after"]):
                return number * SAMPLE_MASS.unit(unit).scale
    return None


def exotherm(series: Series) -> str | None:
    """ "up" or "down", if the file says which way an exothermic peak points and does not contradict itself."""
    text = "\n".join([_text(series), *series.head.headings])
    are_up = {bool(found["up"]) == (found["kind"].lower() == "exo") for found in _DIRECTION.finditer(text)}
    are_up |= {True} if "^exo" in text.lower() else set()
    return ("up" if are_up.pop() else "down") if len(are_up) == 1 else None
