"""Stages that were added once a verdict could be seen. One after a verdict that was no pass is a second chance."""

import math
from dataclasses import replace
from itertools import pairwise

from ignition.common.cautions import Caution
from ignition.gonogo.designs.fixed import Fixed
from ignition.gonogo.designs.requirement import Specification
from ignition.gonogo.inference.findings import findings, with_own_warnings
from ignition.gonogo.inference.judgement import verdict_word, worst
from ignition.gonogo.inference.preparation import Test, prepare
from ignition.gonogo.inference.verdicts import MET
from ignition.gonogo.logs.log import LoggedStage


def _planned(stage: LoggedStage) -> float:
    return stage.planned or (stage.design.shots if isinstance(stage.design, Fixed) else math.inf)


def _verdict_before(test: Test, index: int, need: Specification) -> str:
    """The verdict that could be seen when the stage at this index was added."""
    log, stage = test.log, test.log.stages[index]
    so_far = replace(
        log,
        shots=test.every_shot.take(slice(stage.first)),
        stages=log.stages[:index],
        entries=tuple(entry for entry in log.entries if entry.shot < stage.from_shot),
    )
    earlier = prepare(so_far, test.stated, need.confidence, seed=test.rule.seed, workers=test.rule.workers)
    earlier = with_own_warnings(earlier, need)
    return worst(findings(earlier, need, one)[0].verdict for one in need.requirements)


def with_second_chances(test: Test) -> Test:
    """The test, allowing for each second chance. Where the earlier verdict cannot be told, it was no pass."""
    if (need := test.log.heading.need) is None:
        return test
    chances, warnings = test.log.lost_stages, []
    for index, (before, stage) in enumerate(pairwise(test.log.stages), 1):
        if stage.first - before.first >= _planned(before) and stage.first < len(test.every_shot.levels):
            verdict = _verdict_before(test, index, need)
            words = (
                f"Stage {index + 1} was added at shot {stage.from_shot}, "
                f"when the verdict stood at {verdict_word(verdict)}."
            )
            if verdict != MET:
                chances += 1
                words += " That is a second chance, so a pass must be surer."
            warnings.append(Caution("stage-added", words))
    reconstruction = replace(test.reconstruction, second_chances=test.reconstruction.second_chances + chances)
    return replace(test, reconstruction=reconstruction, warnings=(*warnings, *test.warnings))
