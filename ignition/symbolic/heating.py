"""From δ to the safety degree."""

from functools import cache

from sympy import Dummy, LambertW, diff, erfc, exp, factor, integrate, oo, simplify, solve, symbols

from ignition.symbolic.premises import DELTA, E, R, T, delta, normal_density
from ignition.symbolic.steps import Derivation, Expression, prove

delta_cr, sigma_delta, mu_T, sigma_T, mu_a, sigma_a, x, y = symbols(
    "delta_cr sigma_delta mu_T sigma_T mu_a sigma_a x y", positive=True
)


def _temperature() -> Expression:
    """Solve δ(T) = δ for T.

    With T = −E/2Rw the unknown appears only in the product w eʷ, whose inverse is Lambert's W. SymPy solves for the
    product, but cannot pick W's branch. So the branch −1 is stated, and proved to be the one on which δ rises.
    """
    w = Dummy("w", negative=True)
    product = Dummy("u", negative=True)
    excess = Dummy("v", positive=True)
    in_w = -E / (2 * R * w)
    (argument,) = solve(DELTA.subs(T, in_w).subs(exp(w), product / w) - delta, product)
    prove(simplify(DELTA.subs(T, in_w).subs(exp(w), argument / w) - delta) == 0, "T(δ) solves δ(T) = δ")
    prove(factor(diff(DELTA, T).subs(T, in_w.subs(w, -1 - excess))).is_positive, "δ rises with T on the branch w < −1")
    return in_w.subs(w, LambertW(argument, -1))


def _mass_above_zero(mean: Expression, sd: Expression) -> Expression:
    """The share of a normal quantity that lies above zero."""
    value = Dummy(real=True)
    return simplify(integrate(normal_density(value, mean, sd), (value, 0, oo)).rewrite(erfc))


@cache
def thermal() -> Derivation:
    """Derive the distribution of the critical temperature.

    The ambient is normal, with the mean mu_a and the standard deviation sigma_a.

    Returns
    -------
    Derivation
        The steps by name: delta, temperature, delta_slope, temperature_slope, sigma_delta, density, mass,
        proper_density and sd_integrand.

    Examples
    --------
    >>> from ignition import symbolic
    >>> hmx = dict(Q=9.5e6, E=3.054e5, rho=1790, A=8.94e26, k=0.345)
    >>> round(float(symbolic.thermal()["delta"].evaluate(a=1, T=438.193, **hmx)), 2)
    3.32
    """
    steps = Derivation()
    add = steps.add
    add("delta", r"\delta(T)", DELTA, "Frank-Kamenetskii's parameter, by definition.")
    reason = "Solved for T, on the branch where δ rises, and proved by substitution."
    temperature = add("temperature", r"T(\delta)", _temperature(), reason)
    slope = add("delta_slope", r"\delta'(T)", factor(diff(DELTA, T)), "Differentiated.")
    add(
        "temperature_slope",
        r"\frac{dT}{d\delta}",
        factor(diff(temperature, delta)),
        "T(δ), differentiated. It is above zero, since W₋₁ < −1.",
    )
    reason = "To first order it is δ'(μ_T) σ_T, where δ(μ_T) is δ_cr."
    add("sigma_delta", r"\sigma_\delta", factor(slope / DELTA).subs(T, mu_T) * delta_cr * sigma_T, reason)
    reason = "A normal δ, by a change of variable. This is the published density."
    density = add("density", "f(T)", normal_density(DELTA, delta_cr, sigma_delta) * slope, reason)
    reason = "Only δ > 0 maps to a temperature, so this is all that the density integrates to."
    mass = add("mass", "M", _mass_above_zero(delta_cr, sigma_delta), reason)
    add("proper_density", "f(T) / M", density / mass, "Divided by M, so that it integrates to 1: the fk-normal model.")
    reason = "The safety degree is its integral over the critical temperature x > 0 and the margin y > 0."
    add("sd_integrand", "f(x) f_a(x - y)", density.subs(T, x) * normal_density(x - y, mu_a, sigma_a), reason)
    return steps
