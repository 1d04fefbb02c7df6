"""Files of each released format, frozen. Never edit them: a new format adds a folder."""

import shutil
from pathlib import Path

import pytest

import ignition as ig
from ignition.files.logs.bench import add_shot

ONE = Path(__file__).parent / "formats" / "1"


def test_format_1_records():
    assert list(vars(ig.load_material(ONE / "record.toml")).values())[:6] == pytest.approx(
        [1800, 3e5, 9e26, 2.1e6, 0.4, 1000]
    )
    assert ig.load_material(ONE / "oven-record.toml").lumped_factor == 1.5329089515981972e16


def test_format_1_cases():
    thermal, bridgewire = (ig.assess(ONE / name) for name in ("thermal.toml", "bridgewire.toml"))
    assert (thermal.name, thermal.physics["biot"], thermal.thresholds["normal"]["sd"]) == ("Drum", 1, pytest.approx(5))
    assert 3600 < thermal.transient.time_to_runaway < 36_000
    assert (bridgewire.confidence, bridgewire.physics["power"]) == (0.9, pytest.approx(0.04))
    assert [(test.name, test.shots) for test in bridgewire.tests] == [("bench", 9), ("fixed (simulated)", 1200)]


def test_format_1_log(tmp_path):
    log = ig.read_log(ONE / "log.csv")
    assert log.design == ig.Bruceton(start=100, step=10, resolution=0.5, min_level=10, max_level=500)
    assert log.shots.levels.tolist() == [100, 90, 100, 110, 100, 90, 80, 90.5, 100.5]
    assert (log.shots.outcomes.tolist(), log.unit) == ([1, 0, 0, 1, 1, 1, 0, 0, 1], "mA")
    assert add_shot(shutil.copy(ONE / "log.csv", tmp_path), True).next_shot().level == 80.5
