"""Bodies by volume or mass, values set over a case, and where each input is said to come from."""

import math

import known
import pytest

import ignition as ig
from ignition.cases.inputs import listed_inputs

DRUM = known.EXAMPLES / "drum.toml"  # 0.4 m across and 0.6 m high, at 1000 kg/m³
DOUBTS = {"critical_temperature": {"sd": "10 K"}, "ambient": {"mean": "400 K", "sd": "10 K"}}


def hmx(material="HMX", **body):
    return ig.load_case({"kind": "thermal", "material": material, "body": body, **DOUBTS})


@pytest.mark.parametrize(
    ("shape", "amount", "lengths"),
    [
        ("cube", {"volume": "27 m³"}, {"side": "3 m"}),
        ("cube", {"mass": "1.79 t"}, {"side": "1 m"}),
        ("sphere", {"volume": f"{4000 * math.pi / 3} L"}, {"radius": "1 m"}),
        ("finite-cylinder", {"volume": f"{24 * math.pi} l", "aspect": 1.5}, {"diameter": "0.4 m", "height": "0.6 m"}),
        ("box", {"volume": "6 m3", "aspect": [0.5, 1.5]}, {"length": "2 m", "width": "1 m", "height": "3 m"}),
    ],
)
def test_an_amount_gives_the_body_that_its_lengths_give(shape, amount, lengths):
    found, expected = (hmx(shape=shape, **keys).table.body.body() for keys in (amount, lengths))
    assert (found.size, *found.aspect) == pytest.approx((expected.size, *expected.aspect))


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ({"shape": "cylinder", "volume": "200 L"}, "endless.*finite-cylinder"),
        ({"shape": "slab", "mass": "2 kg"}, "endless, so it has no mass"),
        ({"shape": "finite-cylinder", "volume": "200 L"}, "aspect = 1.5"),
        ({"shape": "finite-cylinder", "volume": "200 L", "aspect": "1,5"}, "one aspect.*has 2"),
        ({"shape": "box", "volume": "200 L", "aspect": 2}, "two aspects"),
        ({"shape": "cube", "volume": "1 L", "aspect": 2}, "no aspect"),
        ({"shape": "cube", "volume": "1 L", "mass": "1 kg"}, "both volume and mass"),
        ({"shape": "cube", "volume": "1 L", "side": "1 m"}, "both volume and side"),
        ({"shape": "cube", "side": "1 m", "aspect": 2}, "lengths fix it"),
        ({"shape": "cube", "volume": "55 gal"}, "imperial_gallon"),
        ({"shape": "cube", "mass": "20 mt"}, "tonne"),
    ],
)
def test_a_doubtful_amount_is_refused(body, words):
    with pytest.raises(ig.InputError, match=words):
        hmx(**body)


def test_a_mass_needs_a_density():
    with pytest.raises(ig.InputError, match="body: mass gives no size"):
        hmx({"activation_energy": "100 kJ/mol", "lumped_factor": "1e15 K/m^2"}, shape="cube", mass="1 kg")


@pytest.mark.parametrize("values", [{"body.volume": f"{192 * math.pi} L"}, {"body.mass": f"{192 * math.pi} kg"}])
def test_a_drum_keeps_its_proportions(values):
    case = ig.load_case(DRUM, values)
    body = case.table.body.body()
    assert (body.size, *body.aspect) == pytest.approx((0.4, 1.5))
    assert case.inputs["body.aspect"].source == "from the case's lengths"
    assert case.with_values({"body.radius": 1, "body.height": 1}).table.body.body().aspect == (0.5,)


def test_a_mass_follows_the_density():
    case = hmx(shape="cube", mass="1000 kg").with_values({"material.density": 125})
    assert case.table.body.body().size == pytest.approx(1)


@pytest.mark.parametrize(("key", "value"), [("body.volume", 8), ("body.mass", 8 * 1790)])
def test_what_ifs_take_an_amount(key, value):
    expected = ig.assess(hmx(shape="cube", side="2 m")).headline["runaway"].probability
    assert ig.solve(hmx(shape="cube", side="1 m"), key, expected).value == pytest.approx(value, rel=1e-4)
    swept = ig.sweep(hmx(shape="cube", side="1 m"), {key: [1, value]})
    assert max(one.probability[1] for one in swept.results) == pytest.approx(expected)


def test_a_plain_number_is_in_si_for_a_key_that_the_case_lacks():
    values = {"critical_temperature.sd": 5, "ambient": {"mean": 300, "sd": 2}, "confidence": 0.9}
    values["body.layers"] = [{"thickness": 0.01, "conductivity": 0.05}]
    table = ig.load_case(DRUM).with_values(values).table
    assert (table.critical_temperature.sd, table.ambient.mean, table.confidence) == (5, 300, 0.9)
    assert table.body.body().layers == ((0.01, 0.05),)


def sources(case):
    return {key: one.source for key, one in listed_inputs(case).items()}


def test_what_is_set_is_not_credited_to_the_file():
    values = {"body.layers": [{"thickness": "1 cm", "conductivity": "0.05 W/(m K)"}], "body.stirred": True}
    for case in (ig.load_case(DRUM, values), ig.load_case(DRUM).with_values(values)):
        found = sources(case)
        assert found["body.layers[1].thickness"] == found["body.stirred"] == "set for this run"
        assert (found["body.height"], found["material.density"]) == ("the case", "Invented for this example")


def test_a_material_that_is_set_keeps_its_own_sources():
    found = sources(hmx(shape="cube", side="1 m").with_values({"material": "LTNR"}))
    assert (found["material"], found["ambient.distribution"]) == ("set for this run", "the default")
    assert "vol. 16" in found["material.density"]


def test_a_record_keeps_the_credit_for_its_own_errors(write):
    record = write("lot.toml", 'base = "HMX"\nsource = "Lab 2"\nuncertainty = { density = "2 %" }\n')
    found = sources(hmx({"base": str(record), "uncertainty": {"conductivity": "5 %"}}, shape="cube", side="1 m"))
    assert (found["material.uncertainty.density"], found["material.uncertainty.conductivity"]) == ("Lab 2", "the case")
