"""Every warning's code, and what it does to the headline above it. No other place decides that."""

from enum import StrEnum
from typing import NamedTuple


class WarningKind(StrEnum):
    """Whether a headline can still be signed if the warning is true."""

    NOTE = "note"  # yes: the headline allows for it, or does not depend on it
    CONDITION = "condition"  # only together with the condition, which the headline then states
    UNDOES = "undoes"  # no: there is no MET, no "no runaway" and no safe range beside it


class Meaning(NamedTuple):
    """A code's kind, and a phrase for it. A condition's follows "only if", and an undoing one's "because"."""

    kind: WarningKind
    phrase: str


_UNDOING = {
    "controls-fired": "some items fired with no stimulus, which the curve does not allow for",
    "counts-unused": "a column that may count more shots was not used",
    "critical-assumed": "the oven temperatures may not be critical ones",
    "errors-allow-runaway": "the material's errors allow a runaway",
    "hold-contradicts": "a hold does not react as the fit predicts",
    "line-fails": "the groups do not lie on one line",
    "long-gap": "the history has a long gap",
    "lots-differ": "the shots fall into sets that differ",
    "lots-untested": "several lots are taken as one",
    "measure-assumed": "the samples' sizes may be full widths",
    "no-lower-limit": "the material's errors leave the SADT no lower limit",
    "not-calibrated": "the limits are not calibrated, and are too narrow",
    "part-in-doubt": "one of the tests that are pooled is in doubt",
    "peak-cut-off": "the range may hide part of the reaction",
    "pinned-input": "the model cannot say what this input really does",
    "poor-fit": "the fitted curve does not fit what was measured",
    "possible-dud": "a shot contradicts the fitted curve",
    "record-changed": "what the bench recorded was changed by hand",
    "record-in-doubt": "the material's record comes from a doubtful fit",
    "result-in-remark": "a remark tells a result that its row does not have",
    "rows-repeated": "some rows are copies of others, with the same serial number",
    "shots-in-doubt": "shots that are marked as not valid were counted",
    "start-not-measured": "the start of the reaction was not measured",
    "tests-contradict": "the case's own test contradicts its physics",
    "transient-runaway": "the case's own transient runs away",
    "unusual-value": "a value most likely has the wrong unit",
}
_CONDITIONS = {
    "close-call": "a close call is acceptable: other random numbers may give the other verdict",
    "critical-below-control": "the package is not stored for long, even at its control temperature",
    "critical-below-sadt": "the package is never held near its SADT for longer than the test's week",
    "energy-taken-as-exact": "the given activation energy is exact",
    "extrapolation": "the reaction that was measured still governs, far from where it was measured",
    "family-decides": "the lot's tails are no heavier than the family's",
    "line-untested": "the drift is a straight line, which these groups cannot test",
    "log-edited": "what was written into the log by hand is true",
    "lumped-conductivity": "the conductivity is that of the oven's samples",
    "lumped-density": "the density is that of the oven's samples",
    "no-cooling": "the surface is perfectly cooled, which air does not do",
    "nominal-sadt": "the material's constants are exact",
    "not-a-distribution": "the papers' formula is accepted, though its probabilities do not add up to 1",
    "shots-missing": "the shots that are missing from the log were never fired",
    "shots-undone": "each undone result was a slip of the hand",
    "shots-voided": "each voided shot was truly not valid",
    "sun-averaged": "the sun at its strongest, on one face or at one hour, does no more harm than its mean",
    "sun-not-used": "the body is in the shade, since the history's sunshine is not used",
    "temperature-jump": "the readings that jump do not stand in place of hotter ones",
    "tests-not-used": "the physics is right, since the case's tests are not used",
    "transient-as-given": "the case's own transient, which may run away, does not happen",
    "typical-year": "the weather is no hotter than in a typical year",
}
_NOTES = {
    "baseline-decides": "another baseline moves the activation energy; the record's errors allow for that",
    "clock-change": "the clock was put back or forward, and the times allow for that",
    "controls-left-out": "shots at a level of zero have no place on a log scale",
    "departures": "some levels are not the design's",
    "design-left-out": "the rig cannot run one of the usual designs",
    "design-recognised": "the levels show a design that was not stated",
    "design-unknown": "the limits are wide enough for any standard design",
    "dixon-mood-invalid": "the classical sheet's σ is not valid",
    "energy-changed-alone": "the activation energy is changed without its frequency factor",
    "energy-falling": "E still falls towards the start of the reaction; the record's errors allow for that",
    "errors-poorly-known": "the errors come from few runs, and the tails allow for that",
    "fails-if-wider": "a lot with a wider spread would truly fail",
    "family-at-widest": "a family is fitted at its widest, and gives no limit",
    "family-left-out": "a family has no best fit",
    "far-level": "a shot is far from its recommended level",
    "filled-down": "an empty cell of a group is given the value above it",
    "fixed-stage": "the last shots leave the design, and are taken at their own levels",
    "gos-assumed": "counts that rise with the level are taken as the gos",
    "group-not-judged": "a group's pulse supports no requirement",
    "heats-differ": "the runs' heats differ; the record's errors allow for that",
    "ladder-rungs": "the ladder has fewer or more levels than is advised",
    "level-assumed": "another column of numbers stands beside the levels",
    "level-below-zero": "the curve runs on below zero, where it gives no useful limit",
    "level-not-positive": "the design asks for a level that is not above zero",
    "level-swapped": "the rig lacks a level, and its nearest is asked for",
    "log-changed": "the log changed elsewhere while a shot was being fired",
    "log-families-left-out": "a level has no logarithm",
    "lots-pooled": "lots that are not shown to differ are pooled",
    "mass-below-zero": "the fk-normal model is cut at zero",
    "mass-replaced": "the given mass replaces the file's",
    "midnight-passed": "the times of day run past midnight",
    "missing-value-codes": "codes for missing readings are skipped",
    "models-disagree": "the models lie far apart, and the headline is the worst",
    "no-estimate": "the shots give no finite estimate",
    "no-interval": "there are too few points for an interval",
    "no-threshold": "some items have no threshold under a model",
    "off-plan": "the count of shots is not the planned one, so a pass must be surer",
    "order-lost": "grouped shots cannot be checked against their design, so the limits are wider",
    "points-without-result": "some points of a sweep have no result",
    "readings-missing": "rows with no reading are bridged",
    "record-caveat": "what the material's record says of itself",
    "requirement-changed": "the requirement is not the log's own",
    "resistance-below-zero": "the resistance is cut at zero",
    "rig-limit": "the level is at the rig's limit",
    "rows-left-out": "rows with no result are skipped",
    "several-crossings": "the target is crossed more than once, and every safe range is listed",
    "slow-to-warm": "a body that passes only by being slow to warm is not counted as safe",
    "solved-as-endless": "a long body is solved as endless, which errs on the safe side",
    "stage-added": "a stage was added after a verdict could be seen, so a pass may have to be surer",
    "starts-inside": "the range starts inside the reaction, whose foot is restored",
    "table-left-out": "the file holds another table",
    "too-long-to-calibrate": "the test is too long to simulate, so the limits are wider",
    "voided-later": "the design chose some levels from a shot that was later voided",
    "until-overlap": "the test is taken to have gone on until its first overlap",
}
CODES = {
    code: Meaning(kind, phrase)
    for kind, phrases in (
        (WarningKind.UNDOES, _UNDOING),
        (WarningKind.CONDITION, _CONDITIONS),
        (WarningKind.NOTE, _NOTES),
    )
    for code, phrase in phrases.items()
}
