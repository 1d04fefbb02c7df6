"""Numbers in words and figures. Nothing short of certainty is ever shown as 1 or as 100 %."""

import math
import re
from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import TYPE_CHECKING, Protocol

from ignition.report.blocks import Block, Text

if TYPE_CHECKING:
    from ignition.common.numerics.arrays import Floats
    from ignition.common.units.conversion import Unit

NONE = "–"
FAR_TAIL = -9  # the log₁₀ of the smallest probability that is printed


class HasLogs(Protocol):
    """A probability with its log₁₀, and that of its complement."""

    @property
    def probability(self) -> float: ...
    @property
    def log10_probability(self) -> float: ...
    @property
    def log10_complement(self) -> float: ...


def number(value: float | None, digits: int = 4, missing: str = NONE) -> str:
    """A number to so many significant digits, or `missing` if there is none."""
    if value is None or not math.isfinite(value):
        return missing
    text = f"{value:.{digits}g}"
    if "e+" in text and abs(value) < 1e6:
        return f"{value:.0f}"
    return re.sub(r"e\+?(-?)0*(?=\d)", r"e\1", text)


def digits_for(values: Iterable[float | None], spread: float | None) -> int:
    """Enough digits to show a hundredth of `spread`, however far the values are from zero."""
    size = min((abs(value) for value in values if value), default=0)
    return min(max(4, 3 + math.ceil(math.log10(size / spread))), 15) if spread and size else 4


def _from_log(log10: float, upward: bool | None) -> str:
    exponent = math.floor(log10) - 2
    rounding = round if upward is None else math.ceil if upward else math.floor
    value = float(f"{rounding(round(10 ** (log10 - exponent), 6))}e{exponent}")
    return f"{value:#.3g}" if value >= 0.01 else f"{value:.2e}".replace("e-0", "e-")


def chance_from_logs(log10: float, log10_complement: float, upward: bool | None = None) -> str:
    """A probability in figures, from its log and that of its complement. A limit is rounded `upward`, or down."""
    if log10 < FAR_TAIL:
        return "under 1e-9"
    if log10_complement < FAR_TAIL:
        return "over 1 − 1e-9"
    if log10_complement < -2:
        return f"1 − {_from_log(log10_complement, None if upward is None else not upward)}"
    return _from_log(log10, upward)


def far_tail_note(logs: Iterable[float]) -> list[Block]:
    """A note if any of these log₁₀ probabilities is too small to be printed."""
    words = "A figure under 1e-9 comes from the model alone, and no test could check it. The JSON has it."
    return [Text(words, "note")] if any(log < FAR_TAIL for log in logs) else []


def chance(probability: HasLogs, upward: bool | None = None) -> str:
    """A probability in figures."""
    return chance_from_logs(probability.log10_probability, probability.log10_complement, upward)


def log10_of(p: float) -> float:
    """The log₁₀ of a probability, in which a zero may be an underflow."""
    return math.log10(p) if p > 0 else -math.inf


def chance_of(p: float | None, complement: float | None, missing: str = NONE, upward: bool | None = None) -> str:
    """A probability in figures, from plain floats."""
    if p is None or complement is None or math.isnan(p):
        return missing
    return chance_from_logs(log10_of(p), log10_of(complement), upward)


def one_in(probability: HasLogs) -> str:
    """A small probability as odds, to follow its figures."""
    p = probability.probability
    return f", about 1 in {float(f'{1 / p:.2g}'):,.0f}" if 10**FAR_TAIL < p < 0.2 else ""


def percent(p: float) -> str:
    """A probability that the user typed, in full."""
    return f"{(Decimal(repr(p)) * 100).normalize():{'f' if p > 1e-9 else 'g'}} %"


def share(value: float | None, error: float | None = None) -> str:
    """An observed share."""
    if value is None:
        return NONE
    text = "> 99.9" if value >= 0.9995 else f"{value * 100:.1f}"
    return f"{text} ± {error * 100:.1f} %" if error else f"{text} %"


def with_error(value: float | None, error: float | None, missing: str = NONE) -> str:
    """A value and its error, with the digits that the error leaves it."""
    if value is None or not math.isfinite(value) or not error or not math.isfinite(error):
        return number(value, missing=missing)
    digits = min(max(2, 2 + math.floor(math.log10(abs(value) or error)) - math.floor(math.log10(error))), 15)
    return f"{number(value, digits)} ± {number(error, 2)}"


def quantity(si: float, unit: "Unit", digits: int = 4) -> str:
    """A value in SI, shown in another unit."""
    return f"{number(float(unit.from_si(si)), digits)} {unit.name}".strip()


def bound(si: float, unit: "Unit", upward: bool, digits: int = 4) -> str:
    """A limit in SI, shown in another unit and rounded to its safe side."""
    return f"{number(rounded(float(unit.from_si(si)), digits, upward), digits)} {unit.name}".strip()


def kelvin(value: float) -> str:
    """A temperature in both K and °C."""
    return f"{value:.2f} K ({value - 273.15:.2f} °C)"


def duration(seconds: float) -> str:
    """A time in the unit that suits its length."""
    for name, length in (("years", 31_557_600), ("days", 86_400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{number(seconds / length, 3, 'over 1e300')} {name}"
    return f"{number(seconds, 3)} s"


def with_unit(name: str, unit: str | None) -> str:
    """A heading, with its unit in brackets if it has one."""
    return f"{name} ({unit})" if unit else name


def level_words(level: float, unit: str | None) -> str:
    """A level as the user would type it, with its unit."""
    return f"{number(level, 12)} {unit or ''}".strip()


def rounded(value: float, digits: int, upward: bool) -> float:
    """A value rounded up, or down, to so many significant digits."""
    return float(Context(digits, ROUND_CEILING if upward else ROUND_FLOOR).plus(Decimal(f"{value:.9g}")))


def outward(limit: float, levels: "Floats", upward: bool, within: float | None = None) -> float:
    """A limit with the digits that it deserves, rounded to its safe side, though never past `within`."""
    spread = float(levels.max() - levels.min())
    if not spread or limit in levels:
        return limit
    step = 10.0 ** math.floor(math.log10(min(spread / 10, abs(limit) / 20 or spread)))
    shown = float(f"{(math.ceil if upward else math.floor)(limit / step) * step:.12g}")
    return shown if within is None else min(shown, within) if upward else max(shown, within)


def share_down(value: float) -> str:
    """A confidence as a percentage, never rounded up."""
    if value < 0.01:
        return "under 1 %"
    return "over 99.9 %" if value > 0.999 else f"{math.floor(value * 1000 + 1e-9) / 10:g} %"


def share_words(p: float, complement: float, upward: bool | None = None) -> str:
    """A probability for a sentence: as a percentage where that is short, to its safe side if it is a limit."""
    rarer = min(p, complement)
    if rarer < 1e-7:
        return chance_of(p, complement, upward=upward)
    decimals = max(-math.floor(math.log10(rarer * 100)) + 1, 1)
    rounding = round if upward is None else math.ceil if upward else math.floor
    return f"{rounding(p * 100 * 10**decimals) / 10**decimals:.{decimals}f} %"


def celsius(value: float | None) -> str:
    """A temperature in °C, as transport rules give it."""
    return NONE if value is None or math.isnan(value) else f"{value - 273.15:.1f} °C"


def celsius_down(limit: float) -> str:
    """A lower limit on a temperature in °C, never rounded up."""
    return f"{math.floor(round((limit - 273.15) * 10, 6)) / 10:.1f} °C"


def small(value: float, digits: int = 2) -> str:
    """A p-value or a share in figures, unless it is too small for them to mean anything."""
    return "under 1e-9" if value < 10**FAR_TAIL else number(value, digits)


def p_words(p: float, digits: int = 2) -> str:
    """A p-value, for a sentence."""
    return f"p {small(p)}" if p < 10**FAR_TAIL else f"p = {small(p, digits)}"
