"""The LTNR misfire probability by three routes: the time of each, and its distance from a nine-digit value."""

import math
import timeit

from scipy import integrate

import ignition as ig
from ignition.physics.distributions.standard import from_moments

MISFIRE = 0.000191072933  # 1 − RL, by direct quadrature
THRESHOLD = ig.CriticalCurrent(ig.Igniter(ig.load_material("LTNR"), 3e-9, 120), 0.1, 0.01, 4, 0.2)
FIRING = from_moments("normal", 0.15, 0.01)


def triple_integrand(r, current, z):
    def normal(x, mean, sd):
        return math.exp(-(((x - mean) / sd) ** 2) / 2) / (sd * math.sqrt(2 * math.pi))

    c, power = 687 * 1500 * 8.31446261815324 / (5 * 1.88e5 * 3e-9 * 120), current * current * r
    log = math.log(power / (1.0897e6 * 10**15.4 * 3e-9 * 120 / 687))
    density = normal(c * power * log * log, 986543276.5773, 190348285.3822) * c * (log * log + 2 * log)
    return normal(z + current, 0.15, 0.01) * normal(r, 4, 0.2) * density * 2 * current * r


def by_tplquad():
    return integrate.tplquad(triple_integrand, 0, 0.3, 0, 0.3, 0, 8)[0]


def by_cubature():
    return ig.firing_reliability(THRESHOLD, FIRING).value


def reduced():
    return ig.UntruncatedDensity(THRESHOLD).mass * ig.stress_strength(FIRING, THRESHOLD, magnitude=True).probability


if __name__ == "__main__":
    yardstick = timeit.timeit(by_tplquad, number=1)
    for route in (by_cubature, reduced):
        seconds = min(timeit.repeat(route, number=1))
        print(
            f"{route.__name__}: 1/{yardstick / seconds:.0f} of tplquad's time; off by {abs(1 - route() - MISFIRE):.0e}"
        )
