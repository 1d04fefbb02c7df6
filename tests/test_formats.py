"""Files of each released format, frozen. Never edit them: a new format adds a folder."""

import shutil
from pathlib import Path

import pytest

import ignition as ig
from ignition.gonogo.designs.requirement import Specification
from ignition.gonogo.logs.bench import open_bench
from ignition.gonogo.logs.changes import add_shot

ONE = Path(__file__).parent / "formats" / "1"
THREE = ONE.with_name("3")


def test_format_1_records():
    assert list(vars(ig.load_material(ONE / "record.toml")).values())[:6] == pytest.approx(
        [1800, 3e5, 9e26, 2.1e6, 0.4, 1000]
    )
    assert ig.load_material(ONE / "oven-record.toml").lumped_factor == 1.5329089515981972e16


def test_a_format_1_record_keeps_its_doubts():
    case = {"kind": "thermal", "material": str(ONE / "doubted-record.toml"), "body": {"shape": "slab", "size": "1 m"}}
    assert ig.load_case(case).records["material"].doubts == ("The sizes may be full widths.",)


def test_format_1_cases():
    thermal, bridgewire = (ig.assess(ONE / name) for name in ("thermal.toml", "bridgewire.toml"))
    assert (thermal.name, thermal.physics["biot"], thermal.thresholds["normal"]["sd"]) == ("Drum", 1, pytest.approx(5))
    assert 3600 < thermal.transient.time_to_runaway < 36_000
    assert (bridgewire.confidence, bridgewire.physics["power"]) == (0.9, pytest.approx(0.04))
    assert [(test.name, test.shots) for test in bridgewire.tests] == [("bench", 9), ("fixed (simulated)", 1200)]


def test_format_1_packages_and_measured_records():
    case = ig.load_case(ONE / "package.toml")
    material = case.records["material"].properties
    assert case.table.body.body().layers == ((0.01, 0.05), (0.002, 50))
    assert material.kinetics.rows == ((0.01, 93_600, 20.887), (0.5, 93_600, 20.204), (0.9, 93_600, 18.595))
    assert (material.kinetics.coolest, material.reaction_heat, material.density) == (350, 5e5, 1000)
    assert list(vars(material.uncertainty).values()) == pytest.approx([3300, 1.05, None, 0.999, 0.1, None, 0.02, 2])
    assert ig.load_material(ONE / "autocatalytic.toml").formula == (1.5, 0.03, 0.5)


def test_a_format_1_record_of_two_rates():
    material = ig.load_material(ONE / "two-rate.toml")
    assert (material.activation_energy, material.frequency_factor) == (70_000, 29_566)
    assert (material.autocatalytic_activation_energy, material.autocatalytic_frequency_factor) == (120_000, 1e13)
    assert (material.reaction_order, material.autocatalytic_order, material.initial_conversion) == (1.5, 0.5, 0.02)
    assert (material.coolest_seen, material.uncertainty.degrees_of_freedom) == (365.7, 2)


def test_format_1_amounts_and_sunshine():
    result = ig.assess(ONE / "sunlit.toml")
    assert (result.physics["size"], result.transient.solar_rise) == pytest.approx((0.1, 0.7 * 0.5 * 800 / 10))
    assert ig.load_case(ONE / "by-mass.toml").table.body.body().size == pytest.approx(0.5)


def test_format_1_log(tmp_path):
    log = ig.read_log(ONE / "log.csv")
    assert log.design == ig.Bruceton(start=100, step=10, resolution=0.5, min_level=10, max_level=500)
    assert log.shots.levels.tolist() == [100, 90, 100, 110, 100, 90, 80, 90.5, 100.5]
    assert (log.shots.outcomes.tolist(), log.unit) == ([1, 0, 0, 1, 1, 1, 0, 0, 1], "mA")
    assert add_shot(shutil.copy(ONE / "log.csv", tmp_path), True).next_shot().level == 80.5


def test_a_format_1_log_goes_on_in_format_1_until_it_needs_more(tmp_path):
    path = Path(shutil.copy(ONE / "log.csv", tmp_path))
    path.write_text(path.read_text().replace("# unit", "# planned = soon\n# unit"))
    before = path.read_text()
    add_shot(path, True)
    assert path.read_text() == before + "10,90.5,90.5,go\n"
    log = add_shot(path, None, note="lead broke").log
    assert (len(log.shots), log.entries[-1].note, log.stages[0].planned) == (10, "lead broke", None)
    assert "# format = 2" in path.read_text()


def test_format_2_log(tmp_path):
    log = ig.read_log(ONE.with_name("2") / "log.csv")
    assert (log.heading.item, log.heading.lot, log.heading.operator) == ("Simulated squib, type A", "7", "Bench 2")
    assert log.heading.need == Specification(all_fire=1.2, no_fire=0.4, reliability=0.99, confidence=0.9)
    assert [(stage.design.name, stage.planned, stage.first) for stage in log.stages] == [
        ("aimed", 4, 0),
        ("fixed", None, 4),
    ]
    assert log.design.rig_levels == (0.6, 0.7, 0.8, 0.9, 1.2)
    assert (log.shots.levels.tolist(), log.shots.outcomes.tolist()) == ([0.8, 0.7, 0.7, 0.8, 1.2], [1, 0, 0, 1, 1])
    assert [(entry.serial, entry.note, entry.void) for entry in log.entries[:2]] == [
        ("A-1", "", False),
        ("", "=open lead", True),
    ]
    assert add_shot(shutil.copy(log.path, tmp_path), True).next_shot().complete


def test_a_format_1_case_pools_its_tests():
    assert [(test.name, test.shots) for test in ig.assess(ONE / "pooled.toml").tests] == [
        ("first (simulated)", 1200),
        ("second (simulated)", 1200),
        ("pooled (simulated)", 2400),
    ]


def test_format_3_log_opens_whole():
    log = ig.read_log(THREE / "log.csv")
    assert (log.heading.item, log.heading.pulse, log.heading.temperature) == (
        "Simulated squib, type A",
        "2 ms",
        "-40 °C",
    )
    assert vars(log.heading.need) == {
        "all_fire": 1.2, "no_fire": 0.4, "reliability": 0.99, "confidence": 0.9, "all_fire_pulse": "2 ms",
        "no_fire_pulse": "1 ms", "stray": 0.04, "margin": "20 dB", "both_families": True,
    }  # fmt: skip
    assert log.design == ig.Neyer(mu_min=0.7, mu_max=0.9, sigma_guess=0.04, resolution=0.001)
    assert [(stage.design.name, stage.first) for stage in log.stages] == [("neyer", 0), ("fixed", 12)]
    assert open_bench(log.path).preamble.stages[0].usual_resolution
    assert log.shots.levels.tolist()[3:6] == [0.767, 0.82, 0.841]
    assert log.shots.outcomes.tolist() == [0, 1, 1, 0, 1, 0, 0, 1, 0, 1, 1, 0, 1, 1]
    assert [(entry.shot, entry.voided_result) for entry in log.entries if entry.void] == [(6, "no-go")]
    assert [(one.shot, one.level, one.result) for one in log.trail.undone] == [(5, 0.82, "no-go")]
    assert "log-edited" not in log.warning_codes


def test_format_3_log_goes_on(tmp_path):
    bench = add_shot(shutil.copy(THREE / "log.csv", tmp_path), True)
    assert bench.next_shot().complete
    assert "log-edited" not in bench.log.warning_codes


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0.841,no-go", "0.841,go"),
        ("# pulse = 2 ms", "# pulse = 1 ms"),
        ("-40 °C", "-55 °C"),
        ("no_fire_pulse = 1 ms", "no_fire_pulse = 2 ms"),
        ("both_families = true", "both_families = false"),
        ("per_level = 3", "per_level = 2"),
        ("0.82 0.82 no-go", "0.82 0.82 go"),
    ],
)
def test_format_3_check_values_show_an_edit(write, old, new):
    edited = (THREE / "log.csv").read_text("utf-8").replace(old, new)
    assert "log-edited" in ig.read_log(write("log.csv", edited)).warning_codes
