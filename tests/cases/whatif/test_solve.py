import tomllib

import known

import ignition as ig


def test_a_probability_that_only_rises_is_not_said_to_cross_several_times():
    found = ig.solve(ig.load_case(tomllib.loads(known.HMX_CASE)), "ambient.mean", 1e-6, model="normal")
    assert len(found.crossings) == 1
    assert "several-crossings" not in found.warning_codes
