"""Groups taken as one lot, where the shots do not show that they differ."""

from collections.abc import Sequence
from dataclasses import replace

from ignition.common.cautions import Caution
from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.gonogo.designs.requirement import Requirement, Specification
from ignition.gonogo.fitting.lots import same_curve_p
from ignition.gonogo.fitting.shots import as_batch, together
from ignition.gonogo.inference.preparation import GROUPS_DIFFER, Test, prepare
from ignition.gonogo.inference.pulses import tested_pulse
from ignition.gonogo.inference.reconstruction import in_turn
from ignition.gonogo.inference.rule import OF_ITS_OWN_LIMITS
from ignition.gonogo.inference.verdicts import contradicted, count_beyond, count_words
from ignition.gonogo.logs.log import Log
from ignition.gonogo.logs.preamble import Heading
from ignition.report.numbers import p_words

_REMEDY = f"Leave {named('pool')} out, to judge each alone."


def pooled_note(logs: Sequence[Log], p: float) -> Caution:
    """Say that groups are pooled, given the p-value that they are alike. Refuse if they differ."""
    if len(pulses := list(dict.fromkeys(tested_pulse(log) or "one that is not stated" for log in logs))) > 1:
        raise InputError(f"Groups with different pulses cannot be pooled: {' and '.join(pulses[:3])}. {_REMEDY}")
    if p < GROUPS_DIFFER:
        raise InputError(f"The {len(logs)} groups differ ({p_words(p)}), so they cannot be pooled. {_REMEDY}")
    words = f"The {len(logs)} groups are pooled. The shots do not show that they differ ({p_words(p)})."
    return Caution("lots-pooled", words)


def pooled_log(logs: Sequence[Log], name: str) -> Log:
    """The shots of several logs as one."""
    return Log(
        name=name,
        shots=together(log.shots for log in logs),
        unit=logs[0].unit,
        reading=" ".join(dict.fromkeys(log.reading for log in logs)),
        grouped=True,
        heading=Heading(need=logs[0].heading.need),
    )


def _check_none_hidden(tests: Sequence[Test], whole: Test, requirement: Requirement) -> None:
    """Refuse to let the others hide a group that fails by its own count, though luck is allowed for in so many."""
    if contradicted(whole, requirement):
        return
    for test in tests:
        count = count_beyond(test, requirement)
        if len(tests) * count.p_value(requirement.reliability) <= 1 - test.rule.confidence:
            words = count_words(test, requirement, count)
            raise InputError(f"In {test.log.name}, {words}. Pooling would hide that. {_REMEDY}")


def pooled(tests: Sequence[Test], name: str, need: Specification) -> Test:
    """One test of all the shots, in which each group's procedure is a stage. A doubt about one group holds for it."""
    first, logs = tests[0], [test.log for test in tests]
    if len({test.family for test in tests}) > 1:
        raise InputError(f"The logs' designs are on different scales. To pool them, choose a {named('family')}.")
    note = pooled_note(logs, same_curve_p([as_batch(log.shots, first.family) for log in logs], first.family.law))
    whole = prepare(
        pooled_log([replace(test.log, shots=test.every_shot) for test in tests], name),
        replace(first.stated, family=first.family.name, falling=first.family.falling),
        first.rule.confidence,
        seed=first.rule.seed,
        workers=first.rule.workers,
        known=replace(in_turn([test.reconstruction for test in tests]), warnings=()),
    )
    for requirement in need.requirements:
        _check_none_hidden(tests, whole, requirement)
    of_the_file = [one for one in logs[0].warnings if all(one in log.warnings for log in logs)]
    own = [
        one.about(test.log.name)
        for test in tests
        for one in test.warnings
        if one not in of_the_file and one.code not in OF_ITS_OWN_LIMITS
    ]
    warnings = (note, *whole.warnings, *of_the_file, *own)
    return replace(whole, stated=first.stated, design=first.design, warnings=warnings, pooled=tuple(tests))
