"""What an assessment assumes, and what its reader must be warned of."""

import math

from ignition.cases.case import Case
from ignition.cases.problem import FkThreshold, Problem
from ignition.cases.schema import BodyTable, ThermalTable
from ignition.common.cautions import Caution
from ignition.common.messages import named
from ignition.measurement.materials.record import BUNDLED
from ignition.physics.distributions.scatter import Scatter
from ignition.physics.distributions.thresholds import CriticalCurrent
from ignition.physics.fold import ENDLESS, decay_lengths
from ignition.physics.shapes import axes_of

_NOTICEABLE = 1e-3
_FAR_BELOW = 10  # K
_FEW = 10  # degrees of freedom
FASTEST_STAGE = "The critical temperature and the probabilities use the fastest stage of the reaction."


def _scatter(threshold: FkThreshold) -> Scatter:
    return threshold.power.scatter if isinstance(threshold, CriticalCurrent) else threshold.scatter


def unusual_values(case: Case) -> list[Caution]:
    """A warning for each input that most likely has the wrong unit."""
    return [
        Caution(
            "unusual-value", f"{key} is {one.value:g} {one.measure.si}, far outside the usual range. Check its unit."
        )
        for key, one in case.inputs.items()
        if one.value is not None and not one.measure.usual[0] <= one.value <= one.measure.usual[1]
    ]


def record_warnings(case: Case) -> list[Caution]:
    """Warnings of a record that doubts itself, and of an oven record that lacks the k or ρ which the case adds."""
    record = case.records["material"]
    warnings = [Caution("record-in-doubt", f"The record {record.name} is in doubt. {one}") for one in record.doubts]
    if not record.properties.lumped_factor or (base := case.table.material.base) is None:
        return warnings
    for name, code in (("conductivity", "lumped-conductivity"), ("density", "lumped-density")):
        if name in case.table.material.properties and not getattr(case.shelf.named(base).properties, name):
            words = (
                f"The record {record.name} does not say which {name} its QρA/k was measured at, so the case's is "
                f"taken as that of the tested samples. If theirs was another, add it to the record as {name} = …, or "
                f"fit the record again, with the samples' {named(name)}."
            )
            warnings.append(Caution(code, words))
    return warnings


def disagreement(problem: Problem, event: str) -> list[Caution]:
    """A warning if the worst proper model makes an event over a thousand times as likely as the next."""
    logs = {model: problem.probability(event, model).log10_probability for model in problem.thresholds}
    if len(logs) < 2:
        return []
    worst, runner_up = sorted(logs, key=logs.__getitem__, reverse=True)[:2]
    if not (decades := logs[worst] - logs[runner_up]) > 3:
        return []
    why = "So far in the tail, the assumed shape decides the figure."
    if worst == "fk-normal":
        why = (
            "That model lets a few items ignite with next to no heating, which is an artefact of cutting its bell "
            "curve at zero, and grows with the spread."
        )
    gap = f"about 1e{decades:.0f}" if decades < 1000 else "over 1e1000"
    words = (
        f"The models disagree on {event}: {worst} makes it {gap} times as likely as any other does. {why} "
        "The worst stays the headline; decide on another only with evidence for its shape."
    )
    return [Caution("models-disagree", words)]


def extrapolation(case: Case, temperature: float | None) -> list[Caution]:
    """A warning if an answer at this temperature, in K, lies well below a measured material's data."""
    material = case.records["material"].properties
    coolest = material.kinetics.coolest if material.kinetics else material.coolest_seen
    if not (coolest and temperature and coolest - temperature > _FAR_BELOW):
        return []
    words = (
        f"The answer lies {coolest - temperature:.0f} K below {coolest - 273.15:.0f} °C, the coolest at which the "
        "curves showed the reaction. Another reaction, or melting, may govern there. Confirm it by a test held near "
        "this temperature."
    )
    return [Caution("extrapolation", words)]


def error_warnings(problem: Problem) -> list[Caution]:
    """A warning if the material's errors come from so few runs that a small probability is out of reach."""
    freedom = problem.propagated.uncertainty.degrees_of_freedom if problem.propagated else None
    if not (freedom and freedom < _FEW and problem.events):
        return []
    words = (
        f"The material's errors come from a fit with {freedom} degree{'s' if freedom > 1 else ''} of freedom, so the "
        "probability has the heavy tails of Student's t, and so few runs will seldom show 1e-6. Test more sizes or "
        f"heating rates; fit the oven tests with their known {named('scatter')}; or decide on the lower limit "
        f"of the critical temperature, which {named('ignition assess')} gives."
    )
    return [Caution("errors-poorly-known", words)]


def _fk_warnings(problem: Problem) -> list[Caution]:
    if (given := problem.fk.get("fk-normal")) is None:
        return []
    warnings = []
    if (below := math.exp(_scatter(given).log_below)) > _NOTICEABLE:
        words = (
            f"With this spread, a bell curve gives {below * 100:.3g} % of items a negative heating rate. The "
            "fk-normal model leaves them out, which changes its shape, and makes its sd "
            f"{given.std() / max(given.spread, 1e-300):.2g} times the one asked for."
        )
        warnings.append(Caution("mass-below-zero", words))
    for model, threshold in problem.fk.items():
        if (above := math.exp(_scatter(threshold).log_above)) > _NOTICEABLE:
            words = f"Under {model}, {above * 100:.3g} % of items have no threshold at all, and are left out."
            warnings.append(Caution("no-threshold", words))
    if isinstance(given, CriticalCurrent) and math.exp(given.wire.log_below) > _NOTICEABLE:
        words = "The resistance's spread reaches below zero. The models fk-normal and fk-lognormal cut it off there."
        warnings.append(Caution("resistance-below-zero", words))
    return warnings


def cooling_notes(case: Case) -> list[str]:
    """A note if a body's surface is held at the ambient, which is optimistic."""
    if isinstance(case.table, ThermalTable) and not case.table.body.heat_transfer:
        return ["Perfect cooling is assumed, which is optimistic: add body.heat_transfer."]
    return []


def physics_warnings(case: Case, problem: Problem) -> list[Caution]:
    """Every warning about a case's inputs and its physics models."""
    warnings = [*unusual_values(case), *_fk_warnings(problem), *error_warnings(problem)]
    warnings += extrapolation(case, problem.physics.get("critical_temperature"))
    if isinstance(table := case.table, ThermalTable) and not table.body.stirred:
        body = table.body.body()
        axes, shortest = axes_of(body.shape, body.aspect)
        if max(decay_lengths(axes, problem.physics["biot"] * shortest)) >= ENDLESS:
            words = "This body is so long that it is solved as endless. That errs a little on the safe side."
            warnings.append(Caution("solved-as-endless", words))
    disagreements = [caution for event in problem.events for caution in disagreement(problem, event)]
    return [*warnings, *record_warnings(case), *disagreements]


def _body_assumptions(body: BodyTable) -> str:
    holds = {
        "The body is stirred (Semenov).": body.stirred,
        "The surface is cooled through a film.": body.heat_transfer,
        "The packaging adds its resistance, and holds no heat.": body.layers,
        "The Arrhenius term is exact.": body.exact_arrhenius,
        "Frank-Kamenetskii's approximation is used.": not body.exact_arrhenius,
    }
    return " ".join(words for words, is_so in holds.items() if is_so)


def assumptions(case: Case) -> list[str]:
    """What the models of a case assume, and its materials' caveats, in words."""
    if isinstance(table := case.table, ThermalTable):
        material = case.records["material"].properties
        lines = [
            "Steady self-heating of a uniform body by one Arrhenius reaction that consumes nothing. The ambient is "
            "taken to last long enough for the body to follow it.",
            _body_assumptions(table.body),
        ]
        if material.model:
            lines.append(FASTEST_STAGE)
        if material.uncertainty:
            lines.append("The errors of E and of the logs are carried to first order, as normal or by Student's t.")
        if table.transient and table.transient.absorptivity:
            lines.append(
                "In the transient, the sun adds absorptivity × sunlit share × irradiance / h to the air's temperature, "
                "evenly over the surface. The irradiance is taken as the file gives it, whichever way a face is turned."
            )
        lines += cooling_notes(case)
    else:
        lines = [
            "The given critical current fixes where the threshold lies; the material constants only shape its tails. "
            "A current counts by its magnitude, and lasts as long as the one that the critical current refers to.",
            "The resistance's spread enters the two fk- models twice, as published, so their sd exceeds the given one.",
        ]
    lines.append("Stress and threshold are independent. Far in a tail, the model decides the figure and data cannot.")
    return lines + material_caveats(case)


def from_papers(case: Case) -> list[str]:
    """The bundled records, each of a paper's constants, from which a case still takes some value."""
    paths = [path for path in case.files if path.parent == BUNDLED]
    sources = {one.source for one in case.inputs.values() if one.value is not None}
    records = (case.shelf.named(path.stem) for path in paths)
    return [record.name for record in records if sources & set(record.sources.values())]


def material_caveats(case: Case) -> list[str]:
    """What the records of a case's materials say against themselves."""
    return [f"{record.name}: {caveat}" for record in case.records.values() for caveat in record.caveats]
