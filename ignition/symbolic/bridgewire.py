"""From the ignition temperature to the firing reliability."""

from functools import cache

from sympy import Dummy, diff, factor, log, simplify, solve, sqrt, symbols

from ignition.symbolic.heating import thermal
from ignition.symbolic.premises import DELTA, IGNITION_TEMPERATURE, P, T, a, delta, normal_density
from ignition.symbolic.steps import Derivation, Expression, prove

g, I, r, z = symbols("g I r z", positive=True)  # noqa: E741 - the current's usual symbol
mu_g, sigma_g, mu_P, sigma_P, mu_I, sigma_I, mu_R, sigma_R, mu_f, sigma_f = symbols(
    "mu_g sigma_g mu_P sigma_P mu_I sigma_I mu_R sigma_R mu_f sigma_f", positive=True
)


def _factor_around_the_log(expression: Expression) -> Expression:
    """Factor an expression that holds one logarithm, which `factor` alone would split into a sum."""
    (logarithm,) = expression.atoms(log)
    held = Dummy()
    return factor(expression.subs(logarithm, held)).subs(held, logarithm)


@cache
def current() -> Derivation:
    """Derive the distribution of a bridgewire's critical current.

    The firing current is normal, with the mean mu_f and the standard deviation sigma_f.

    Returns
    -------
    Derivation
        The steps by name: ignition_temperature, ignition_power, g, g_slope, power, sigma_power, sigma_g, power_density,
        current_integrand and rl_integrand.

    Examples
    --------
    >>> from ignition import symbolic
    >>> step = symbolic.current()["sigma_power"]
    >>> round(float(step.evaluate(mu_I=0.1, sigma_I=0.01, mu_R=4, sigma_R=0)), 4)  # 2 × 0.1 × 4 × 0.01
    0.008
    """
    steps = Derivation()
    add = steps.add
    add("ignition_temperature", r"T_{fire}", IGNITION_TEMPERATURE, "The charge heats itself as fast as the wire heats.")
    (power,) = solve(IGNITION_TEMPERATURE - T, P)
    add("ignition_power", "P(T)", power, "Solved for P.")
    of_power = add("g", "g(P)", (DELTA / a**2).subs(T, IGNITION_TEMPERATURE), "δ/a² at the ignition temperature.")
    slope = add("g_slope", "g'(P)", _factor_around_the_log(diff(of_power, P)), "Differentiated.")
    prove(simplify(of_power.subs(P, power) - DELTA / a**2) == 0, "g(P(T)) is δ(T)/a²")
    inverse = power.subs(T, thermal()["temperature"].expression.subs(delta, g * a**2))
    add("power", "P(g)", inverse, "g(P(T)) is δ(T)/a², by substitution. So its inverse is P(T(δ)) at δ = g a².")
    heating = I**2 * r
    variance = (diff(heating, I) * sigma_I) ** 2 + (diff(heating, r) * sigma_R) ** 2
    spread = sqrt(factor(variance.subs({I: mu_I, r: mu_R})))
    add("sigma_power", r"\sigma_P", spread, "P = I²r to first order, for an independent current and resistance.")
    add("sigma_g", r"\sigma_g", slope.subs(P, mu_P) * sigma_P, "To first order, about μ_P = μ_I² μ_R.")
    reason = "A normal g, by a change of variable. This is the published density."
    density = add("power_density", "f_P(P)", normal_density(of_power, mu_g, sigma_g) * slope, reason)
    joint = normal_density(r, mu_R, sigma_R) * density.subs(P, heating) * diff(heating, I)
    add("current_integrand", "f(I, r)", joint, "Its integral over the resistance r is the critical current's density.")
    reason = "The reliability is its integral over r, the critical current I and the margin z, all above zero."
    add("rl_integrand", "f_f(z + I) f(I, r)", normal_density(z + I, mu_f, sigma_f) * joint, reason)
    return steps
