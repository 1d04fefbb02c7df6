"""How often the SADT's 95 % lower limit holds, from simulated curves to a drum, for docs/evidence-thermal.md.

Each series is four ramps with noise and sloping baselines, each off by 0.3 K and by 3 % in mass. Give the number of
series of each kind. Exits with 1 if a kind holds in under 93 %, where a withheld limit holds.
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

import ignition as ig
from ignition.common.cautions import why_undone

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import runs


def chain(reaction, seed):
    """The law, the SADT and its limit. The limit is NaN if it is withheld."""
    rng = np.random.default_rng([seed, list(runs.REACTIONS).index(reaction)])
    kinetics = ig.fit_kinetics([runs.ramp(reaction, rate, rng, untidy=True) for rate in (0.5, 1, 2, 5)])
    if kinetics.material is None:
        return "none", np.nan, np.nan
    with tempfile.TemporaryDirectory() as folder:
        (record := Path(folder) / "record.toml").write_text(kinetics.record("simulated"), encoding="utf-8")
        found = ig.sadt(ig.load_case(runs.drum(record)))
    is_given = found.lower_limit and not why_undone(found.warnings)
    return kinetics.law.name, found.sadt, found.lower_limit if is_given else np.nan


def row(reaction, series):
    truth = runs.drum_sadt(reaction)
    laws, sadts, limits = zip(*(chain(reaction, seed) for seed in range(series)), strict=True)
    below = truth - np.array(limits)
    holds, given = np.mean(~(below < 0)), np.isfinite(below)
    law, count = Counter(laws).most_common(1)[0]
    typical = f"{np.median(below[given]):.1f}" if given.any() else "–"
    cells = [reaction, f"{law}, {100 * count / series:.0f} %", f"{np.nanmedian(np.array(sadts) - truth):+.1f}"]
    print(f"| {' | '.join(cells)} | {100 * holds:.0f} % | {100 * given.mean():.0f} % | {typical} |", flush=True)
    return holds


if __name__ == "__main__":
    print("| Reaction | Usual choice | SADT's error (K) | Limit holds | Limit given | Below the truth by (K) |")
    print("|---" * 6 + "|")
    series = int(sys.argv[1]) if sys.argv[1:] else 100
    sys.exit(int(min([row(reaction, series) for reaction in sys.argv[2:] or runs.REACTIONS]) < 0.93))
