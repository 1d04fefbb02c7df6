import pint
import pytest

from ignition.common.units.conversion import COMMONEST


def test_the_commonest_units_agree_with_pint():
    quantity = pint.UnitRegistry().Quantity
    for target, units in COMMONEST.items():
        for unit in units:
            assert unit.to_si(7) == pytest.approx(quantity(7, unit.name).to(target).magnitude, rel=1e-14)
