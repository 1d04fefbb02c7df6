"""From measurements to a probability: Kissinger's relation, and the spread that errors give δ."""

from functools import cache

from sympy import Dummy, Matrix, Symbol, diff, erfc, expand_log, factor, log, simplify, solve, sqrt, symbols

from ignition.symbolic.premises import DELTA, FIRST_ORDER_RATE, A, E, Q, R, T, alpha, k, rho
from ignition.symbolic.steps import Derivation, prove

beta, delta_cr, sigma_E, sigma_lnA = symbols("beta delta_cr sigma_E sigma_lnA", positive=True)
c_k, c_rho, c_Q = symbols("c_k c_rho c_Q", nonnegative=True)
r = Symbol("r", real=True)


@cache
def kissinger() -> Derivation:
    """Derive Kissinger's line, for a first-order reaction heated at beta K/s.

    Returns
    -------
    Derivation
        The steps by name: rate, quickening, heating_rate, line and slope.

    Examples
    --------
    >>> from ignition import symbolic
    >>> symbolic.kissinger()["slope"].expression
    -E
    """
    steps = Derivation()
    add = steps.add
    rate = add("rate", r"\dot\alpha", FIRST_ORDER_RATE, "A first-order reaction, by definition.")
    reason = "By the chain rule, as T rises at β and α at its own rate."
    quickening = add("quickening", r"\ddot\alpha", factor(diff(rate, T) * beta + diff(rate, alpha) * rate), reason)
    (at_the_peak,) = solve(quickening, beta)
    add("heating_rate", r"\beta", at_the_peak, "At the peak the rate no longer quickens. α drops out.")
    reason = "Kissinger's relation, in which T is the temperature of the peak."
    line = add("line", r"\ln(\beta / T^2)", expand_log(log(at_the_peak / T**2)), reason)
    x = Dummy(positive=True)
    slope = diff(line.subs(T, 1 / (R * x)), x)
    prove(not slope.has(x), "the relation is a straight line in 1/RT")
    add("slope", r"\frac{d \ln(\beta / T^2)}{d (1/RT)}", slope, "So peaks at several heating rates give E.")
    return steps


@cache
def propagated() -> Derivation:
    """Derive the chance of runaway from uncertain constants, for a surface at the ambient.

    sigma_E and sigma_lnA have the correlation r. c_k, c_rho and c_Q are the sds of the logs of k, ρ and Q.

    Returns
    -------
    Derivation
        The steps by name: log_delta, energy_slope, variance and probability.

    Examples
    --------
    >>> from ignition import symbolic
    >>> round(float(symbolic.propagated()["energy_slope"].evaluate(E=1e5, T=400)), 6)  # 1/E − 1/RT
    -0.000291
    """
    steps = Derivation()
    add = steps.add
    log_delta = add("log_delta", r"\ln \delta", expand_log(log(DELTA)), "The log of Frank-Kamenetskii's parameter.")
    reason = "It is linear in the logs of A, k, ρ and Q, and nearly so in E."
    by_energy = add("energy_slope", r"\frac{\partial \ln \delta}{\partial E}", diff(log_delta, E), reason)
    by_log = {one: simplify(one * diff(log_delta, one)) for one in (A, k, rho, Q)}
    gradient = Matrix([by_energy, by_log[A]])
    shared = r * sigma_E * sigma_lnA
    (kinetic,) = gradient.T * Matrix([[sigma_E**2, shared], [shared, sigma_lnA**2]]) * gradient
    others = sum((by_log[one] * sd) ** 2 for one, sd in ((k, c_k), (rho, c_rho), (Q, c_Q)))
    reason = "The gradient times the covariance times the gradient. With r near 1, the errors of E and A nearly cancel."
    variance = add("variance", "s^2(T)", kinetic + others, reason)
    tail = erfc((log(delta_cr) - log_delta) / sqrt(2 * variance)) / 2
    add("probability", r"P(\text{runaway} \mid T)", tail, "To first order ln δ is normal: the propagated model.")
    return steps
