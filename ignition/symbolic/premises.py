"""The four formulas that are typed in. Everything else follows from them."""

from typing import Any

from sympy import exp, log, pi, sqrt, symbols

a, Q, E, rho, A, k, R, T, delta = symbols("a Q E rho A k R T delta", positive=True)
P, m, c_w, c_e = symbols("P m c_w c_e", positive=True)
alpha = symbols("alpha", positive=True)

DELTA = a**2 * Q * E * rho * A * exp(-E / (R * T)) / (k * R * T**2)
FIRST_ORDER_RATE = A * exp(-E / (R * T)) * (1 - alpha)
IGNITION_TEMPERATURE = -E / (R * log(P * c_e / (Q * A * m * c_w)))


def normal_density(x: Any, mean: Any, sd: Any) -> Any:
    """The normal density, as a SymPy expression."""
    return exp(-((x - mean) ** 2) / (2 * sd**2)) / (sqrt(2 * pi) * sd)
