"""Published inputs, and the models in mpmath. Nothing here uses Ignition."""

import io
from glob import glob
from pathlib import Path

import mpmath as mp
import pandas

FAULTS = Path(__file__).with_name("faults")
EXAMPLES = Path(__file__).parents[1] / "ignition" / "examples"
R = mp.mpf("8.31446261815324")
HMX = {"rho": 1790, "E": 3.054e5, "A": 8.94e26, "Q": 9.5e6, "k": 0.345}
SPHERE = 3.321992118339824

HMX_CASE = """
kind = "thermal"
material = "HMX"
body = { shape = "sphere", size = "1 m" }
critical_temperature = { sd = "10 K" }
ambient = { mean = "400 K", sd = "10 K" }
"""
LTNR_CASE = """
kind = "bridgewire"
material = "LTNR"
critical_current = { mean = "100 mA", sd = "10 mA" }
firing_current = { mean = "150 mA", sd = "10 mA" }
stray_current = { mean = "20 mA", sd = "2 mA" }

[wire]
material = "NiCr"
mass = "3e-9 kg"
resistance = { mean = "4 ohm", sd = "0.2 ohm" }
"""

# The no-fire limit of faults/neyer-30.csv by independent replays, and the Monte Carlo sd of a limit from 2,000 of them
NEYER_30_NO_FIRE, NEYER_30_ERROR = 0.565, 0.007

# Neyer, Technometrics 36 (1994), Table 1
NEYER_LEVELS = [
    1,
    1.2,
    1.4,
    1.8,
    2.6,
    4.2,
    3.4,
    3.8,
    4,
    4.1,
    4.28,
    4.52,
    5.55,
    5.24,
    6.37,
    6.08,
    7.38,
    7.09,
    6.89,
    6.74,
]
NEYER_OUTCOMES = [int(digit) for digit in "00000100000010101111"]


def delta(temperature, size=1, m=HMX):
    t = mp.mpf(temperature)
    return mp.mpf(size) ** 2 * m["Q"] * m["E"] * m["rho"] * m["A"] * mp.exp(-m["E"] / (R * t)) / (m["k"] * R * t * t)


def temperature_at(value, size=1, m=HMX):
    argument = -mp.sqrt(mp.mpf(m["k"]) * m["E"] * value / (mp.mpf(size) ** 2 * m["Q"] * m["rho"] * m["A"] * R)) / 2
    return -m["E"] / (2 * R * mp.lambertw(argument, -1))


def thermal_cdf(model, temperature, spread, size=1):
    """For an HMX sphere. The caller sets a precision that survives the subtraction."""
    nominal = temperature_at(SPHERE, size)
    relative = (HMX["E"] / (R * nominal) - 2) / nominal * spread
    ratio = delta(temperature, size) / SPHERE
    if model == "normal":
        return mp.ncdf(temperature, nominal, spread)
    if model == "fk-lognormal":
        return mp.ncdf(mp.log(ratio) / relative)
    if ratio < 1e-12:
        return mp.npdf((ratio / 2 - 1) / relative) * ratio / relative / mp.ncdf(1 / relative)
    return (mp.ncdf((ratio - 1) / relative) - mp.ncdf(-1 / relative)) / mp.ncdf(1 / relative)


def peak_integral(function, low, high, pieces=13):
    """∫ of a positive function with one peak, wherever in the range that lies."""
    for _ in range(3):
        grid = mp.linspace(low, high, 41)
        values = [function(x) for x in grid]
        kept = [i for i, value in enumerate(values) if value > max(values) * 1e-18]
        low, high = grid[max(kept[0] - 1, 0)], grid[min(kept[-1] + 1, 40)]
    top = max(values)
    return top * mp.quad(
        lambda x: function(x) / top, mp.linspace(low, high, pieces), method="gauss-legendre", maxdegree=3
    )


def saved(text):
    """A table's text as a data frame, in which a blank is a blank."""
    return pandas.read_csv(io.StringIO(text), dtype=str)


def expanded(words):
    """A command's words, with each * expanded as a shell would."""
    return [one for word in words for one in (sorted(glob(word)) if "*" in word else [word])]
