"""The classical sheet of an up-and-down test."""

import math

import numpy as np

from ignition.gonogo.fitting.dixon_mood import DixonMood
from ignition.gonogo.fitting.shots import Shots
from ignition.report.blocks import Block, Table, Text
from ignition.report.numbers import digits_for, number, with_unit

_SHOTS_A_CHART = 50


def _charts(ladder: DixonMood, shots: Shots) -> list[Block]:
    """X is a go and O a no-go, one column a shot."""
    levels = np.array([rung.level for rung in ladder.tally])
    rung_of = np.searchsorted((levels[1:] + levels[:-1]) / 2, shots.levels)
    marks = np.full((len(levels), len(rung_of)), "·")
    marks[rung_of, np.arange(len(rung_of))] = np.where(shots.outcomes, "X", "O")
    starts = range(0, min(len(rung_of), 6 * _SHOTS_A_CHART), _SHOTS_A_CHART)
    return [
        Text(
            "\n".join(
                f"{number(level):>9} {''.join(row[start : start + _SHOTS_A_CHART])}"
                for level, row in zip(levels[::-1], marks[::-1], strict=True)
            ),
            "chart",
        )
        for start in starts
    ]


def sheet(ladder: DixonMood, shots: Shots, unit: str | None) -> list[Block]:
    """The X and O chart, the tally, Dixon and Mood's sums and estimates, and the classical standard errors."""
    counted = [rung.gos if ladder.counts_gos else rung.no_gos for rung in ladder.tally]
    lowest = next(index for index, count in enumerate(counted) if count)
    rows = [
        [number(rung.level), str(rung.gos), str(rung.no_gos)]
        + ([str(i), str(i * count), str(i * i * count)] if count else ["", "", ""])
        for i, (rung, count) in enumerate(zip(ladder.tally, counted, strict=True), -lowest)
    ]
    base = math.log(10) if ladder.log_scale else 1
    scale = f" These are of log₁₀ level; the median is {number(math.exp(ladder.mu))}." if ladder.log_scale else ""
    words = (
        f"Counting the {'gos' if ladder.counts_gos else 'no-gos'}: N = {ladder.n}, A = {ladder.a}, B = {ladder.b} and "
        f"M = {ladder.m:.3f}. With a step of {number(ladder.step / base, 3)}, μ = "
        f"{number(ladder.mu / base, digits_for([ladder.mu], ladder.sigma))} and σ = {number(ladder.sigma / base, 3)}. "
        f"G = {ladder.g:.3f} and H = {ladder.h:.3f} give standard errors of {number(ladder.mu_error / base, 2)} and "
        f"{number(ladder.sigma_error / base, 2)}.{scale}"
    )
    return [
        Text("The classical Bruceton sheet (Dixon–Mood): X is a go, O a no-go", "heading"),
        *_charts(ladder, shots),
        Table([with_unit("Level", unit), "X", "O", "i", "i n", "i² n"], rows[::-1], labels=0),
        Text(words),
        Text("These are the classical errors. Limits made from them are too narrow.", "note"),
    ]
