"""Fuzz a parser with atheris (pip install atheris): any input must give finite numbers or an `IgnitionError`.

    python benchmarks/fuzz.py table|groups|values|oven|sun|bench|curve|hold|adiabatic|case|quantity -max_total_time=60

Flags after the parser's name go to libFuzzer. An input that fails is saved in the present folder as crash-….
"""

import shutil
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
    from ignition.common.disk import reading_only_from
    from ignition.common.units.measures import LENGTH, TEMPERATURE, TIME, VOLUME, number_and_unit
    from ignition.gonogo.logs.bench import open_bench
    from ignition.gonogo.logs.log import as_log, read_log
    from ignition.gonogo.logs.values import read_values
    from ignition.measurement.kinetics.adiabatic import early_line, peak_of_adiabatic
    from ignition.measurement.kinetics.curves.curve import CurveOptions, read_curve
    from ignition.measurement.kinetics.holds import hold_in, peak_of_hold
    from ignition.measurement.kinetics.ramps import ramp_of
    from ignition.measurement.kinetics.tracks import track_of
    from ignition.measurement.materials.record import BUNDLED, load_record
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
GROUPS = [
    "Lot,Temperature (°C),Pulse (ms),Current (A),Result\nA,-40,2,0.7,no fire\n,,,0.8,fire\nB,70,10,0.75,fire\n",
    "Age (years);Condition;Current (A);Tested;Fired\n0;hot;0,74;8;0\n0;hot;0,8;8;5\n3;cold;0,74;8;1\n",
    "Age,Pulse,Level,Result\n1 d,2 ms,1.5,0\n2 d,500 us,2.5,1\n",
]
VALUES = [
    "Serial,Lot,Value (mA),Age (years)\n1,A,812.5,0\n2,A,>1000,0\n3,B,<700,3\n4,B,790,3\nMean,,801,\n",
    "Value\n1,5 ms\n2,5 ms\n≥3 ms\n",
    "Value;Unit;Result\n1,5;A;fire\n900;mA;fire\n",
]
OVENS = [
    "Shape,Volume (mL),Critical temperature (°C)\ncube,125,160\nsphere,1000,141\ncube,8000,122\n",
    "Mass (g);Oven (°C);Result\n75;158;no\n75;162;yes\n600;139;no\n600;143,5;yes\n",
    "Basket,No ignition,Ignition\ncm³,°C,°C\n125,158,162\n1000,139,143\n",
]
SUNSHINE = [
    "Time,Air (°C),GHI (W/m²),DNI (W/m²)\n2024-06-13 11:00,20,800,600\n2024-06-13 12:00,21,1014,700\n",
    "# G(h): Global irradiance (kW/m2)\ntime (h);T2m (°C);G(h)\n0;20;-0,01\n30;21;0,9\n",
    "LOCATION\n" + "x\n" * 6 + "DATA PERIODS\n" + "".join(f"1999,1,1,{h},0,?,5,2,80,1,0,0,9,90,5,4\n" for h in (1, 2)),
]
HOLDS = [
    "Exo up\nTime (h),Temp (K),Heat flow (W/g)\n" + "".join(f"{h},350,{0.8**h:.3f}\n" for h in range(40)),
    "Time (h),Temp (K),Mass (mg)\n" + "".join(f"{h},{min(330 + 9 * h, 350)},{4 + 0.9**h:.2f}\n" for h in range(40)),
]
ADIABATIC_RUNS = [
    "Time (min),Temp (°C),Rate (K/min)\n" + "".join(f"{400 - 400 * 0.9**k:.0f},{60 + k},{k / 40}\n" for k in range(36)),
    "Time (min),Temp (°C)\n" + "".join(f"{900 - 900 * 0.9**k:.1f},{60 + 2 * k}\n" for k in range(40)),
]
READINGS = "".join(f"{minute},{20 + 2 * minute},{minute % 7}\n" for minute in range(32))
CURVES = [
    f"Sample mass (mg): 4.5\nExo up\nTime (min),Temp (°C),Heat flow (mW)\n{READINGS}",
    f"#EXO:-1\n##Time/min,Temp./°C,DSC/(mW/mg)\n{READINGS}".replace(",", ";"),
    f"Size,4,mg\nSig1,Time (s)\nSig2,Temperature (K)\nSig3,Weight (mg)\n-1,0,0\n{READINGS}".replace(",", "\t"),
    f"t,Ts,Value\n[s],[°C],[mg]\n{READINGS}Pan: 40 mg\nt,Ts,Value\n[s],[°C],[%]\n{READINGS}".replace(",", "  "),
    f"Time (min),Sample,Raw\n,Temperature (°C),Weight\n{READINGS}{READINGS}Nickel,355,359\n",
]
QUANTITIES = ["1200 mA", "-5.5 °C", "3 ft", "1e3 s", "77 kJ/mol", "10 W/(m^2 K)", "2 m²", "５ min", "200 L"]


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


def groups(path):
    for along in (None, "Age"):
        with suppress(ig.InputError):
            log = as_log(path, {}, along)
            check_finite(log.shots.levels, log.shots.counts, *log.shots.readings.values())
            if log.group_columns:
                assert sum(len(part.shots) for part in log.split(log.group_columns)) == len(log.shots)


def values(path):
    for along in (None, "Age"):
        with suppress(ig.InputError):
            shots = read_values(path, "Value", {}, along).shots
            check_finite(shots.levels, *shots.readings.values())


def oven(path):
    for shape, scatter in ((None, None), ("cube", 1.0)):
        with suppress(ig.IgnitionError):
            fit = ig.fit_oven(path, shape, density=600.0, scatter=scatter, predict=["1 m^3"] if shape else [])
            check_finite(fit.activation_energy, fit.lumped_factor, [one.temperature for one in fit.predictions])


def sun(path):
    with suppress(ig.InputError):
        history = read_history(path, solar_unit="W/m^2")
        check_finite(history.times, history.temperatures, history.irradiance)
        assert len(history.irradiance) == len(history.times)


def check_run(peak, found):
    track = track_of(peak, found)
    check_finite(peak.size, peak.conversion, peak.rate, track.temperature, track.signal, track.weight)


def hold(path):
    with suppress(ig.InputError):
        found = read_curve(path, CurveOptions())
        if held := hold_in(found):
            assert "nan" not in str(held)
            check_run(peak_of_hold(held, 5e5 if found.is_heat_flow else 0.5), found)


def adiabatic(path):
    with suppress(ig.InputError):
        found = read_curve(path, CurveOptions(), adiabatic=True)
        peak = peak_of_adiabatic(found, phi=2, specific_heat=2000)
        check_run(peak, found)
        if line := early_line(found, peak):
            check_finite(line.energy, line.error)


def case(path):
    with reading_only_from(path.parent, BUNDLED):
        for load in (ig.load_case, load_record):
            with suppress(ig.IgnitionError):
                load(path)


def quantity(path):
    text = path.read_bytes().decode(errors="replace")
    with suppress(ig.InputError):
        number_and_unit(text)
    for measure in (LENGTH, TEMPERATURE, TIME, VOLUME):
        with suppress(ig.InputError):
            check_finite(measure.read(text)[0])


def bench(path):
    with suppress(ig.InputError):
        opened = open_bench(path)
        check_finite(opened.log.shots.levels, opened.next_number)


def main():
    logs = [path.read_text(encoding="utf-8") for path in FORMATS.glob("*/log.csv")]
    documents = [path.read_text(encoding="utf-8") for path in FORMATS.glob("*/*.toml")]
    parsers = {
        "table": (table, TABLES),
        "quantity": (quantity, QUANTITIES),
        "bench": (bench, logs),
        "curve": (curve, CURVES),
        "groups": (groups, GROUPS),
        "values": (values, VALUES),
        "oven": (oven, OVENS),
        "sun": (sun, SUNSHINE),
        "hold": (hold, HOLDS),
        "adiabatic": (adiabatic, ADIABATIC_RUNS),
        "case": (case, documents),
    }
    if len(sys.argv) < 2 or sys.argv[1] not in parsers:
        sys.exit(__doc__)
    parse, seeds = parsers[sys.argv[1]]
    warnings.simplefilter("error", RuntimeWarning)
    with tempfile.TemporaryDirectory() as folder:
        corpus, path = Path(folder, "corpus"), Path(folder, "input.csv")
        corpus.mkdir()
        shutil.copytree(FORMATS / "1", folder, dirs_exist_ok=True)  # the files that the cases name
        for number, seed in enumerate(seeds):
            (corpus / str(number)).write_text(seed, encoding="utf-8")

        def run(data):
            path.write_bytes(data)
            parse(path)

        longest = max(1000, *(len(seed.encode()) + 100 for seed in seeds))
        atheris.Setup([sys.argv[0], str(corpus), "-timeout=10", f"-max_len={longest}", *sys.argv[2:]], run)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
