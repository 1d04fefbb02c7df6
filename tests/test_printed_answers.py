"""Each printed limit, verdict and direction is held to the result behind it, and errs only on the safe side."""

import html
import json
import math
import re
import tomllib
from dataclasses import replace
from functools import cache
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import ignition as ig

EXAMPLES = Path(__file__).parents[1] / "ignition/examples"
N = r"-?\d+(?:\.\d+)?(?:e-?\d+)?"
LOT = ((80, 10, 1), (90, 10, 3), (100, 10, 7), (110, 10, 9), (120, 10, 10))  # level, shots, gos
FALLING = tuple((level, shots, shots - gos) for level, shots, gos in LOT)
WIDE = ((20, 6, 1), (40, 6, 2), (60, 6, 4), (80, 6, 5))
WORDS = {"met": "MET", "not-shown": "NOT SHOWN", "failed": "FAILED"}
MODEL_SPEAKS = "under 1e-9 comes from the model alone"
few = settings(max_examples=20)
both_ways = pytest.mark.parametrize("falling", [False, True], ids=["rising", "falling"])


def table(rows, heading="current (mA)"):
    return pd.DataFrame(rows, columns=[heading, "shots", "gos"])


def told(result, details=False):
    return " ".join(ig.summary(result, details=details).split())


def first_page(result, folder):
    ig.write_report(result, path := folder / "report.html")
    page, _ = path.read_text(encoding="utf-8").split("<body>")[1].split("<hr>", 1)
    return " ".join(html.unescape(re.sub(r"<svg.*?</svg>|<[^>]+>", " ", page, flags=re.S)).split())


def figures(pattern, text):
    """The numbers that stand where the pattern has #."""
    found = re.search(re.escape(pattern).replace(r"\#", f"({N})"), text)
    assert found, f"{pattern!r} is not in {text!r}"
    return [float(one) for one in found.groups()]


def assert_rounded(shown, true, up, by):
    """Rounded the stated way, and by no more than `by`."""
    assert -1e-8 * abs(true) <= (shown - true if up else true - shown) <= by * (1 + 1e-6), (shown, true)


def case(name, **changes):
    content = tomllib.loads((EXAMPLES / name).read_text(encoding="utf-8"))
    return ig.load_case({key: value for key, value in content.items() if key != "tests"} | changes)


# Fits


@cache
def fitted(falling=False):
    return ig.fit(table(FALLING if falling else LOT), falling=falling, at=[60, 130])


def relied_on(one):
    return one.limits[one.method]


def with_limits(one, lower, upper, name="limits"):
    limits = getattr(one, name)
    return replace(one, **{name: limits | {one.method: replace(limits[one.method], lower=lower, upper=upper)}})


def with_fit(result, **changes):
    return replace(result, fits=(replace(result.fits[0], **changes),))


def check_levels(result, text):
    rare, median, common = map(relied_on, result.fits[0].quantiles)
    for claim, limits, up in (
        ("No-fire: at most 0.1 % fire", rare, result.falling),
        ("All-fire: at least 99.9 % fire", common, not result.falling),
    ):
        (shown,) = figures(f"{claim} at # mA and {'above' if up else 'below'}", text)
        assert_rounded(shown, limits.upper if up else limits.lower, up, by=1)
    lower, upper = figures("Median # mA to # mA", text)
    assert_rounded(lower, median.lower, up=False, by=1)
    assert_rounded(upper, median.upper, up=True, by=1)


@both_ways
def test_a_fit_prints_the_limit_of_the_safe_side(falling):
    text = told(fitted(falling))
    assert "With 95 % confidence" in text
    check_levels(fitted(falling), text)


@both_ways
@few
@given(lower=st.floats(0.01, 79), upper=st.floats(121, 5000))
def test_any_limit_of_a_fit_is_rounded_outward(falling, lower, upper):
    result = fitted(falling)
    result = with_fit(result, quantiles=[with_limits(one, lower, upper) for one in result.fits[0].quantiles])
    check_levels(result, told(result))


@pytest.mark.parametrize(("lower", "upper", "words"), [(90.7, None, "at least 90 mA"), (None, 99.2, "at most 100 mA")])
def test_a_median_with_one_limit_says_which(lower, upper, words):
    median = with_limits(fitted().fits[0].quantiles[1], lower, upper)
    assert f"Median {words};" in told(with_fit(fitted(), quantiles=[median]))


@both_ways
def test_the_details_of_a_fit_round_each_limit_outward(falling):
    result = fitted(falling)
    text = told(result, details=True)
    assert "Point Estimate (mA) Limits Lower 95 % Upper 95 %" in text
    assert "Share that fire Level (mA) Lower 95 % Upper 95 %" in text
    for point, one in zip(("0.1", "50", "99.9"), result.fits[0].quantiles, strict=True):
        row = figures(f" {point} % # calibrated # ± # # ± # likelihood ratio # # Wald # #", text)
        assert row[0] == pytest.approx(one.estimate, rel=1e-3)
        pairs = [(row[1], row[3]), row[5:7], row[7:9], figures(f" {point} % # # # ", text)[1:]]
        for (lower, upper), method in zip(pairs, ("calibrated", "lr", "wald", "calibrated"), strict=True):
            assert_rounded(lower, one.limits[method].lower, up=False, by=0.1)
            assert_rounded(upper, one.limits[method].upper, up=True, by=0.1)


@few
@given(lower=st.floats(1e-6, 0.9), gap=st.floats(0.001, 0.9999))
def test_the_limits_on_a_share_are_rounded_outward(lower, gap):
    upper = lower + gap * (1 - lower)
    one = with_limits(fitted().fits[0].probabilities[0], lower, upper)
    one = with_limits(one, 1 - upper, 1 - lower, "complement_limits")
    least, most = figures("at 60 mA at least # % and at most # %", told(with_fit(fitted(), probabilities=[one])))
    assert_rounded(least / 100, lower, up=False, by=min(lower, 1 - lower) / 10)
    assert_rounded(most / 100, upper, up=True, by=min(upper, 1 - upper) / 10)


def test_the_details_round_the_limits_on_a_share_outward():
    text = told(fitted(), details=True)
    assert "Level (mA) P(go) Limits Lower 95 % Upper 95 %" in text
    low, high = fitted().fits[0].probabilities
    _, lower, _, upper, _ = figures(" 60 # calibrated # ± # # ± #", text)
    assert_rounded(lower, relied_on(low).lower, up=False, by=lower / 100)
    assert_rounded(upper, relied_on(low).upper, up=True, by=upper / 100)
    _, rest, _ = figures(" 130 1 − # calibrated # ± #", text)
    assert_rounded(rest, relied_on(high).lower, up=False, by=0.001)


# Verdicts


@cache
def qualified(falling=False, high=160, low=30):
    all_fire, no_fire = (low, high) if falling else (high, low)
    return ig.qualify(table(FALLING if falling else LOT), all_fire=all_fire, no_fire=no_fire, falling=falling)


def check_verdict(one, text, falling=False):
    is_all_fire = one.kind == "all-fire"
    claim = "at least 99.9 %" if is_all_fire else "at most 0.1 %"
    start = f"{one.kind.capitalize()} {one.level:g} mA {WORDS[one.verdict]} "
    assert start in text
    row = re.split(r"(?:All|No)-fire \d", text.split(start)[1])[0]
    if one.verdict == "failed":
        assert row.startswith(f"{'Fewer than 99.9' if is_all_fire else 'More than 0.1'} % fire at {one.level:g} mA.")
    if one.reason:
        assert one.reason in row
        return
    if one.verdict == "not-shown" and 0.01 <= one.confidence_reached <= 0.999:
        (reached,) = figures("The confidence reached is # %.", row)
        assert_rounded(reached, 100 * one.confidence_reached, up=False, by=0.1)
    lead = claim.capitalize() if one.verdict == "met" else f"Shown only: {claim}"
    (shown,) = figures(f"{lead} fire at # mA.", row)
    up = is_all_fire != falling
    assert_rounded(shown, one.limit, up, by=1)
    assert (shown <= one.level if up else shown >= one.level) == (one.verdict == "met")
    if one.verdict == "met" and shown == one.level:
        assert "No margin is shown." in row
    elif one.verdict == "met":
        margin, gain = figures("Margin # mA (# dB).", row)
        assert_rounded(margin, abs(one.level - shown), up=False, by=margin / 100)
        assert_rounded(gain, abs(20 * math.log10(one.level / shown)), up=False, by=gain / 10)


@both_ways
@pytest.mark.parametrize(
    ("high", "low", "verdict"), [(160, 30, "met"), (135, 55, "not-shown"), (115, 75, "failed"), (100, 90, "failed")]
)
def test_each_verdict_is_printed_with_its_direction_and_limit(falling, high, low, verdict):
    result = qualified(falling, high, low)
    assert [one.verdict for one in result.requirements] == [verdict] * 2
    text = told(result)
    assert "Required: 99.9 % reliability, with 95 % confidence." in text
    assert ("NOT SHOWN is neither a pass nor a failure" in text) == (verdict == "not-shown")
    for one in result.requirements:
        check_verdict(one, text, falling)


@both_ways
@few
@given(share=st.floats(0, 1), high=st.floats(121, 900), low=st.floats(1, 79))
@example(share=0.001, high=160.5, low=30.5)
def test_a_limit_never_passes_the_requirement_and_a_margin_is_never_rounded_up(falling, share, high, low):
    result = qualified(falling)
    for one in result.requirements:
        level, nearest = (round(high, 1), 121) if one.level > 100 else (round(low, 1), 79)
        one = replace(one, level=level, limit=level + share * (nearest - level))
        check_verdict(one, told(replace(result, requirements=(one,))), falling)


@few
@given(reached=st.floats(0.01, 0.95, exclude_max=True))
@example(reached=0.94999)
def test_a_confidence_is_never_rounded_up(reached):
    result = qualified(False, 135, 55)
    one = replace(result.requirements[0], confidence_reached=reached)
    check_verdict(one, told(replace(result, requirements=(one,))))


@pytest.mark.parametrize(("reached", "words"), [(0.0099, "under 1 %"), (0.99999, "over 99.9 %"), (1.0, "over 99.9 %")])
def test_a_confidence_at_either_end_is_put_in_words(reached, words):
    result = qualified(False, 135, 55)
    one = replace(result.requirements[0], confidence_reached=reached)
    assert f"The confidence reached is {words}." in told(replace(result, requirements=(one,)))


@both_ways
def test_the_details_of_a_verdict_agree_with_it(falling):
    result = qualified(falling)
    text = told(result, details=True)
    assert "Limit (mA) Confidence reached Under logistic" in text
    for one in result.requirements:
        limit, reached, heavier = figures(f"{one.kind} calibrated # # % # %", text)
        assert_rounded(limit, one.limit, up=one.level > 100, by=1)
        assert_rounded(reached, 100 * one.confidence_reached, up=False, by=0.1)
        assert_rounded(heavier, 100 * one.heavier_confidence_reached, up=False, by=0.1)


def test_a_report_opens_with_the_verdicts(tmp_path):
    text = first_page(qualified(), tmp_path)
    assert text.startswith("Qualification test report: MET for a normal curve, but not for a logistic one Item")
    for one in qualified().requirements:
        check_verdict(one, text)


def test_a_pass_that_rests_on_the_family_says_so():
    assert [one.heavier_verdict for one in qualified().requirements] == ["not-shown"] * 2
    assert told(qualified()).count("Only for a normal curve, not a logistic one.") == 2
    assert "logistic family, all-fire is NOT SHOWN, and no-fire is NOT SHOWN." in told(qualified())
    assert "Only for" not in (agreed := told(qualified(False, 135, 55)))
    assert "The verdicts are the same under the heavier-tailed logistic family." in agreed


@both_ways
def test_the_shots_that_fail_a_lot_are_counted_on_the_right_side(falling):
    text = told(qualified(falling, 100, 90))
    high, low = ("fired", "did not fire") if falling else ("did not fire", "fired")
    assert f"4 of the 30 shots at or above 100 mA {high}" in text
    assert f"4 of the 20 shots at or below 90 mA {low}" in text


def test_each_group_has_its_own_verdict_and_the_worst_leads(tmp_path):
    rows = [("A", 100, 3000, 3000), ("B", 100, 3000, 2980), ("C", 100, 1000, 1000)]
    lots = pd.DataFrame(rows, columns=["lot", "current (mA)", "shots", "gos"])
    result = ig.qualify(lots, all_fire=100, by="lot")
    for text in (told(result), first_page(result, tmp_path)):
        assert re.search(r"FAILED: the worst group is lot B\.", text)
        assert re.findall(r"([ABC]) \(([\d,]+)\) All-fire 100 mA (MET|NOT SHOWN|FAILED) (\w+ \w+)", text) == [
            ("B", "3,000", "FAILED", "Fewer than"),
            ("C", "1,000", "NOT SHOWN", "The confidence"),
            ("A", "3,000", "MET", "At least"),
        ]
        assert_rounded(*figures("The confidence reached is # %", text), 100 * (1 - 0.999**1000), up=False, by=0.1)
        assert "every group meets it" not in text
    assert text.startswith("Qualification test report: FAILED")


def test_a_pass_count_says_what_was_fired():
    text = told(ig.qualify(table([(40, 100, 0), (120, 100, 99)]), all_fire=120, no_fire=40))
    assert "Fired: 0 of 100 at 40 mA, and 99 of 100 at 120 mA. A pass count needs 2,995 shots" in text


# Cases


@cache
def assessed():
    design = {"design": "bruceton", "start": "440 K", "step": "5 K", "shots": 30, "seed": 1}
    return ig.assess(case("hmx.toml", tests=[{"simulate": design}]))


def check_assessment(result, text):
    proper = [row.probability for row in result.results if row.source == "physics" and "untruncated" not in row.model]
    worst, odds = figures("The probability of runaway is #, about 1 in #, under the worst of 3 models", text)
    assert (worst, *figures("The best gives #.", text)) == pytest.approx((max(proper), min(proper)), rel=0.005)
    assert odds == pytest.approx(1 / max(proper), rel=0.05)
    highest = max(row.upper_limit.probability for row in result.results if row.limit_method)
    assert_rounded(figures("bruceton (simulated) # #", text)[1], highest, up=True, by=highest / 100)
    (lower,) = figures("Its lower limit is # °C, with 95 % confidence.", text)
    assert_rounded(lower, result.physics["critical_temperature_lower_limit"] - 273.15, up=False, by=0.1)


def test_an_assessment_leads_with_the_worst_model_and_the_highest_limit(tmp_path):
    for text in (told(assessed()), first_page(assessed(), tmp_path)):
        check_assessment(assessed(), text)


def chance(p, like):
    logs = {"log10_probability": math.log10(p), "log10_complement": math.log10(1 - p)}
    return replace(like, probability=p, complement=1 - p, **logs)


@few
@given(upper=st.floats(1e-8, 0.98), critical=st.floats(280, 430))
def test_any_limit_of_an_assessment_is_rounded_to_its_safe_side(upper, critical):
    result = assessed()
    rows = [
        replace(row, upper_limit=chance(upper, row.upper_limit)) if row.limit_method else row for row in result.results
    ]
    result = replace(result, results=rows, physics=result.physics | {"critical_temperature_lower_limit": critical})
    check_assessment(result, told(result))


def test_the_details_of_an_assessment_round_each_upper_limit_up():
    text = told(assessed(), details=True)
    assert "P(runaway) 95 % upper limit" in text
    limited = [row for row in assessed().results if row.limit_method]
    assert limited
    for row in limited:
        estimate, limit = figures(f" {row.model} # # {row.limit_method}", text)
        assert estimate == pytest.approx(row.probability, rel=0.005)
        assert_rounded(limit, row.upper_limit.probability, up=True, by=limit / 100)


@cache
def shipped():
    return ig.sadt(case("drum.toml").with_values({"material.uncertainty.log_frequency_factor": 0.3}))


SADT_ROWS = {
    "SADT": ("sadt", "lower_limit"),
    "Control": ("control", "control_lower_limit"),
    "Emergency": ("emergency", "emergency_lower_limit"),
    "TD24": ("td24", "td24_lower_limit"),
}


def check_sadt(result, text):
    assert "Decide on the limits, which hold with 95 % confidence." in text
    for name, (value, limit) in SADT_ROWS.items():
        shown, lower = figures(f"{name} # °C limit # °C", text)
        assert shown == pytest.approx(getattr(result, value) - 273.15, abs=0.0501)
        assert_rounded(lower + 273.15, getattr(result, limit), up=False, by=0.1)


def test_an_sadt_prints_each_temperature_beside_its_own_limit(tmp_path):
    for text in (told(shipped(), details=True), first_page(shipped(), tmp_path)):
        check_sadt(shipped(), text)
        assert "to ship a package or bulk container" in text


@few
@given(drop=st.floats(0, 80))
def test_any_limit_of_an_sadt_is_rounded_down(drop):
    result = replace(shipped(), **{limit: getattr(shipped(), limit) - drop for _, limit in SADT_ROWS.values()})
    check_sadt(result, told(result))


@cache
def solved():
    return ig.solve(case("hmx.toml"), "ambient.mean", 1e-6, model="normal")


def test_a_safe_ambient_lies_below_the_one_that_gives_the_target():
    (end,) = figures("The target is met only for ambient.mean below # K.", told(solved()))
    assert_rounded(end, solved().value, up=False, by=0.1)
    assert end == pytest.approx(438.193 - 4.7534 * math.hypot(10, 10), abs=0.1)


def test_a_safe_firing_current_lies_above_the_one_that_gives_the_target():
    result = ig.solve(case("ltnr.toml"), "firing_current.mean", 1e-6, event="misfire", model="normal")
    (end,) = figures("The target is met only for firing_current.mean above # mA.", told(result))
    assert_rounded(end, 100 + 4.753424 * math.hypot(10, 10), up=True, by=0.1)


def safe_between(lower, upper):
    interval = replace(solved().safe_intervals[0], lower=lower, upper=upper)
    return figures("between # K and # K", told(replace(solved(), safe_intervals=(interval,))))


@few
@given(lower=st.floats(200, 400), width=st.floats(0.2, 100))
def test_a_safe_range_is_rounded_inward(lower, width):
    start, end = safe_between(lower, lower + width)
    assert_rounded(start, lower, up=True, by=0.1)
    assert_rounded(end, lower + width, up=False, by=0.1)


def test_a_narrow_safe_range_holds_only_safe_values():
    start, end = safe_between(368.42, 368.48)
    assert 368.42 <= start <= end <= 368.48


# Ovens and comparisons


@cache
def baskets():
    sizes = pd.DataFrame({"side (cm)": [5, 7.5, 10, 15], "critical temperature (°C)": [160, 146, 138, 124]})
    return ig.fit_oven(sizes, "cube", predict=[3.0])


def test_an_ovens_prediction_is_rounded_outward_and_never_absurdly_cold():
    (one,) = baskets().predictions
    lower, upper = figures("prediction interval is # °C to # °C", told(baskets()))
    assert_rounded(lower, one.lower - 273.15, up=False, by=0.1)
    assert_rounded(upper, one.upper - 273.15, up=True, by=0.1)
    text = told(replace(baskets(), predictions=(replace(one, lower=273.15 - 170),)))
    assert below_minus_100(text) == []
    assert "has no useful lower end" in text


def test_the_shift_between_two_lots_is_rounded_outward():
    rows = [("A", *row) for row in LOT] + [("B", level + 15, *rest) for level, *rest in LOT]
    result = ig.compare(pd.DataFrame(rows, columns=["lot", "current (mA)", "shots", "gos"]), by="lot")
    shift, lower, upper = figures("is # mA: at least # mA and at most # mA", text := told(result))
    assert re.search(r"the median of (lot )?B minus that of (lot )?A", text)
    assert shift == 15
    assert_rounded(lower, result.shift.lower, up=False, by=0.1)
    assert_rounded(upper, result.shift.upper, up=True, by=0.1)


# What is never printed


def far_figures(text):
    """Each figure under 1e-9, other than an error after ±."""
    return [one for one in re.findall(r"(?<!± )(?<![\d.])\d+(?:\.\d+)?e-\d+", text) if float(one) < 1e-9]


def test_a_fit_and_its_report_leave_a_far_tail_to_the_json(tmp_path):
    result = ig.fit(table(LOT), at=[1, 250])
    for text in (told(result, details=True), first_page(result, tmp_path)):
        assert far_figures(text) == []
        assert re.search(r"at 1 mA [^;]*; estimate under 1e-9 .* at 250 mA [^;]*; estimate over 1 − 1e-9", text)
        assert MODEL_SPEAKS in text
        check_levels(result, text)
    assert 0 < json.loads(ig.to_json(result))["fits"][0]["probabilities"][0]["estimate"] < 1e-9
    assert MODEL_SPEAKS not in told(fitted())


def test_a_far_tail_of_a_case_is_left_to_the_json():
    result = ig.assess(case("ltnr.toml"))
    text = told(result, details=True)
    assert far_figures(text) == []
    assert "The best gives under 1e-9." in text
    assert MODEL_SPEAKS in text
    assert 0 < min(row["probability"] for row in json.loads(ig.to_json(result))["results"]) < 1e-9
    assert MODEL_SPEAKS not in told(assessed())


def test_the_mass_below_zero_is_no_figure_in_a_far_tail():
    result = ig.assess(case("hmx.toml", critical_temperature={"sd": "0.5 K"}))
    assert far_figures(told(result, details=True)) == []


def test_the_p_value_of_a_poor_fit_is_no_figure_in_a_far_tail():
    result = ig.fit(table([(80, 100, 2), (90, 100, 80), (100, 100, 20), (110, 100, 98)]), p=[0.5])
    assert far_figures(told(result, details=True)) == []


def test_a_far_tail_in_a_solution_has_its_note():
    text = told(replace(solved(), value=None, probability=1e-30, target=1e-60, safe_intervals=()))
    assert "The nearest it comes is under 1e-9" in text
    assert MODEL_SPEAKS in text


def test_no_limit_below_zero_is_printed_for_a_current():
    fit, verdict = ig.fit(table(WIDE)), ig.qualify(table(WIDE), no_fire=5)
    assert relied_on(fit.fits[0].quantiles[0]).lower < 0
    assert "at most 0.1 % fire no useful limit" in told(fit)
    assert "No useful no-fire level is shown." in told(verdict)
    assert re.findall(r"(?<![\w.])-\d\S* mA", f"{told(fit)} {told(verdict)}") == []
    assert re.findall(r"(?:calibrated|ratio|Wald|% \S+) -\d\S*", told(fit, details=True)) == []


def below_minus_100(text):
    return [one for one in re.findall(rf"({N}) °C", text) if float(one) < -100]


OVEN = ((130, 5, 1), (160, 5, 2), (190, 5, 3), (220, 5, 5))


def test_a_fit_of_oven_tests_prints_no_absurdly_cold_limit():
    result = ig.fit(table(OVEN, "temperature (°C)"))
    assert relied_on(result.fits[0].quantiles[0]).lower < -100
    assert below_minus_100(told(result)) == []


def test_a_verdict_on_oven_tests_prints_no_absurdly_cold_limit():
    assert below_minus_100(told(ig.qualify(table(OVEN, "temperature (°C)"), no_fire=100))) == []


def test_an_assessment_prints_no_absurdly_cold_limit():
    result = ig.assess(case("hmx.toml", critical_temperature={"sd": "204 K"}))  # 1.645 of these below 165 °C is −170 °C
    assert "It has no useful lower limit." in told(result)
    assert below_minus_100(told(result)) == []


def test_an_sadt_prints_no_absurdly_cold_limit():
    text = told(replace(shipped(), lower_limit=273.15 - 170))
    assert below_minus_100(text) == []
    assert "SADT 32.7 °C no useful limit" in text
