import re
import tomllib

import known
import mpmath as mp
import pytest

import ignition as ig


def test_the_shares_that_a_wide_spread_cuts_off():
    """δ has a floor of zero, and a peak at T = E/2R. Its relative spread is (E/RT − 2) σ/T."""
    activation, nominal = known.HMX["E"] / known.R, known.temperature_at(known.SPHERE)
    spread = (activation / nominal - 2) * 150 / nominal
    peak = mp.log(known.delta(activation / 2) / known.SPHERE)
    result = ig.assess(ig.load_case(tomllib.loads(known.HMX_CASE), {"critical_temperature.sd": "150 K"}))
    for code, share in (("mass-below-zero", mp.ncdf(-1 / spread)), ("no-threshold", mp.ncdf(-peak / spread))):
        (words,) = (one for one in result.warnings if one.code == code)
        assert float(re.search(r"(\S+) %", words)[1]) == pytest.approx(100 * float(share), rel=5e-3)
