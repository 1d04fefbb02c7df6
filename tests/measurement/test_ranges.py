"""The ranges of a measurement's inputs: each is refused just outside, by its name and its limits."""

import numpy as np
import pandas as pd
import pytest

import ignition as ig

BASKETS = pd.DataFrame({"volume (L)": [0.125, 1, 8], "critical temperature (°C)": [160, 141, 122]})
ADIABATIC = {"adiabatic": True, "phi": 2, "specific_heat": 2000}


def run(seconds=1000, first=300, **signal):
    return pd.DataFrame({"time (s)": np.linspace(0, seconds, 40), "temperature (K)": [first, *[350] * 39], **signal})


@pytest.mark.parametrize(
    ("frame", "options", "words"),
    [
        (run(), ADIABATIC | {"phi": 101}, "`phi` is 101, outside the limits of 1 to 100"),
        (run(), ADIABATIC | {"phi": np.nan}, "`phi` is nan"),
        (run(mass=5), {"specific_heat": 2}, "`specific_heat` is 2 J/.*limits of 50 to 20000"),
        (run(first=-20), ADIABATIC, "row 2: the temperature .* is -20 K, outside the limits of 1 to 5000 K"),
        (run(first=9999, mass=5), {}, "row 2: the temperature .* is 9999 K"),
        (run(2e9, mass=5), {}, "the length of the run is 2e.09 s"),
        (run(0), ADIABATIC, "the length of the run is 0 s"),
    ],
)
def test_a_run_past_a_limit(frame, options, words):
    with pytest.raises(ig.InputError, match=words):
        ig.fit_kinetics([frame], **options)


@pytest.mark.parametrize(
    ("frame", "options", "words"),
    [
        (BASKETS, {"scatter": 1e-300}, "`scatter` is 1e-300 K, outside the limits of 0.001 to 100 K"),
        (BASKETS, {"density": 0.6}, "`density` is 0.6 kg/m.3, outside the limits of 1 to 25000"),
        (BASKETS, {"predict": ["2 km^3"]}, "`predict` is 2e.09 m.3, outside the limits"),
        (BASKETS * [1e-9, 1], {}, "a sample's volume is 1.25e-13 m.3, outside the limits"),
    ],
)
def test_oven_tests_past_a_limit(frame, options, words):
    with pytest.raises(ig.InputError, match=words):
        ig.fit_oven(frame, "cube", **options)
