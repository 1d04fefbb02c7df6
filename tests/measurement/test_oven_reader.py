import pytest

import ignition as ig


@pytest.mark.parametrize(
    "text",
    [
        "thickness (cm),critical temperature (°C)\n3,180\n5,160.5\n",
        "Oven tests;\n\nT (°C);Thickness/mm\n180;30\n160,5;50\n",
        "thickness,temperature\n3 cm,453.15 K\n5 cm,433.65 K\n",
        "Thickness (cm),No ignition (°C),Ignition (°C)\n3,178,182\n5,160,161\n",
        "Thickness (cm),Highest subcritical (°C),Lowest supercritical (°C)\n3,178,182\n5,160,161\n",
        "Thickness (cm),Oven (°C),Result\n3,178,NI\n3,182,I\n5,161,I\n5,160,NI\n",
        "Test,Wall (mm),Thickness (cm),Tc (°C),Lab temp (°C)\nA,1,3,180,20\nB,2,5,160.5,21\nAvg,1.5,4,170,20\n",
        "Thickness (cm),Oven (°C),Result\n3,170,no\n3,178,no\n3,182,yes\n5,161,yes\n5,160,no\n7,150,yes\n",
    ],
)
def test_oven_forms(text, write):
    tests = ig.read_oven_tests(write("oven.csv", text))
    assert (tests.measure, tests.sizes, tests.temperatures) == (
        "thickness",
        pytest.approx([0.03, 0.05]),
        pytest.approx([453.15, 433.65]),
    )


def test_an_oven_file_without_units_is_refused(write):
    with pytest.raises(ig.InputError, match="`size_unit`"):
        ig.read_oven_tests(path := write("oven.csv", "side,temperature\n3,180\n"))
    assert ig.read_oven_tests(path, size_unit="cm", temperature_unit="C").temperatures == pytest.approx([453.15])


def test_oven_trials_are_never_taken_for_critical_temperatures(write):
    with pytest.raises(ig.InputError, match="trials"):
        ig.read_oven_tests(write("oven.csv", "Half side (cm),Oven (°C),Time to ignition (h)\n3,178,\n3,182,2\n"))
    assert ig.read_oven_tests(write("oven.csv", "Half side (cm),Tc (°C)\n3,178\n")).measure == "size"


def test_twice_the_radius_is_a_diameter(write):
    assert ig.read_oven_tests(write("oven.csv", "2r (cm),Tc (°C)\n3,180\n5,160\n")).measure == "diameter"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Material,Side (cm),Tc (°C)\ncoal,3,180\nwood,5,160\n", "lots-untested"),
        ("Side (cm),Oven (°C),Seen\n3,180,smouldered\n5,160,nothing\n", "critical-assumed"),
    ],
)
def test_what_an_oven_file_leaves_open_is_warned_of(text, code, write):
    assert ig.read_oven_tests(write("oven.csv", text)).warning_codes == [code]


def test_masses_give_volumes_by_the_density(write):
    path = write("ovens.csv", "mass (g),critical temperature (°C)\n75,160\n600,140\n4800,122\n")
    assert ig.read_oven_tests(path, density=600).sizes == pytest.approx([0.05**3, 0.1**3, 0.2**3])
    assert ig.fit_oven(path, "cube", density=600).tests.measure == "volume"
    with pytest.raises(ig.InputError, match="`density`"):
        ig.read_oven_tests(path)
