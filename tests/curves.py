"""Simulated DSC curves of invented reactions, and an SADT of each from SciPy's own integrator."""

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

R = 8.31446261815324
HEAT = 5e5  # J/kg


def first_order(shares, kelvins):
    return 1.19e9 * np.exp(-93_600 / (R * kelvins)) * (1 - shares)


def autocatalytic(shares, kelvins):
    return 4.84e9 * np.exp(-90_000 / (R * kelvins)) * (1 - shares) * (0.03 + shares)


def two_step(shares, kelvins):
    first, second = shares
    ahead = [
        2e8 * np.exp(-85_000 / (R * kelvins)) * (1 - first),
        3e10 * np.exp(-115_000 / (R * kelvins)) * (first - second),
    ]
    return np.array(ahead)


REACTIONS = {
    "first order": (first_order, [1.0]),
    "autocatalytic": (autocatalytic, [1.0]),
    "two-step": (two_step, [0.4, 0.6]),
}


def curve(reaction, rate, *, noise=0.002, seed=0, points=2000, start=20, end=280):
    """Minutes, °C, the heat flow in W/g on a sloping baseline, and the share reacted, at `rate` K/min."""
    speeds, weights = REACTIONS[reaction]
    seconds = np.linspace(0, (end - start) / rate * 60, points)
    kelvins = 273.15 + start + rate * seconds / 60
    shares = solve_ivp(
        lambda t, y: speeds(y, kelvins[0] + rate * t / 60),
        seconds[[0, -1]],
        np.zeros(len(weights)),
        "LSODA",
        seconds,
        rtol=1e-9,
        atol=1e-13,
    ).y
    flow = weights @ speeds(shares, kelvins) * HEAT / 1e3
    drift = flow.max() * (0.1 - 0.2 * seconds / seconds[-1])
    scatter = noise * flow.max() * np.random.default_rng([seed, round(rate * 100)]).standard_normal(points)
    return seconds / 60, kelvins - 273.15, flow + drift + scatter, weights @ shares


def write_curves(folder, reaction="first order", rates=(0.5, 1, 2, 5), **settings):
    paths = [folder / f"simulated-{rate}.csv" for rate in rates]
    for path, rate in zip(paths, rates, strict=True):
        head = "# Simulated\n# Exotherm: up\nTime (min),Temperature (°C),Heat flow (W/g)"
        table = np.transpose(curve(reaction, rate, **settings)[:3])
        np.savetxt(path, table, "%.7g", ",", header=head, comments="", encoding="utf-8")
    return paths


def frames(signal=lambda flow, share: flow, heading="Heat flow (W/g)"):
    """First-order curves, with a signal made from each one's heat flow and share reacted."""
    made = (curve("first order", rate, points=600) for rate in (0.5, 1, 2, 5))
    return [
        pd.DataFrame({"Time (min)": minutes, "Temperature (°C)": celsius, heading: signal(flow, share)})
        for minutes, celsius, flow, share in made
    ]


def stirred_sphere_sadt(reaction):
    """Of a radius of 0.25 m, with ρ = 1000, c = 2000 and h = 5."""
    speeds, weights = REACTIONS[reaction]

    def overheat(ambient):
        def slopes(_, y):
            rates = speeds(y[1:], min(y[0], ambient + 20))
            return [weights @ rates * HEAT / 2000 - 5 * 3 / 0.25 / 2e6 * (y[0] - ambient), *rates]

        times = np.linspace(0, 12 * 86_400, 20_000)
        centre = solve_ivp(
            slopes, times[[0, -1]], [293.15] + [0] * len(weights), "LSODA", times, rtol=1e-8, atol=1e-11
        ).y[0]
        begun = times[np.argmax(centre >= ambient - 2)]
        return centre[times <= begun + 7 * 86_400].max() - ambient - 6

    return brentq(overheat, 297, 335, xtol=1e-3)
