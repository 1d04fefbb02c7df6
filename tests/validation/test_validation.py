import pytest

from ignition.physics import thermal
from ignition.validation import capabilities, studies


@pytest.mark.slow
def test_every_published_figure_agrees_or_is_explained(cli, monkeypatch):
    monkeypatch.setattr("ignition.validation.run._EVERY", 25)
    found = cli("validate", "--json").json
    assert found["passed"]
    assert all(check["why"] for check in found["checks"] if check["verdict"] != "agrees")


@pytest.mark.parametrize("fault", ["formula", "design"])
def test_a_changed_formula_fails(fault, cli, monkeypatch):
    for name in ("comparison_replays", "ostr_replays", "neyer_rows"):
        monkeypatch.setattr(studies, name, list)
    monkeypatch.setattr(capabilities, "limits", list)
    assert cli("validate").code == 0
    if fault == "formula":
        right = thermal.log_w
        monkeypatch.setattr(thermal, "log_w", lambda material, size: right(material, size) + 0.01)
    else:
        monkeypatch.setattr("ignition.gonogo.designs.three_pod.VARIANCE_CLAMP", (0.1, 0.2))
    done = cli("validate")
    assert (done.code, "UNEXPLAINED" in done.out) == (1, True)


@pytest.mark.parametrize(
    ("checks", "target", "broken"),
    [
        (capabilities.cooling, "ignition.physics.thermal.biot_number", lambda *_: 2.1),
        (capabilities.transients, "ignition.physics.transient.RUNAWAY", 8),
        (capabilities.transients, "ignition.physics.conduction.diffusivity", lambda *_: 2.01e-7),
        (capabilities.limits, "ignition.gonogo.simulation.calibration._TIE", -0.3),
        (studies.ostr_replays, "ignition.gonogo.designs.ostr.Ostr.streak", 4),
    ],
)
def test_a_broken_capability_fails(checks, target, broken, monkeypatch):
    monkeypatch.setattr(target, broken)
    assert any(check.verdict == "UNEXPLAINED" for check in checks())
