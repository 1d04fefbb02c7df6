"""A user's script. `.ci/run` has mypy check it, to prove that the lazy package shows its real types."""

from typing import assert_type

import ignition as ig


def misfire(path: str) -> float:
    result = ig.assess(ig.load_case(path))
    assert_type(result.warning_codes, list[str])
    return assert_type(result.headline["misfire"].probability, float)


design = ig.Neyer(mu_min=4, mu_max=6, sigma_guess=1)
assert_type(design.next_level(), float | None)
ig.Neyer(mu_min="4", mu_max=6, sigma_guess=1)  # type: ignore[arg-type]
ig.no_such_name  # type: ignore[attr-defined]  # noqa: B018
