"""Simulated ramps, holds and adiabatic runs of invented reactions, by SciPy's own integrator."""

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

R = 8.31446261815324
HEAT, SPECIFIC_HEAT = 5e5, 2000  # J/kg and J/(kg K)


def _k(factor, energy, kelvins):
    return factor * np.exp(-energy / (R * kelvins))


def _autocatalytic(start):
    return lambda a, t: _k(4.84e9, 90_000, t) * (1 - a) * (start + a)


def _in_turn(a, t):
    return np.array([_k(2e8, 85_000, t) * (1 - a[0]), _k(3e10, 115_000, t) * (a[0] - a[1])])


def _in_parallel(a, t):
    return np.array([_k(2e6, 70_000, t) * (1 - a[0]), _k(1e12, 120_000, t) * (1 - a[1])])


REACTIONS = {  # the speed of each step, and its share of the heat
    "first order": (lambda a, t: _k(1.19e9, 93_600, t) * (1 - a), [1.0]),
    "second order": (lambda a, t: _k(3e10, 100_000, t) * (1 - a) ** 2, [1.0]),
    "autocatalytic": (_autocatalytic(0.03), [1.0]),
    "strongly autocatalytic": (_autocatalytic(0.001), [1.0]),
    "two-rate": (lambda a, t: (1 - a) * (_k(29_566, 70_000, t) + _k(1e13, 120_000, t) * a), [1.0]),
    "two steps in turn": (_in_turn, [0.4, 0.6]),
    "two steps in parallel": (_in_parallel, [0.15, 0.85]),
}


def _followed(reaction, seconds, kelvins, offset):
    """The share reacted, and the heat flow in W/g, of a sample that is `offset` K warmer than is recorded."""
    speeds, weights = REACTIONS[reaction]

    def slopes(time, shares):
        return speeds(shares, np.interp(time, seconds, kelvins) + offset)

    start = np.zeros(len(weights))
    longest = seconds[-1] / 100
    shares = solve_ivp(slopes, seconds[[0, -1]], start, "LSODA", seconds, rtol=1e-8, atol=1e-12, max_step=longest).y
    return weights @ shares, weights @ speeds(shares, kelvins + offset) * HEAT / 1e3


def _frame(seconds, kelvins, heading, signal):
    return pd.DataFrame({"Time (s)": seconds, "Temperature (°C)": kelvins - 273.15, heading: signal})


def ramp(reaction, rate, rng, *, noise=0.002, untidy=False, points=1500, offset=0.0):
    """From 30 to 290 °C at `rate` K/min, on a sloping baseline. An untidy run is off by 0.3 K, and by 3 % in mass."""
    kelvins = np.linspace(303.15, 563.15, points)
    seconds = (kelvins - kelvins[0]) / rate * 60
    offset += untidy * rng.normal(0, 0.3)
    flow = _followed(reaction, seconds, kelvins, offset)[1] * (1 + untidy * rng.normal(0, 0.03))
    baseline = rng.normal(0, 0.05) + rng.normal(0, 0.05) * seconds / seconds[-1]
    signal = flow + flow.max() * (baseline + noise * rng.standard_normal(points))
    return _frame(seconds, kelvins, "Heat flow (W/g) exo up", signal)


def hold(reaction, celsius, hours, rng, *, unit="W/g", offset=0.0):
    """Warmed in a hundredth of the time. A heat flow begins with a spike, which dies away."""
    seconds = np.linspace(0, hours * 3600, 3000)
    kelvins = np.interp(seconds, [0, seconds[30]], [293.15, celsius + 273.15])
    share, flow = _followed(reaction, seconds, kelvins, offset)
    if unit == "mg":
        return _frame(seconds, kelvins, "Mass (mg)", 10 - 6 * share + 2e-4 * rng.standard_normal(len(share)))
    settling = -5 * np.exp(-np.maximum(seconds - seconds[30], 0) / seconds[6])
    signal = flow + flow.max() * (settling + 0.002 * rng.standard_normal(len(flow)))
    return _frame(seconds, kelvins, f"Heat flow ({unit}) exo up", signal * {"W/g": 1, "µW/g": 1e6}[unit])


def adiabatic(reaction, phi, start=40.0):
    """Steps of 5 K at 2 K/min, each with a wait of half an hour, until the sample heats itself at 0.02 K/min."""
    speeds, weights = REACTIONS[reaction]
    rise = HEAT / (phi * SPECIFIC_HEAT)
    times, states = np.zeros(1), np.array([[start + 273.15], *[[0.0]] * len(weights)])

    def slopes(_, state, heater):
        rates = speeds(state[1:], state[0])
        return [heater + rise * (weights @ rates), *rates]

    def go_on(seconds, heater):
        own = times[-1] + np.arange(2, seconds + 1, 2.0)
        span = (times[-1], own[-1])
        more = solve_ivp(slopes, span, states[:, -1], "LSODA", own, args=(heater,), rtol=1e-9, atol=1e-12, max_step=60)
        return np.append(times, own), np.hstack([states, more.y])

    while slopes(0, states[:, -1], 0)[0] < 0.02 / 60:
        times, states = go_on(150, 2 / 60)
        times, states = go_on(1800, 0)
    times, states = go_on(40_000, 0)
    return pd.DataFrame({"Time (min)": times / 60, "Temperature (°C)": states[0].round(3) - 273.15})


def drum(record):
    """A stirred drum of a record's material, 0.4 m across and 0.6 m high."""
    known = {"density": "1000 kg/m^3", "specific_heat": "2000 J/(kg K)", "conductivity": "0.2 W/(m K)"}
    body = {"shape": "finite-cylinder", "diameter": "0.4 m", "height": "0.6 m", "heat_transfer": "5 W/(m^2 K)"}
    return {"kind": "thermal", "material": {"base": str(record), **known}, "body": {**body, "stirred": True}}


def drum_sadt(reaction):
    """That drum's true SADT, in K."""
    speeds, weights = REACTIONS[reaction]
    cooling = 5 * (2 / 0.2 + 2 / 0.6) / (1000 * SPECIFIC_HEAT)

    def overheat(ambient):
        def slopes(_, state):
            rates = speeds(state[1:], min(state[0], ambient + 20))
            return [weights @ rates * HEAT / SPECIFIC_HEAT - cooling * (state[0] - ambient), *rates]

        times, start = np.linspace(0, 10 * 86_400, 5000), [min(293.15, ambient - 2)] + [0] * len(weights)
        centre = solve_ivp(slopes, times[[0, -1]], start, "LSODA", times, rtol=1e-8, atol=1e-11).y[0]
        begun = times[np.argmax(centre >= ambient - 2)]
        return centre[times <= begun + 7 * 86_400].max() - ambient - 6

    return brentq(overheat, 290, 350, xtol=1e-3)
