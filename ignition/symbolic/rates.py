"""From a rate law to the activation energy that heating curves show."""

from functools import cache

from sympy import Symbol, collect, diff, exp, expand, expand_log, factor, factor_terms, log, solve

from ignition.symbolic.premises import AUTOCATALYTIC_TERM, FIRST_ORDER_RATE, STARTING_TERM, TWO_RATE, R, T, alpha, m
from ignition.symbolic.steps import Derivation, Expression, prove

beta = Symbol("beta", positive=True)


def _arrhenius_slope(logarithm: Expression) -> Expression:
    """The slope against 1/RT, by the chain rule."""
    return diff(logarithm, T) / diff(1 / (R * T), T)


def _add_kissingers_line(steps: Derivation) -> None:
    add = steps.add
    rate = add("rate", r"\dot\alpha", FIRST_ORDER_RATE, "A first-order reaction, by definition.")
    reason = "By the chain rule, as T rises at β and α at its own rate."
    quickening = add("quickening", r"\ddot\alpha", factor(diff(rate, T) * beta + diff(rate, alpha) * rate), reason)
    (at_the_peak,) = solve(quickening, beta)
    add("heating_rate", r"\beta", at_the_peak, "At the peak the rate no longer quickens. α drops out.")
    reason = "Kissinger's relation, in which T is the temperature of the peak."
    line = add("line", r"\ln(\beta / T^2)", expand_log(log(at_the_peak / T**2)), reason)
    slope = _arrhenius_slope(line)
    prove(not slope.has(T), "the relation is a straight line in 1/RT")
    add("slope", r"\frac{d \ln(\beta / T^2)}{d (1/RT)}", slope, "So peaks at several heating rates give E.")


def _add_the_two_rate_law(steps: Derivation) -> None:
    add = steps.add
    rate = add("two_rate", r"\dot\alpha", TWO_RATE, "A slow reaction starts an autocatalytic one, by definition.")
    energy = factor_terms(-_arrhenius_slope(log(rate)))
    reason = "The slope at a fixed α. It is the mean of E and E₂, each weighted by its own term of the rate."
    add("apparent_energy", r"-\frac{\partial \ln \dot\alpha}{\partial (1/RT)}", energy, reason)
    (log_share,) = solve(expand_log(log(AUTOCATALYTIC_TERM / STARTING_TERM)), log(alpha))
    reason = "The two terms are equal at this α. Below it the starting reaction leads; if it is over 1, throughout."
    add("crossover", r"\alpha_\times", exp(collect(expand(log_share * m), 1 / (R * T)) / m), reason)


@cache
def kissinger() -> Derivation:
    """Derive Kissinger's line, and what becomes of its one activation energy under the two-rate law.

    The line is for a first-order reaction that is heated at beta K/s. alpha is the share reacted. The two-rate law
    has the orders n and m, and a second, autocatalytic reaction with the constants E_2 and A_2.

    Returns
    -------
    Derivation
        The steps by name: rate, quickening, heating_rate, line and slope; then two_rate, apparent_energy and crossover.

    Examples
    --------
    >>> from ignition import symbolic
    >>> symbolic.kissinger()["slope"].expression
    -E
    """
    steps = Derivation()
    _add_kissingers_line(steps)
    _add_the_two_rate_law(steps)
    return steps
