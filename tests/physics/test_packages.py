"""Bodies of every shape in time, against series, balances and the classical limits."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, optimize, special

import ignition as ig
from ignition.physics.transient import _runaway_time

R = 8.31446261815324
MATERIAL = ig.Material(
    density=1000,
    activation_energy=93_600,
    frequency_factor=1.19e9,
    reaction_heat=5e5,
    conductivity=0.2,
    specific_heat=2000,
)
INERT = replace(MATERIAL, frequency_factor=1e-9)
DIFFUSIVITY = 1e-7


def slab_centre(half, seconds, film):
    """The share of a step in the ambient that the centre of a cooled slab still lacks."""
    biot = film * half / 0.2
    brackets = [(n * np.pi + 1e-9, (n + 0.5) * np.pi) for n in range(30)]
    roots = np.array([optimize.brentq(lambda x: x * np.sin(x) - biot * np.cos(x), *ends) for ends in brackets])
    weights = 4 * np.sin(roots) / (2 * roots + np.sin(2 * roots))
    return weights @ np.exp(-(roots**2) * DIFFUSIVITY * seconds / half**2)


def cylinder_centre(radius, seconds, film):
    biot = film * radius / 0.2
    brackets = zip([1e-9, *special.jn_zeros(1, 29)], special.jn_zeros(0, 30), strict=True)
    roots = np.array([optimize.brentq(lambda x: x * special.j1(x) - biot * special.j0(x), *ends) for ends in brackets])
    weights = 2 * special.j1(roots) / (roots * (special.j0(roots) ** 2 + special.j1(roots) ** 2))
    return weights @ np.exp(-(roots**2) * DIFFUSIVITY * seconds / radius**2)


def centre_after(body, seconds):
    return ig.time_to_runaway(INERT, body, initial=280, ambient=320, duration=seconds).centre[-1]


def test_an_inert_drum_is_the_product_of_two_series():
    lacking = cylinder_centre(0.2, 1e5, 5) * slab_centre(0.3, 1e5, 5)
    drum = ig.Body("finite-cylinder", 0.2, (1.5,), heat_transfer=5)
    assert centre_after(drum, 1e5) == pytest.approx(320 - 40 * lacking, abs=5e-3)


def test_an_inert_box_in_a_layer_is_the_product_of_three_series():
    film = 1 / (1 / 5 + 0.01 / 0.05)
    lacking = math.prod(slab_centre(half, 6e4, film) for half in (0.1, 0.15, 0.2))
    box = ig.Body("box", 0.1, (1.5, 2), heat_transfer=5, layers=((0.01, 0.05),))
    assert centre_after(box, 6e4) == pytest.approx(320 - 40 * lacking, abs=5e-3)


@pytest.mark.parametrize(
    ("shape", "volume", "area"),
    [
        ("slab", 0.1, lambda r: 1.0),
        ("cylinder", np.pi * 0.1**2, lambda r: 2 * np.pi * r),
        ("sphere", 4 / 3 * np.pi * 0.1**3, lambda r: 4 * np.pi * r**2),
    ],
)
def test_layers_add_their_resistances(shape, volume, area):
    shells = [integrate.quad(lambda r: 1 / area(r), *ends)[0] for ends in ((0.1, 0.12), (0.12, 0.17))]
    resistance = shells[0] / 0.05 + shells[1] / 0.3 + 1 / (5 * area(0.17))
    body = ig.Body(shape, 0.1, heat_transfer=5, stirred=True, layers=((0.02, 0.05), (0.05, 0.3)))
    assert centre_after(body, 2e6 * volume * resistance) == pytest.approx(320 - 40 / math.e, abs=5e-3)


def test_the_heat_released_is_either_stored_or_lost():
    body = ig.Body("cube", 0.1, heat_transfer=5, stirred=True)
    found = ig.time_to_runaway(MATERIAL, body, initial=325, ambient=325, duration=5e5, consumption=True)
    lost = 5 * 6 * 0.2**2 * integrate.simpson(found.centre - 325, x=found.time)
    stored = 2e6 * 0.2**3 * (found.centre[-1] - 325)
    assert lost + stored == pytest.approx(found.conversion * 5e8 * 0.2**3, rel=3e-3)


def runs_away(body, ambient):
    found = ig.time_to_runaway(MATERIAL, body, initial=ambient - 5, ambient=ambient, duration=3e8)
    return found.time_to_runaway is not None


def test_semenovs_limit():
    """The heat made and the heat lost touch at T − Tₐ = RT²/E."""
    loss = 5 * 3 / 0.25
    touching = optimize.brentq(lambda t: 5e8 * 1.19e9 * np.exp(-93_600 / R / t) - loss * R * t * t / 93_600, 250, 450)
    critical = touching - R * touching**2 / 93_600
    body = ig.Body("sphere", 0.25, heat_transfer=5, stirred=True)
    assert [runs_away(body, critical + step) for step in (-0.05, 0.05)] == [False, True]


@pytest.mark.parametrize(("shape", "aspect", "delta"), [("cube", (), 2.48), ("finite-cylinder", (1,), 2.76)])
def test_frank_kamenetskiis_limit(shape, aspect, delta):
    """His δ_cr, which the exact Arrhenius term raises by a share of about 1.07 RT/E."""

    def excess(t):
        own = 0.2**2 * 5e8 * 1.19e9 * 93_600 * np.exp(-93_600 / R / t) / (0.2 * R * t * t)
        return own - delta * (1 + 1.07 * R * t / 93_600)

    critical = optimize.brentq(excess, 250, 450)
    assert [runs_away(ig.Body(shape, 0.2, aspect), critical + step) for step in (-0.3, 0.3)] == [False, True]


def test_an_autocatalytic_reaction_is_critical_in_its_fastest_stage():
    autocatalytic = replace(MATERIAL, autocatalytic_start=0.03)
    at_its_fastest = replace(MATERIAL, frequency_factor=1.19e9 * (1.03 / 2) ** 2)  # the top of (1 − α)(z + α)
    found, expected = (ig.criticality(one, ig.Body("sphere", 0.25)) for one in (autocatalytic, at_its_fastest))
    assert found.temperature == pytest.approx(expected.temperature, abs=1e-6)


def test_a_season_of_hourly_air_against_finite_volumes():
    hours = np.arange(24 * 120 + 1.0)
    air = 293.15 + 16 * np.sin(np.pi * hours / hours[-1]) + 6 * np.sin(2 * np.pi * hours / 24)
    faces = np.linspace(0, 0.4, 31)
    volumes, step = np.diff(faces**3) / 3, faces[1]
    outermost = 0.4**2 / (1 / 5 + step / 2 / 0.2)

    def slopes(time, state):
        kelvins, shares = state.reshape(2, -1)
        lost = outermost * (kelvins[-1] - np.interp(time / 3600, hours, air))
        outward = np.concatenate([[0], -0.2 * faces[1:-1] ** 2 * np.diff(kelvins) / step, [lost]])
        rates = 1.19e9 * np.exp(-93_600 / R / kelvins) * (1 - shares)
        return np.append(250 * rates - np.diff(outward) / volumes / 2e6, rates)

    def ignited(_, state):
        return state[0] - 420

    ignited.terminal = True
    start = np.repeat([293.15, 0], 30)
    expected = integrate.solve_ivp(slopes, (0, hours[-1] * 3600), start, "RK23", events=ignited, max_step=1200)
    found = ig.time_to_runaway(
        replace(MATERIAL, reaction_order=1),
        ig.Body("sphere", 0.4, heat_transfer=5),
        initial=293.15,
        ambient=(hours * 3600, air),
        duration=hours[-1] * 3600,
    )
    assert found.time_to_runaway == pytest.approx(expected.t_events[0][0], rel=2e-3)


def test_a_runaway_that_pauses_is_timed_by_its_fastest_rise_and_a_later_one_does_not_count():
    time = np.linspace(0, 100, 10_001)
    steps = [(4, 20, 2), (5, 40, 1), (-9, 60, 2), (9, 80, 0.2)]  # the height, the time and the width of each
    theta = sum(height * special.expit((time - when) / width) for height, when, width in steps)
    quickening = np.append([0, 0], np.diff(theta, 2))
    assert _runaway_time(time, theta > 3, theta, quickening) == pytest.approx(40, abs=0.01)


def test_the_adiabatic_time_to_the_fastest_rate():
    def rate(rise):
        return (250 - rise) * 1.19e9 * np.exp(-93_600 / R / (323.15 + rise))

    fastest = optimize.minimize_scalar(lambda rise: -rate(rise), bounds=(0, 250)).x
    expected = integrate.quad(lambda rise: 1 / rate(rise), 0, fastest)[0]
    assert ig.adiabatic_time(MATERIAL, 323.15, consumption=True) == pytest.approx(expected, rel=1e-4)
