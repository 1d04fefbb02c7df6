"""Sunshine in a history, and on a body."""

import math

import pytest

import ignition as ig

INERT = {
    "density": "1000 kg/m^3", "specific_heat": "2000 J/(kg K)", "conductivity": "0.2 W/(m K)",
    "reaction_heat": "500 J/g", "activation_energy": "200 kJ/mol", "frequency_factor": "1e12 1/s",
}  # fmt: skip
BALL = {"shape": "sphere", "radius": "0.15 m", "heat_transfer": "10 W/(m^2 K)", "stirred": True}  # τ = 10,000 s
STEADY = "time (s),air (°C),GHI (W/m2)\n0,20,800\n20000,20,800\n"


@pytest.fixture
def assess(write):
    def run(text=STEADY, body=BALL, **keys):
        transient = {"initial": "20 °C", "history": str(write("air.csv", text)), **keys}
        return ig.assess(ig.load_case({"kind": "thermal", "material": INERT, "body": body, "transient": transient}))

    return run


def test_a_stirred_body_under_a_rising_sun(assess):
    heating = assess(STEADY.replace("0,20,800", "0,20,0", 1), absorptivity=0.7, sunlit_share="50 %").transient
    rise = 0.7 * 0.5 * 800 / 10
    assert heating.solar_rise == pytest.approx(rise)
    assert heating.centre[-1] - 293.15 == pytest.approx(rise * (1 - (1 - math.exp(-2)) / 2), abs=0.01)


def test_a_solid_body_under_a_steady_sun(assess):
    """At a Biot number of 1, a sphere's roots are odd multiples of π/2. The Fourier number is 0.5."""
    body = {**BALL, "radius": "0.02 m", "stirred": False}
    heating = assess(body=body, absorptivity=0.5, duration="2000 s").transient
    roots = [(n + 0.5) * math.pi for n in range(9)]
    left = sum(2 * math.sin(root) / root * math.exp(-(root**2) * 0.5) for root in roots)
    assert heating.centre[-1] - 293.15 == pytest.approx(40 * (1 - left), abs=0.01)


def test_sunshine_that_is_not_used_is_a_condition(assess):
    unused = assess()
    assert unused.transient.peak_temperature == pytest.approx(293.15)
    assert "holds only if the body is in the shade" in ig.summary(unused)
    assert not assess(absorptivity=0).warnings
    assert not assess(STEADY.replace("800", "0")).warnings
    assert assess(STEADY.replace("W/m2", "MJ/m2")).warning_codes == ["sun-not-used"]


def test_a_share_of_a_solid_body_is_a_condition(assess):
    assert assess(body={**BALL, "stirred": False}, absorptivity=1, sunlit_share=0.5).warning_codes == ["sun-averaged"]


@pytest.mark.parametrize(
    "text",
    [
        "time (h),air (°C),DHI (W/m^2),GHI (W/m^2),Clearsky GHI (W/m^2)\n0,20,9,-2,9\n1,21,90,500,900\n",
        "time (h),air (°C),Solar radiation [kW/m²]\n0,20,0\n1,21,0.5\n",
        "time (h),air (°C),G(h),Gd(h)\n0,20,0,0\n1,21,500,90\n\nG(h): Global (W/m2)\nGd(h): Diffuse (W/m2)\n",
    ],
)
def test_the_global_irradiance_is_found(assess, text):
    assert assess(text, absorptivity=1).transient.solar_rise == pytest.approx(50)


def test_an_epw_file_has_its_sunshine_in_the_14th_column(assess):
    head = "LOCATION,A\n" + "COMMENTS,none\n" * 6 + "DATA PERIODS,1\n"
    rows = "".join(f"2020,6,1,{hour},0,?,2{hour},9,50,99000,1200,1300,300,{hour}00,800,50\n" for hour in range(1, 6))
    assert assess(head + rows, absorptivity=1).transient.solar_rise == pytest.approx(50)


@pytest.mark.parametrize(
    ("text", "keys", "words"),
    [
        (STEADY, {"absorptivity": 70}, "cannot pass 1"),
        (STEADY, {"solar_column": "GHI"}, "absorptivity is not"),
        (STEADY, {"absorptivity": 1, "body": {"shape": "cube", "side": "1 m"}}, "Add body.heat_transfer"),
        (STEADY, {"absorptivity": 1, "solar_unit": "kW/m^2"}, "file's unit is not"),
        (STEADY.replace("W/m2", "MJ/m2"), {"absorptivity": 1}, "no unit of irradiance"),
        (STEADY.replace(" (W/m2)", ""), {"absorptivity": 1}, "transient.solar_unit"),
        (STEADY.replace("GHI", "DHI"), {"absorptivity": 1}, "transient.solar_column"),
        (STEADY.replace("GHI (W/m2)", "RH (%)"), {"absorptivity": 1}, "no column holds any sunshine"),
        (STEADY + "30000,20,-999\n", {"absorptivity": 1}, 'row 4: "-999"'),
    ],
)
def test_doubtful_sunshine_is_refused(assess, text, keys, words):
    with pytest.raises(ig.InputError, match=words):
        assess(text, **keys)


def test_sunshine_in_capitals(write):
    path = write("air.csv", STEADY.upper())
    assert ig.read_history(path, solar_column="GHI").irradiance.tolist() == [800, 800]


def test_the_brightest_hour_is_not_read_as_one_watt(write):
    path = write("air.csv", "time (h);air (°C);GHI (W/m2)\n0;20;0\n1;21;909\n2;22;1.014\n")
    with pytest.raises(ig.InputError, match="thousands separator"):
        ig.read_history(path, solar_column="GHI")
    assert ig.read_history(path, solar_column="GHI", decimal=",").irradiance.tolist() == [0, 909, 1014]


@pytest.mark.filterwarnings("error")
def test_a_lone_reading_of_sunshine_is_no_time_of_day(write):
    path = write("air.csv", "time (h),air (°C),sun\n0,20,\n1,21,1014\n")
    assert ig.read_history(path).times.tolist() == [0, 3600]
