"""The formulas that are typed in, and their symbols. Everything else follows from them."""

from sympy import exp, log, pi, sqrt, symbols

from ignition.symbolic.steps import Expression

a, Q, E, rho, A, k, R, T, delta = symbols("a Q E rho A k R T delta", positive=True)
DELTA = a**2 * Q * E * rho * A * exp(-E / (R * T)) / (k * R * T**2)

P, wire_mass, c_w, c_e = symbols("P m c_w c_e", positive=True)
IGNITION_TEMPERATURE = -E / (R * log(P * c_e / (Q * A * wire_mass * c_w)))

alpha, A_2, E_2, n, m = symbols("alpha A_2 E_2 n m", positive=True)
FIRST_ORDER_RATE = A * exp(-E / (R * T)) * (1 - alpha)
STARTING_TERM = A * exp(-E / (R * T))
AUTOCATALYTIC_TERM = A_2 * exp(-E_2 / (R * T)) * alpha**m
TWO_RATE = (1 - alpha) ** n * (STARTING_TERM + AUTOCATALYTIC_TERM)


def normal_density(x: Expression, mean: Expression, sd: Expression) -> Expression:
    """The normal density, as a SymPy expression."""
    return exp(-((x - mean) ** 2) / (2 * sd**2)) / (sqrt(2 * pi) * sd)
