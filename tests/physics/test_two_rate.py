"""The two-rate law, and a material that has already reacted, against SciPy's own integrator."""

import numpy as np
import pytest
from runs import R
from scipy.integrate import solve_ivp

import ignition as ig

AMBIENT = 338.15
MATERIAL = {
    "source": "Invented",
    "density": "1000 kg/m^3",
    "specific_heat": "2000 J/(kg K)",
    "conductivity": "0.2 W/(m K)",
    "reaction_heat": "500 J/g",
    "activation_energy": "70 kJ/mol",
    "frequency_factor": "29566 1/s",
    "autocatalytic_activation_energy": "120 kJ/mol",
    "autocatalytic_frequency_factor": "1e13 1/s",
}


def case(**changes):
    body = {"shape": "sphere", "radius": "0.2 m", "heat_transfer": "5 W/(m^2 K)", "stirred": True}
    transient = {"initial": "20 °C", "ambient": f"{AMBIENT} K", "duration": "30 d"}
    return ig.load_case({"kind": "thermal", "material": MATERIAL | changes, "body": body, "transient": transient})


def rate(share, kelvins, order=1, power=1, second=1e13):
    slow, fast = 29_566 * np.exp(-70_000 / (R * kelvins)), second * np.exp(-120_000 / (R * kelvins))
    return (1 - share) ** order * (slow + fast * share**power)


def critical(second):
    """Semenov's critical ambient, for the fastest stage at each temperature."""
    kelvins = np.linspace(310, 350, 801)
    heating = 250 * rate(np.linspace(0, 1, 501)[:, None], kelvins, second=second).max(axis=0)
    return (kelvins - heating / (5 * 3 / 0.2 / 2e6)).max()


@pytest.mark.parametrize(("reacted", "order", "power"), [(0, 1, 1), (0.05, 1, 1), (0.02, 1.5, 0.5)])
def test_a_transient(reacted, order, power):
    def slopes(_, state):
        speed = rate(state[1], state[0], order, power)
        return [250 * speed - 5 * 3 / 0.2 / 2e6 * (state[0] - AMBIENT), speed]

    def is_hot(_, state):
        return state[0] - AMBIENT - 70

    is_hot.terminal = True
    expected = solve_ivp(slopes, (0, 3e6), [293.15, reacted], "LSODA", events=is_hot, rtol=1e-9, atol=1e-12).t[-1]
    found = ig.assess(case(initial_conversion=reacted, reaction_order=order, autocatalytic_order=power))
    assert found.transient.time_to_runaway == pytest.approx(expected, rel=0.005)


def test_a_sweep_over_the_second_rate():
    found = ig.sweep(case(), {"material.autocatalytic_frequency_factor": [1e13, 3e13]}, critical=True)
    assert found.to_frame().iloc[:, 1].tolist() == pytest.approx([critical(1e13), critical(3e13)], abs=0.5)


@pytest.mark.parametrize(
    ("changes", "words"), [({"initial_conversion": 1}, "initial_conversion"), ({"autocatalytic_start": 0.1}, "laws")]
)
def test_bad_constants_are_refused(changes, words):
    with pytest.raises(ig.InputError, match=words):
        ig.assess(case(**changes))
