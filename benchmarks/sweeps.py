"""The CPU time of a point of a sweep, for each kind of case and of varied input, against that of a plain body.

Run it as `python benchmarks/sweeps.py [POINTS]`.
"""

import sys
import time
from pathlib import Path

import numpy as np

import ignition as ig
from ignition.cases.case import Case
from ignition.physics.fold import fold

EXAMPLES = Path(ig.__file__).parent / "examples"
AIR = {"body.heat_transfer": "10 W/(m^2 K)"}
SCATTER = {"ambient": {"mean": "300 K", "sd": "5 K"}, "critical_temperature": {"sd": "5 K"}}
PLAIN = ig.load_case(EXAMPLES / "hmx.toml")
SPHERE = ig.load_case(EXAMPLES / "hmx.toml", AIR)
EXACT = ig.load_case(EXAMPLES / "hmx.toml", {**AIR, "body.exact_arrhenius": True})
DRUM = ig.load_case(EXAMPLES / "drum.toml", SCATTER)
UNCERTAIN = SPHERE.with_values({"material.uncertainty": {"log_frequency_factor": 0.5, "conductivity": 0.2}})
WIRE = ig.load_case(EXAMPLES / "ltnr.toml")
LOOSE_WIRE = WIRE.with_values({"wire.resistance.sd": "0.6 ohm"})
MATERIAL = ["material.conductivity", "material.activation_energy"]
CURRENTS = ["firing_current.mean", "stray_current.sd", "critical_current.mean", "critical_current.sd"]
ROWS = [  # a name, the case, its varied keys, and the most that a point may take
    ("plain sphere", PLAIN, ["body.radius", "ambient.mean", *MATERIAL], None),
    ("cooled sphere", SPHERE, ["body.radius", "body.heat_transfer", "ambient.mean", *MATERIAL], 3),
    ("cooled drum", DRUM, ["body.scale", "body.heat_transfer", "body.height", "body.diameter", *MATERIAL], 3),
    ("exact sphere", EXACT, ["body.radius", *MATERIAL], 3),
    ("with errors", UNCERTAIN, ["body.radius", "ambient.mean"], 3),
    ("bridgewire", WIRE, [*CURRENTS, "wire.resistance.mean", "wire.resistance.sd", "wire.mass", MATERIAL[1]], 20),
    ("15 % in ohms", LOOSE_WIRE, ["critical_current.mean"], 20),
]


def values_of(case: Case, key: str, points: int) -> list[float]:
    """From half the case's value to twice it; for a temperature or an energy, within a tenth of it."""
    factor = 1.1 if key in ("ambient.mean", "material.activation_energy") else 2
    return [(case.inputs[key].value or 1) * float(share) for share in np.geomspace(1 / factor, factor, points)]


def seconds_a_point(case: Case, key: str, points: int) -> float:
    """The CPU time of one sweep, over its number of points."""
    values = values_of(case, key, points)
    fold.cache_clear()
    start = time.process_time()
    ig.sweep(case, {key: values})
    return (time.process_time() - start) / points


def main(points: int = 1000) -> None:
    """Print a row for each case and key."""
    seconds_a_point(SPHERE, "body.radius", 10)  # so that no row pays for the imports
    for name, case, keys, target in ROWS:
        for key in keys:
            unit = seconds_a_point(PLAIN, "body.radius", points)
            seconds = seconds_a_point(case, key, points)
            verdict = f"misses {target}" if target and seconds > target * unit else ""
            print(f"{name:14} {key:28} {seconds * 1e3:7.3f} ms {seconds / unit:7.1f} times  {verdict}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
