"""Write the demo's simulated tables into ignition/examples. Each says in its first line how it was made.

The curves are those of the invented material in drum.toml, so a fit of them can be checked against that case.
"""

from pathlib import Path

import numpy as np
from scipy import stats
from scipy.integrate import solve_ivp

import ignition as ig

EXAMPLES = Path(__file__).parents[2] / "ignition" / "examples"
GAS_CONSTANT = 8.31446261815324
ENERGY, FREQUENCY, HEAT = 93_600, 1.19e9, 500  # J/mol, 1/s and J/g
RNG = np.random.default_rng(0)


def write(name, notes, heading, rows):
    lines = [*(f"# {note}" for note in notes), heading, *rows]
    (EXAMPLES / name).write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def rate(kelvins):
    return FREQUENCY * np.exp(-ENERGY / (GAS_CONSTANT * kelvins))


def curve(name, minutes, celsius, drift):
    def slope(second, left):
        return -rate(np.interp(second / 60, minutes, celsius) + 273.15) * left

    left = solve_ivp(slope, minutes[[0, -1]] * 60, [1.0], "LSODA", minutes * 60, rtol=1e-9, atol=1e-13).y[0]
    flow = HEAT * rate(celsius + 273.15) * left
    flow += flow.max() * (drift * np.linspace(1, -1, len(flow)) + 0.002 * RNG.standard_normal(len(flow)))
    notes = ["Simulated: an invented first-order reaction with noise", "Exotherm: up"]
    rows = [f"{t:.2f},{x:.2f},{y:.5f}" for t, x, y in zip(minutes, celsius, flow, strict=True)]
    write(name, notes, "Time (min),Temperature (°C),Heat flow (W/g)", rows)


def curves():
    celsius = np.linspace(20, 240, 441)
    for heating in (0.5, 1, 2, 5):
        curve(f"dsc-{heating}.csv", (celsius - 20) / heating, celsius, drift=0.1)
    curve("dsc-hold.csv", np.linspace(0, 1200, 401), np.full(401, 105.0), drift=0)


def ovens():
    powder = ig.Material(activation_energy=80e3, lumped_factor=3e14, conductivity=0.15)
    rows = []
    for side in (5, 7.5, 10, 15, 20):
        critical = ig.criticality(powder, ig.Body("cube", side / 200, heat_transfer=10)).temperature
        below = 2 * np.floor((critical - 273.15 + 0.7 * RNG.standard_normal()) / 2)
        rows.append(f"{side},{below:g},{below + 2:g}")
    notes = ["Simulated: cubes of an invented powder with E = 80 kJ/mol and k = 0.15 W/(m K) in air of 10 W/(m^2 K)"]
    write("ovens.csv", notes, "side (cm),no ignition (°C),ignition (°C)", rows)


def summer():
    hours = np.arange(0, 90 * 24 + 1, 3)
    season = 19 + 9 * np.sin(np.pi * hours / hours[-1])
    air = season - 5 * np.cos(2 * np.pi * (hours - 3) / 24) + RNG.standard_normal(len(hours))
    rows = [f"{hour},{celsius:.1f}" for hour, celsius in zip(hours, air, strict=True)]
    write("summer.csv", ["Simulated: the air in a store for 90 days"], "time (h),temperature (°C)", rows)


def groups(name, heading, medians):
    rows = []
    for condition, median in medians.items():
        levels = round(median, 1) + np.array([-0.1, -0.05, 0, 0.05, 0.1])
        gos = RNG.binomial(12, stats.norm.cdf(levels, median, 0.05))
        rows += [f"{condition},{level:.2f},12,{count}" for level, count in zip(levels, gos, strict=True)]
    notes = ["Simulated: igniters whose normal thresholds have an sd of 0.05 A"]
    write(name, notes, f"{heading},current (A),shots,gos", rows)


if __name__ == "__main__":
    curves()
    ovens()
    summer()
    groups("three-temperatures.csv", "temperature (°C)", {-40: 0.92, 20: 0.8, 70: 0.72})
    groups("ageing.csv", "age (years)", {0: 0.8, 4: 0.84, 8: 0.88, 12: 0.92})
