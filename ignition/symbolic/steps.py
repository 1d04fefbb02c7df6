"""A derivation: named steps that print as LaTeX and can be evaluated."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeAlias

import mpmath
import numpy as np
import sympy

from ignition.common.errors import ConvergenceError, InputError, NoCriticalityError, check_choice
from ignition.common.numerics.arrays import Floats, floats, whole
from ignition.physics.arrhenius import lambert_excess
from ignition.physics.kinetics import GAS_CONSTANT

Expression: TypeAlias = Any  # of SymPy, which has no type hints

_NO_SOLUTION = "W₋₁ has no real value for these inputs, so there is no such temperature or power."


def prove(holds: Any, claim: str) -> None:
    """Stop a derivation unless SymPy has shown that a claim holds."""
    if not holds:
        raise ConvergenceError(f"SymPy could not prove that {claim}, so the derivation stops there.")


def _numpy_lambert(x: Floats, branch: int) -> Floats:
    """W₋₁, the only `branch` that the steps use. SciPy's is inexact beside the branch point."""
    if np.any((excess := -1 - np.log(-x)) < 0):
        raise NoCriticalityError(_NO_SOLUTION)
    return -1 - lambert_excess(excess)


@cache
def _compiled(expression: Expression, exact: bool) -> tuple[list[str], Any]:
    """The names of an expression's symbols, and a function of them: for mpmath if `exact`, or else for NumPy."""
    symbols = sorted(expression.free_symbols, key=str)
    if not exact:
        expression = expression.replace(sympy.LambertW, sympy.Function("lambert"))
    modules = "mpmath" if exact else [{"lambert": _numpy_lambert}, "scipy", "numpy"]
    return list(map(str, symbols)), sympy.lambdify(symbols, expression, modules, dummify=True)


@dataclass(frozen=True)
class Step:
    """`left` (LaTeX) equals the SymPy `expression`, for the `reason` given."""

    name: str
    reason: str
    left: str
    expression: Expression

    @property
    def latex(self) -> str:
        """The whole equation, in LaTeX."""
        unambiguous = self.expression.replace(sympy.log, sympy.Function("ln"))  # ln²(x), and not ln(x)²
        return f"{self.left} = {sympy.latex(unambiguous)}"

    def evaluate(self, *, digits: int | None = None, **values: Any) -> Any:
        """Evaluate the step's expression, with NumPy over arrays or with mpmath to many digits.

        Parameters
        ----------
        digits : int, optional
            The number of digits, for mpmath. By default NumPy is used.
        **values : array_like
            The value of each symbol, by its name and in SI. The gas constant R is known.

        Returns
        -------
        ndarray or mpmath.mpf
            The value, in SI.

        Examples
        --------
        >>> from ignition import symbolic
        >>> float(symbolic.kissinger()["slope"].evaluate(E=1e5))
        -100000.0
        """
        names, function = _compiled(self.expression, digits is not None)
        values = {"R": GAS_CONSTANT} | values
        if missing := [name for name in names if name not in values]:
            raise InputError(f"The step {self.name} needs {', '.join(missing)}. Give each by name, in SI.")
        if digits is None:
            return function(*(floats(values[name]) for name in names))
        if arrays := [name for name in names if np.ndim(values[name])]:
            raise InputError(f"With digits, {arrays[0]} must be one number. Leave digits out to evaluate an array.")
        with mpmath.workdps(whole("digits", digits, 1, 100_000) + 10):
            result = function(*(mpmath.mpf(np.asarray(values[name]).item()) for name in names))
            if mpmath.im(result):
                raise NoCriticalityError(_NO_SOLUTION)
            return mpmath.re(result)

    def _repr_markdown_(self) -> str:
        return f"**{self.name}**: {self.reason}\n\n$${self.latex}$$"


class Derivation(Mapping[str, Step]):
    """Steps by name, in order."""

    def __init__(self) -> None:
        self._steps: dict[str, Step] = {}

    def add(self, name: str, left: str, expression: Expression, reason: str) -> Expression:
        """Append a step, and return its expression."""
        self._steps[name] = Step(name, reason, left, expression)
        return expression

    def __getitem__(self, name: str) -> Step:
        return self._steps[check_choice("step", name, self._steps)]

    def __contains__(self, name: object) -> bool:
        return name in self._steps

    def __iter__(self) -> Iterator[str]:
        return iter(self._steps)

    def __len__(self) -> int:
        return len(self._steps)

    def __repr__(self) -> str:
        return f"<Derivation: {', '.join(self)}>"

    def _repr_markdown_(self) -> str:
        return "\n\n".join(step._repr_markdown_() for step in self.values())
