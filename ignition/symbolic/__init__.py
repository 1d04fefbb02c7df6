"""The models' formulas, derived by SymPy from δ, the rate laws, the ignition temperature and the normal density.

>>> step = thermal()["temperature"]
>>> hmx = dict(Q=9.5e6, E=3.054e5, rho=1790, A=8.94e26, k=0.345)
>>> round(float(step.evaluate(a=1, delta=3.322, digits=50, **hmx)), 2)
438.19
"""

from ignition.symbolic.bridgewire import current
from ignition.symbolic.heating import thermal
from ignition.symbolic.rates import kissinger
from ignition.symbolic.uncertainty import propagated

__all__ = ["current", "kissinger", "propagated", "thermal"]
