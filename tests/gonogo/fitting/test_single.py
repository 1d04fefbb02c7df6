"""The short cuts for one test give what the batch code gives."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ignition as ig
from ignition.gonogo.fitting import limits
from ignition.gonogo.fitting.families import FAMILIES, family_named
from ignition.gonogo.fitting.likelihood import fit_batch
from ignition.gonogo.fitting.shots import as_batch
from ignition.validation.shots import NEYER

TWICE = np.array([0, 0])


def random_shots(rng, falling):
    """From nearly flat to separated, on ladders and off them, grouped or not, and now and then with a dud."""
    count = rng.choice([3, 6, 12, 30, 200])
    z = rng.normal(rng.normal(), rng.choice([0.2, 1, 5]), count).round(rng.choice([0, 6]))
    go = (rng.normal(size=count) < z) != falling
    go[z.argmax()] ^= rng.random() < 0.2
    levels = 10.0 ** rng.integers(-6, 7) * np.exp(z * rng.choice([1e-3, 0.1, 0.5]))
    return ig.Shots(levels, go, rng.integers(1, rng.choice([2, 50]), count))


@settings(max_examples=80)
@given(st.integers(0, 2**32), st.sampled_from(list(FAMILIES)), st.booleans())
def test_one_test_alone_has_the_fit_and_limits_that_it_has_in_a_batch(seed, name, falling):
    rng = np.random.default_rng(seed)
    family = family_named(name, falling)
    batch = as_batch(random_shots(rng, falling), family)
    alone, pair = fit_batch(family.law, batch), fit_batch(family.law, batch.take(TWICE))
    span = float(np.ptp(batch.x))
    assert alone.status[0] == pair.status[0]
    assert alone.mu[0] == pytest.approx(pair.mu[0], rel=1e-9, abs=1e-9 * span, nan_ok=True)
    assert alone.sigma[0] == pytest.approx(pair.sigma[0], rel=1e-9, abs=0, nan_ok=True)

    targets = rng.uniform(0.05, 4) * np.array([-1, 1])
    z = float(family.law.at_score(rng.uniform(-6, 6)))
    expected = limits.ratio_level(pair, np.full(2, z), targets) - batch.x[0]
    found = limits.ratio_levels_of_one(alone, z, targets) - batch.x[0]
    assert found == pytest.approx(expected, rel=1e-8, abs=1e-8 * span)
    level = float(batch.x.mean() + span * rng.normal())
    expected = limits.ratio_z(pair, np.full(2, level), targets)
    assert limits.ratio_zs_of_one(alone, level, targets) == pytest.approx(expected, rel=1e-8, abs=1e-8)


def test_an_ordinary_test_needs_no_bracketed_search(monkeypatch):
    monkeypatch.delattr(limits, "find_roots")
    found = ig.fit(NEYER, at=[7], calibrate=False).fits[0]
    assert found.quantiles[-1].limits["lr"].upper == pytest.approx(12.74553012)
