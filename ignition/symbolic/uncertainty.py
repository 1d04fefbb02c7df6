"""From the errors of a material's constants to the chance of runaway: the propagated and the combined model."""

from functools import cache

from sympy import Dummy, Symbol, diff, erfc, expand_log, factor, log, pi, solve, sqrt, symbols

from ignition.symbolic.heating import delta_cr, mu_a, sigma_a, sigma_T
from ignition.symbolic.premises import DELTA, A, E, Q, T, k, normal_density, rho
from ignition.symbolic.steps import Derivation, Expression, prove

sigma_E, sigma_lnA = symbols("sigma_E sigma_lnA", positive=True)
c_k, c_rho, c_Q = symbols("c_k c_rho c_Q", nonnegative=True)
r = Symbol("r", real=True)


def _scattered_ambient() -> Expression:
    """The density at T of the normal ambient less a normal scatter u.

    Their joint density is a bell in u, so its integral over u is its height times √(2π / curvature).
    """
    u = Dummy(real=True)
    log_joint = expand_log(log(normal_density(T + u, mu_a, sigma_a) * normal_density(u, 0, sigma_T)), force=True)
    curvature = -diff(log_joint, u, 2)
    prove(not curvature.has(u), "the joint density is a bell in the scatter")
    (peak,) = solve(diff(log_joint, u), u)
    log_integral = log_joint.subs(u, peak) + log(2 * pi / factor(curvature)) / 2
    density = normal_density(T, mu_a, sqrt(sigma_a**2 + sigma_T**2))
    prove(factor(expand_log(log_integral - log(density), force=True)) == 0, "the two variances add")
    return density


@cache
def propagated() -> Derivation:
    """Derive the chance of runaway from uncertain constants, for a surface at the ambient.

    sigma_E and sigma_lnA are the standard deviations of E and ln A, and r is their correlation. c_k, c_rho and c_Q
    are those of the logs of k, ρ and Q. All are taken as known: Student's t, for errors from a few runs, is left out.

    The combined model adds a normal scatter of sigma_T to the critical temperature. Its ambient is normal, with the
    mean mu_a and the standard deviation sigma_a, which is zero for a constant ambient.

    Returns
    -------
    Derivation
        The steps by name: log_delta, energy_slope, variance and probability; then, for the combined model,
        scattered_ambient and combined_integrand.

    Examples
    --------
    >>> from ignition import symbolic
    >>> round(float(symbolic.propagated()["energy_slope"].evaluate(E=1e5, T=400)), 6)  # 1/E − 1/RT
    -0.000291
    """
    steps = Derivation()
    add = steps.add
    log_delta = add("log_delta", r"\ln \delta", expand_log(log(DELTA)), "The log of Frank-Kamenetskii's parameter.")
    reason = "ln δ is linear in the logs of A, k, ρ and Q, and nearly so in E."
    by_energy = add("energy_slope", r"\frac{\partial \ln \delta}{\partial E}", diff(log_delta, E), reason)
    by_log = {one: one * diff(log_delta, one) for one in (A, k, rho, Q)}
    from_energy, from_factor = by_energy * sigma_E, by_log[A] * sigma_lnA
    kinetic = from_energy**2 + 2 * r * from_energy * from_factor + from_factor**2
    others = sum((by_log[one] * sd) ** 2 for one, sd in ((k, c_k), (rho, c_rho), (Q, c_Q)))
    reason = "Each error times its slope, squared, and a cross term. With r near 1, those of E and A nearly cancel."
    variance = add("variance", "s^2(T)", kinetic + others, reason)
    tail = erfc((log(delta_cr) - log_delta) / sqrt(2 * variance)) / 2
    add("probability", r"P(\text{runaway} \mid T)", tail, "To first order ln δ is normal: the propagated model.")
    reason = "To raise the critical temperature by a scatter is to lower the ambient by it. So the two variances add."
    ambient = add("scattered_ambient", "f_s(T)", _scattered_ambient(), reason)
    reason = "Its integral over T is the probability of runaway under both doubts: the combined model."
    add("combined_integrand", r"f_s(T) P(\text{runaway} \mid T)", ambient * tail, reason)
    return steps
