"""What a plan is told of the lot, and what is asked of it."""

from ignition.common.options import Kind, Option

PLAN_OPTIONS = {
    "mu": Option(
        "Expected median", "The μ that you expect: for normal, the median. Of ln(level) on a log scale.", Kind.LEVEL
    ),
    "sigma": Option(
        "Expected spread", "Its σ: the sd for normal and lognormal, but a scale for the others.", Kind.SPREAD
    ),
    "chance": Option("Chance of passing", "The chance of MET that you want; by default 0.9.", Kind.NUMBER),
    "shots": Option("Items on hand", "Find the chance with this many items instead.", Kind.COUNT),
}
