"""Fuzz a parser with atheris (pip install atheris): any input must give finite numbers or an `InputError`.

    python benchmarks/fuzz.py table|quantity|bench|curve -max_total_time=60

Flags after the parser's name go to libFuzzer. An input that fails is saved in the present folder as crash-….
"""

import sys
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import atheris
import numpy as np

with atheris.instrument_imports(include=["ignition"]):
    import ignition as ig
    from ignition.cases.histories.history import read_history
    from ignition.common.units.measures import LENGTH, TEMPERATURE, TIME, number_and_unit
    from ignition.gonogo.logs.bench import open_bench
    from ignition.gonogo.logs.log import read_log
    from ignition.measurement.kinetics.curves.curve import CurveOptions, read_curve
    from ignition.measurement.kinetics.ramps import ramp_of
    from ignition.measurement.ovens.reader import read_oven_tests

FORMATS = Path(__file__).parents[1] / "tests/formats"
TABLES = [
    "Lot,Height (cm),Unit,Result\nA,25.4,cm,no fire\nA,28.5,cm,fire\nB,32,cm,NA\n",
    "Dose;N;Fired (%)\n1,5;20;5\n2,5;20;55\nTotal;40;\n",
    "Current\tGos\n1.5\t0/4\n2.5\t3/5\n",
    "Time,Temp (°C)\n2024-03-31T01:00+01:00,20\n2024-03-31T03:00+02:00,-999\n2024-03-31T04:00+02:00,21\n",
    "Date,Time,Unit,Value\n30 Mar 2024,11:00 PM,F,70\n31/03/24,1:00 AM,F,71\n",
    "Year,Month,Day,Hour,Temp (K)\n2001,1,31,24,280\n1998,2,1,1,281\n",
    "Year,DOY,hhmm,Temp (°F)\n2024,60,0900,40\n2024,61,1030,41\n",
    "Day,Time,Temp (°C)\n1,08:00,20\n2,09:30,21\n",
    "time (h) temp (°C)\n0 20\n1 20\n1 80\n2 80\n",
    "Shape,Side (cm),Oven (°C),Result\ncube,3,178,no\ncube,3,182,yes\n",
]
READINGS = "".join(f"{minute},{20 + 2 * minute},{minute % 7}\n" for minute in range(32))
CURVES = [
    f"Sample mass (mg): 4.5\nExo up\nTime (min),Temp (°C),Heat flow (mW)\n{READINGS}",
    f"#EXO:-1\n##Time/min,Temp./°C,DSC/(mW/mg)\n{READINGS}".replace(",", ";"),
    f"Size,4,mg\nSig1,Time (s)\nSig2,Temperature (K)\nSig3,Weight (mg)\n-1,0,0\n{READINGS}".replace(",", "\t"),
    f"t,Ts,Value\n[s],[°C],[mg]\n{READINGS}Pan: 40 mg\nt,Ts,Value\n[s],[°C],[%]\n{READINGS}".replace(",", "  "),
    f"Time (min),Sample,Raw\n,Temperature (°C),Weight\n{READINGS}{READINGS}Nickel,355,359\n",
]
QUANTITIES = ["1200 mA", "-5.5 °C", "3 ft", "1e3 s", "77 kJ/mol", "10 W/(m^2 K)", "2 m²", "５ min"]


def check_finite(*arrays):
    assert all(np.isfinite(array).all() for array in arrays)


def table(path):
    with suppress(ig.InputError):
        shots = read_log(path).shots
        check_finite(shots.levels, shots.counts)
    with suppress(ig.InputError):
        history = read_history(path)
        check_finite(history.times, history.temperatures)
        assert np.all(np.diff(history.times) > 0)
    with suppress(ig.InputError):
        ovens = read_oven_tests(path)
        check_finite(ovens.sizes, ovens.temperatures)


def curve(path):
    for block in (None, 2):
        with suppress(ig.InputError):
            found = read_curve(path, CurveOptions(block=block))
            check_finite(found.times, found.temperatures, found.signal)
            assert np.all(np.diff(found.times) >= 0)
            ramp = ramp_of(found, None, None)
            check_finite(ramp.times, ramp.temperatures, ramp.signal)


def quantity(path):
    text = path.read_bytes().decode(errors="replace")
    with suppress(ig.InputError):
        number_and_unit(text)
    for measure in (LENGTH, TEMPERATURE, TIME):
        with suppress(ig.InputError):
            check_finite(measure.read(text)[0])


def bench(path):
    with suppress(ig.InputError):
        opened = open_bench(path)
        check_finite(opened.log.shots.levels, opened.next_number)


def main():
    logs = [path.read_text(encoding="utf-8") for path in FORMATS.glob("*/log.csv")]
    parsers = {
        "table": (table, TABLES),
        "quantity": (quantity, QUANTITIES),
        "bench": (bench, logs),
        "curve": (curve, CURVES),
    }
    if len(sys.argv) < 2 or sys.argv[1] not in parsers:
        sys.exit(__doc__)
    parse, seeds = parsers[sys.argv[1]]
    warnings.simplefilter("error", RuntimeWarning)
    with tempfile.TemporaryDirectory() as folder:
        corpus, path = Path(folder, "corpus"), Path(folder, "input.csv")
        corpus.mkdir()
        for number, seed in enumerate(seeds):
            (corpus / str(number)).write_text(seed, encoding="utf-8")

        def run(data):
            path.write_bytes(data)
            parse(path)

        atheris.Setup([sys.argv[0], str(corpus), "-timeout=10", "-max_len=1000", *sys.argv[2:]], run)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
