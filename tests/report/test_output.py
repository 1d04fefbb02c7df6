import json
import math
import pickle
import re
import tomllib
from html.parser import HTMLParser

import known
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from scipy import stats

import ignition as ig
from ignition.reliability.interference import from_log
from ignition.report import numbers

HOSTILE = "<script>x</script> [red] $x^$ =1+1 \x1b[2J 发火"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name.endswith(("href", "src"))]

    def handle_data(self, data):
        self.text += data


def test_a_report_is_self_contained_and_names_stay_text(tmp_path):
    simulate = {"design": "langlie", "lower": "415 K", "upper": "465 K", "shots": 20, "seed": 1}
    values = {"name": HOSTILE, "material.name": HOSTILE, "tests": [{"name": "$x^$ <b>", "simulate": simulate}]}
    result = ig.assess(ig.load_case(tomllib.loads(known.HMX_CASE), values))
    ig.write_report(result, tmp_path / "report.html")
    page = Page(tmp_path / "report.html")
    assert page.tags.count("svg") == 3
    assert not {"script", "b", "img"} & set(page.tags)
    assert all(link.startswith(("#", "data:")) for link in page.links)
    assert "$x^$ <b> (simulated): normal" in page.text
    assert page.text.index("The probability of runaway") < page.text.index("Inputs")
    for text in (page.text, ig.summary(result)):
        assert "<script>x</script> [red] $x^$ =1+1" in text
        assert "\x1b" not in text


@pytest.mark.parametrize("outcomes", [[0, 1, 0, 1], [0, 0, 1, 1], [1, 1, 1, 1], [1, 1, 0, 0]])
def test_a_fit_of_any_status_has_a_report(outcomes, tmp_path):
    result = ig.fit(ig.Shots([1, 2, 3, 4], outcomes), family="all", at=[2.5, 900])
    ig.write_report(result, tmp_path / "report.html")
    text = Page(tmp_path / "report.html").text
    assert (result.fits[0].explanation or "μ = 2.5").split(". ")[0] in text
    assert not re.search(r"\b(nan|inf|None)|(?<=\S )100 %", text)  # an axis may end at 100 %


def test_figures_take_and_return_an_axes_and_label_it():
    case, design = ig.load_case(tomllib.loads(known.LTNR_CASE)), ig.Langlie(lower=1, upper=9)
    assessed, fitted = ig.assess(case), ig.fit(ig.Shots(known.NEYER_LEVELS, known.NEYER_OUTCOMES))
    for plot, result, words in (
        (ig.plot_densities, assessed, "Current (mA)"),
        (ig.plot_probabilities, assessed, "Probability of misfire"),
        (ig.plot_response, fitted, "Level"),
        (ig.plot_sequence, fitted, "Shot"),
        (ig.plot_sweep, ig.sweep(case, {"wire.mass": ["2 µg", "3 µg"]}), "wire.mass (μg)"),
        (ig.plot_sensitivity, ig.sensitivity(case, model="normal"), "powers of ten"),
        (ig.plot_studies, [ig.simulate(design, stats.norm(5), shots=20, runs=50)], "Shots"),
        (ig.plot_oven, ig.fit_oven(([0.01, 0.03], [450, 420]), "cube"), "1/K"),
    ):
        assert plot(result, ax=(ax := Figure().subplots())) is ax
        assert words in ax.get_xlabel()


@given(st.floats(-1e6, -1e-300))
def test_a_probability_short_of_certainty_never_looks_certain(log):
    for chance in (from_log(log), from_log(log).opposite()):
        assert not re.fullmatch(r"[01](\.0*)?", numbers.chance(chance))


def test_small_numbers_in_words():
    assert numbers.chance(from_log(-450.5 * math.log(10))) == "under 1e-9"
    assert numbers.chance(from_log(-8.5 * math.log(10))) == "3.16e-9"
    assert numbers.chance(from_log(math.log(9.9999e-5)).opposite()) == "1 − 1.00e-4"
    assert numbers.percent(0.999999999) == "99.9999999 %"


def test_each_warning_has_its_code_in_python_and_in_json_and_survives_pickling():
    result = ig.assess(ig.load_case(tomllib.loads(known.HMX_CASE), {"material.density": "1.79 kg/m^3"}))
    assert result.warning_codes[:2] == ["unusual-value", "mass-below-zero"]
    assert json.loads(ig.to_json(result))["warning_codes"] == result.warning_codes
    assert [one.code for one in pickle.loads(pickle.dumps(result.warnings))] == result.warning_codes


def test_a_result_is_told_by_its_type_and_not_by_its_name():
    with pytest.raises(ig.InputError, match="has no answer"):
        ig.summary(type("Analysis", (), {})())
