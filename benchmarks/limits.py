"""Each size limit under a cap of 4 GB: the cost of a tenth and of the whole, and the refusal past it. Linux only.

Give words from the names of the limits to run only those.
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from openpyxl import Workbook
from scipy.integrate import cumulative_trapezoid

CASE = Path(__file__).parents[1] / "ignition/examples/hmx.toml"
BRUCETON = "--design=bruceton --start=5 --step=1"
NEYER = "--design=neyer --mu-min=400 --mu-max=600 --sigma-guess=50"
ADIABATIC = "--adiabatic --phi=2 --specific-heat=2J/g/K"
FIRST_ORDER = 'activation_energy = "93.6 kJ/mol"\nfrequency_factor = "1.19e9 1/s"'


def shots(count):
    rng = np.random.default_rng(0)
    levels = rng.normal(5, 1, count).round(5)
    return zip(levels.tolist(), (rng.normal(5, 1, count) < levels).astype(int).tolist(), strict=True)


def log(rows):
    Path("log.csv").write_text("level,result\n" + "".join(f"{x},{y}\n" for x, y in shots(rows)))
    return "fit log.csv --json"


def workbook(rows):
    page = (book := Workbook(write_only=True)).create_sheet()
    for row in shots(rows):
        page.append(row)
    book.save("log.xlsx")
    return "fit log.xlsx --json"


def case(size):
    Path("case.toml").write_text(
        (text := CASE.read_text("utf-8").partition("# These")[0]) + "#\n" * ((size - len(text)) // 2)
    )
    return "assess case.toml --json"


def bench(count):
    heading = "# ignition shot log\n# format = 1\n# design = neyer\n# mu_min = 4\n# mu_max = 6\n# sigma_guess = 1\n"
    Path("bench.csv").write_text(f"{heading}level,result\n" + "".join(f"{x},{y}\n" for x, y in shots(count - 1)))
    return "test next bench.csv"


def curve(name, rate, rows):
    """A first-order reaction at `rate` K/min, by Murray and White's approximation of its integral."""
    kelvins = np.linspace(300, 550, rows)
    speed = 1e9 * np.exp(-11_000 / kelvins)
    flow = 500 * speed * np.exp(-speed * kelvins**2 / 11_000 * (1 - 2 * kelvins / 11_000) * 60 / rate)
    table = np.transpose([(kelvins - 300) / rate, kelvins, flow])
    np.savetxt(name, table, "%.6f", ",", header="Exo up\nTime (min),Temperature (K),Heat flow (W/g)", comments="")
    return name


def curves(count):
    rates = np.resize([0.5, 1, 2, 5], count)
    return f"kinetics {' '.join(curve(f'{index}.csv', rate, 20_000) for index, rate in enumerate(rates))} --json"


def long_curve(rows):
    return f"kinetics {curve('1.csv', 1, rows)} {curve('2.csv', 2, 2000)} {curve('5.csv', 5, 2000)} --json"


def hold(name, kelvins, rows):
    """The same reaction, held until it has all but ended."""
    speed = 1e9 * np.exp(-11_000 / kelvins)
    seconds = np.linspace(0, 6 / speed, rows)
    table = np.transpose([seconds, np.full(rows, kelvins), 5e5 * speed * np.exp(-speed * seconds)])
    np.savetxt(name, table, "%.7g", ",", header="Exo up\nTime (s),Temperature (K),Heat flow (mW/g)", comments="")
    return name


def holds(count):
    temperatures = np.linspace(350, 380, count)
    return f"kinetics {' '.join(hold(f'{index}.csv', one, 20_000) for index, one in enumerate(temperatures))} --json"


def long_hold(rows):
    return f"kinetics {hold('1.csv', 350, rows)} {hold('2.csv', 360, 2000)} {hold('3.csv', 370, 2000)} --json"


def adiabatic_run(name, start, rows):
    """The same reaction, as it heats itself by 125 K."""
    shares = np.linspace(0, 0.9999, rows)
    kelvins = start + 125 * shares
    seconds = cumulative_trapezoid(1 / (1e9 * np.exp(-11_000 / kelvins) * (1 - shares)), shares, initial=0)
    np.savetxt(name, np.transpose([seconds, kelvins]), "%.6f", ",", header="Time (s),Temperature (K)", comments="")
    return name


def adiabatic_runs(count):
    names = (adiabatic_run(f"{index}.csv", start, 20_000) for index, start in enumerate(np.linspace(325, 340, count)))
    return f"kinetics {' '.join(names)} {ADIABATIC} --json"


def long_adiabatic_run(rows):
    return f"kinetics {adiabatic_run('1.csv', 330, rows)} {ADIABATIC} --json"


def oven_volumes(rows):
    """Cubes of a hundred volumes, each tested many times."""
    litres = np.resize(np.geomspace(0.1, 10, 100), rows)
    kelvins = 1 / (1 / 415 + np.log(litres) / 18_000) + np.random.default_rng(0).normal(0, 1, rows)
    heading = "volume (L),critical temperature (K)"
    np.savetxt("ovens.csv", np.transpose([litres, kelvins]), "%.4f", ",", header=heading, comments="")
    return "oven ovens.csv --shape=cube --scatter=1.1K --predict=27m^3 --json"


def sunshine(rows):
    """Ten days, read ever more often."""
    hours = np.linspace(0, 240, rows)
    wave = np.sin(2 * np.pi * hours / 24)
    table = np.transpose([hours, 20 + 5 * wave, 900 * np.maximum(wave, 0)])
    np.savetxt("sun.csv", table, "%.5f,%.2f,%.1f", header="time (h),air (degC),GHI (W/m^2)", comments="")
    package(FIRST_ORDER)
    with open("package.toml", "a") as file:
        file.write('[transient]\ninitial = "20 degC"\nhistory = "sun.csv"\nabsorptivity = 0.05\n')
    return "assess package.toml --json"


def package(reaction, layers=0):
    packaging = '{ thickness = "0.1 mm", conductivity = "0.2 W/(m K)" },' * layers
    Path("package.toml").write_text(
        'format = 1\nkind = "thermal"\nambient = { mean = "300 K", sd = "5 K" }\n'
        'critical_temperature = { sd = "5 K" }\n'
        f'body = {{ shape = "sphere", radius = "0.25 m", heat_transfer = "5 W/(m^2 K)", layers = [{packaging}] }}\n'
        '[material]\ndensity = "1000 kg/m^3"\nspecific_heat = "2000 J/(kg K)"\nconductivity = "0.2 W/(m K)"\n'
        f'reaction_heat = "500 J/g"\n{reaction}\n'
    )
    return "sadt package.toml --json"


def layers(count):
    return package(FIRST_ORDER, count)


def kinetics_table(count):
    shares = np.linspace(0, 0.99, count)
    rows = np.transpose([shares, np.full(count, 93_600), np.log(1.19e9 * (1 - shares))])
    return package(f"kinetics.rows = {rows.tolist()}")


def lots(count):
    rows = (f"L{index // 30},{x},{y}\n" for index, (x, y) in enumerate(shots(30 * count)))
    Path("lots.csv").write_text("lot,level,result\n" + "".join(rows))
    return "compare lots.csv --by=lot --json"


def several_logs(count):
    for index in range(count):
        rows = list(shots(30 + index))[-30:]
        Path(f"{index}.csv").write_text("level,result\n" + "".join(f"{x},{y}\n" for x, y in rows))
    return f"qualify {' '.join(f'{index}.csv' for index in range(count))} --all-fire=12 --json"


def measured_values(count):
    times = np.random.default_rng(0).normal(5, 0.5, count)
    Path("values.csv").write_text("time\n" + "".join(f"{one:.5f}\n" if one < 6 else ">6\n" for one in times))
    return "qualify values.csv --measured=time --at-most=12 --json"


def trend_groups(count):
    rows = (f"{index % count},{x},{y}\n" for index, (x, y) in enumerate(shots(100 * count)))
    Path("trend.csv").write_text("age,level,result\n" + "".join(rows))
    return "trend trend.csv --along=age --all-fire=12 --json"


def new_test(settings):
    Path("new.csv").unlink(missing_ok=True)
    return f"test new new.csv {settings}"


def rig_levels(count):
    levels = ",".join(map(str, range(1, count + 1)))
    return f"simulate {NEYER} --rig-levels={levels} --mu=500 --sigma=50 --shots=30 --runs=1000 --json"


def planned(count):
    return new_test(f"{NEYER} --planned={count}")


def planned_fixed(count):
    return new_test(f"--design=fixed --levels=5 --per-level={count} --planned={count}")


LIMITS = {  # how to make the job, its two sizes, and a size past the limit
    "Rows of a log": (log, 100_000, 1_000_000, 1_000_200),
    "Rows of a workbook (50 MB unpacked)": (workbook, 40_000, 400_000, 700_000),
    "Bytes of a case": (case, 100_000, 999_000, 1_000_100),
    "Shots of a sequential test": (bench, 1000, 10_000, 10_001),
    "Runs": (lambda n: f"simulate {BRUCETON} --mu=5 --sigma=1 --shots=20 --runs={n} --json", 10**6, 10**7, 10**7 + 1),
    "Sweep points": (lambda n: f"sweep {CASE} --vary=body.size=1m:2m:{n} --out=out.csv", 10**5, 10**6, 10**6 + 1),
    "Curves, of 20,000 rows each": (curves, 5, 50, 51),
    "Rows of a curve": (long_curve, 100_000, 1_000_000, 1_000_001),
    "Holds, of 20,000 rows each": (holds, 5, 50, 51),
    "Rows of a hold": (long_hold, 100_000, 1_000_000, 1_000_001),
    "Adiabatic runs, of 20,000 rows each": (adiabatic_runs, 5, 50, 51),
    "Rows of an adiabatic run": (long_adiabatic_run, 100_000, 1_000_000, 1_000_001),
    "Oven tests by volume": (oven_volumes, 100_000, 1_000_000, 1_000_001),
    "Rows of a history with sunshine": (sunshine, 100_000, 1_000_000, 1_000_001),
    "Layers of packaging": (layers, 10, 100, 101),
    "Rows of a kinetics table": (kinetics_table, 1000, 10_000, 10_001),
    "Lots in a table, of 30 shots each": (lots, 10, 100, 101),
    "Logs judged together, of 30 shots each": (several_logs, 10, 100, 101),
    "Measured values": (measured_values, 5000, 50_000, 50_001),
    "Groups of a trend, of 100 shots each": (trend_groups, 30, 300, 301),
    "Points of a sweep of the critical temperature": (
        lambda n: f"sweep {CASE} --critical --vary=body.size=1m:2m:{n} --out=out.csv",
        10**4,
        10**5,
        10**5 + 1,
    ),
    "Rig levels": (rig_levels, 1000, 10_000, 10_001),
    "Planned shots of a sequential test": (planned, 1000, 10_000, 10_001),
    "Planned shots of a fixed test": (planned_fixed, 100_000, 1_000_000, 1_000_001),
}


def cost(command, expected):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (600, 600))

    quiet = subprocess.DEVNULL
    child = subprocess.Popen(
        [sys.executable, "-m", "ignition", *command.split()], stdout=quiet, stderr=quiet, preexec_fn=cap
    )
    _, status, usage = os.wait4(child.pid, 0)
    assert os.waitstatus_to_exitcode(status) == expected, command[:200]
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


if __name__ == "__main__":
    print("| Limit | Size | CPU time | Over a tenth of it | Memory | Refusal |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name, (job, *sizes) in LIMITS.items():
            if sys.argv[1:] and not any(word in name for word in sys.argv[1:]):
                continue
            small, large, past = (cost(job(size), code) for size, code in zip(sizes, (0, 0, 2), strict=True))
            ratio = large[0] / small[0]
            print(
                f"| {name} | {sizes[1]:,} | {large[0]:.1f} s | {ratio:.1f} × | {large[1]:.0f} MB | {past[0]:.1f} s |",
                flush=True,
            )
