import tomllib

import known
import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

import ignition as ig

COOLED = ["oven", known.FAULTS / "ovens-cooled.csv", "--shape", "cube", "--heat-transfer", "10 W/(m^2 K)"]
COOLED += ["--conductivity", "0.15 W/(m K)"]
CUBE = tomllib.loads(known.HMX_CASE) | {"body": {"shape": "cube", "side": "3 m", "heat_transfer": "10 W/(m^2 K)"}}


def test_oven_interval_against_statsmodels_and_its_record_in_a_case(cli, write):
    write("oven.csv", "thickness (cm),critical (°C)\n3,180\n5,160\n7,145\n14,130\n")
    done = cli(
        "oven", "oven.csv", "--shape", "slab", "--predict", "2 m", "--out", "cake.toml", "--plot", "o.svg", "--json"
    )
    (prediction,) = done.json["predictions"]
    half, heat = np.array([0.015, 0.025, 0.035, 0.07]), np.array([180, 160, 145, 130]) + 273.15
    line = sm.OLS(np.log(0.8784576797812903 * heat**2 / half**2), sm.add_constant(1 / heat)).fit()
    assert done.json["activation_energy_error"] == pytest.approx(line.bse[1] * float(known.R))
    for key, column in (("temperature", "mean"), ("lower", "obs_ci_upper"), ("upper", "obs_ci_lower")):
        band = line.get_prediction([1, 1 / prediction[key]]).summary_frame()[column][0]
        assert np.log(0.8784576797812903 * prediction[key] ** 2) == pytest.approx(band, rel=1e-9)
    assert "long extrapolation" in done.err
    case = write("case.toml", known.HMX_CASE.replace("HMX", "cake.toml").replace("sphere", "slab"))
    assert ig.assess(case).physics["critical_temperature"] == pytest.approx(prediction["temperature"])


def test_oven_tests_that_rise_with_size_are_refused():
    with pytest.raises(ig.InputError, match="does not fall"):
        ig.fit_oven(([0.01, 0.02], [400, 420]), "cube")


def test_cooled_samples_give_back_the_kinetics_that_made_them(cli):
    found = cli(*COOLED, "--predict", "3 m", "--out", "coal.toml", "--json").json
    assert found["activation_energy"] == pytest.approx(90_000, abs=50)
    assert found["predictions"][0]["temperature"] - 273.15 == pytest.approx(49.12, abs=0.02)
    case = ig.load_case(CUBE, {"material": "coal.toml"})
    assert ig.assess(case).physics["critical_temperature"] == pytest.approx(found["predictions"][0]["temperature"])
    assert cli(*COOLED, "--out", "coal.toml").code == 0


def test_uncooled_samples_are_warned_of_and_a_film_needs_a_conductivity(cli):
    assert "--heat-transfer" in cli(*COOLED[:4]).err
    assert "--conductivity" in cli(*COOLED[:6]).err


def test_each_row_has_its_own_shape(cli):
    path = known.FAULTS / "ovens-mixed-shapes.csv"
    assert cli("oven", path, "--json").json["activation_energy"] == pytest.approx(90_000, abs=50)
    assert "has a sphere, but --shape is cube" in cli("oven", path, "--shape", "cube").err


@pytest.mark.parametrize("key", ["conductivity", "density", "reaction_heat"])
@pytest.mark.parametrize("held_by", ["record", "case"])
def test_a_lumped_record_follows_a_change_as_a_whole_material_does(key, held_by, write):
    whole = {"density": "800 kg/m^3", "reaction_heat": "1e6 J/kg", "conductivity": "0.2 W/(m K)"}
    lines = "".join(f'{name} = "{value}"\n' for name, value in whole.items() if held_by == "record")
    record = write("own.toml", f'activation_energy = "90 kJ/mol"\nlumped_factor = "4e15 K/m^2"\n{lines}')
    lumped = {"base": str(record)} | (whole if held_by == "case" else {})
    plain = whole | {"activation_energy": "90 kJ/mol", "frequency_factor": "1e6 1/s"}
    doubled = {"conductivity": "0.4 W/(m K)", "density": "1600 kg/m^3", "reaction_heat": "2e6 J/kg"}[key]
    values = {f"material.{key}": doubled}
    expected = ig.assess(ig.load_case(CUBE | {"material": plain}, values)).physics["critical_temperature"]
    source = CUBE | {"material": lumped}
    for case in (ig.load_case(source, values), ig.load_case(source).with_values(values).with_values(values)):
        assert ig.assess(case).physics["critical_temperature"] == pytest.approx(expected, rel=1e-12)


def test_a_record_without_its_conductivity_is_not_varied_in_it():
    record = str(known.FAULTS.parent / "formats/1/oven-record.toml")
    case = ig.load_case(tomllib.loads(known.HMX_CASE), {"material": record})
    with pytest.raises(ig.InputError, match="lumped_factor"):
        ig.sweep(case, {"material.conductivity": [0.1, 0.2]})
    assert any("tested samples" in one for one in ig.assess(case.with_values({"material.conductivity": 0.1})).warnings)


def test_points_that_happen_to_line_up_are_no_better_than_their_brackets(write):
    sizes = np.array([0.01, 0.02, 0.04, 0.08])
    heats = np.array([float(known.temperature_at(known.SPHERE, size)) for size in sizes])
    rows = "".join(f"{size},{heat - 3},{heat + 3}\n" for size, heat in zip(sizes, heats, strict=True))
    tests = ig.read_oven_tests(write("oven.csv", f"radius (m),no ignition (K),ignition (K)\n{rows}"))
    scattered = heats + stats.uniform(-3, 6).rvs((2000, 4), random_state=1)
    slopes = [np.polyfit(1 / row, np.log(row**2 / sizes**2), 1)[0] for row in scattered]
    assert ig.fit_oven(tests, "sphere").activation_energy_error == pytest.approx(np.std(slopes) * 8.314, rel=0.1)


def test_celsius_headed_kelvin_is_warned_of(write):
    tests = ig.read_oven_tests(write("oven.csv", "side (cm),critical (K)\n5,160\n10,140\n20,122\n"))
    assert "likely °C" in ig.fit_oven(tests, "cube").warnings[0]


def test_an_oven_record_carries_the_error_of_the_fitted_line_to_a_probability(cli, write):
    write("oven.csv", "thickness (cm),critical (°C)\n3,180\n5,157\n7,149\n14,128\n")
    cli("oven", "oven.csv", "--shape", "slab", "--out", "cake.toml")
    half, heat = np.array([0.015, 0.025, 0.035, 0.07]), np.array([180, 157, 149, 128]) + 273.15
    line = sm.OLS(np.log(0.8784576797812903 * heat**2 / half**2), sm.add_constant(1 / heat)).fit()
    there = line.get_prediction([1, 1 / 330])
    score = (there.predicted_mean - np.log(0.8784576797812903 * 330**2)) / there.se_mean
    body, ambient = {"shape": "slab", "thickness": "2 m"}, {"mean": "330 K", "sd": "0 K"}
    case = ig.load_case({"kind": "thermal", "material": "cake.toml", "body": body, "ambient": ambient})
    assert [ig.assess(case).headline["runaway"].probability] == pytest.approx(stats.t(2).cdf(score), rel=1e-6)
