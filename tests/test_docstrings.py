"""Every public name documents what it takes and what it gives, and shows an example."""

import dataclasses
import inspect
import re

import pytest

import ignition as ig
from ignition import symbolic
from ignition.report.result import Result
from ignition.symbolic.steps import Step

SCIPY_NAMES = "pdf logpdf cdf logcdf sf logsf ppf isf rvs support median mean var std"
METHODS = [
    (ig.Case, "with_values"),
    (ig.Design, "next_level"),
    (ig.Kinetics, "record"),
    (ig.UntruncatedDensity, "pdf"),
    (ig.UntruncatedDensity, "logpdf"),
    (Result, "to_frame"),
    (Step, "evaluate"),
    *((ig.CriticalTemperature, name) for name in SCIPY_NAMES.split()),
]
PUBLIC = {
    **{name: getattr(ig, name) for name in ig.__all__ if name != "__version__"},
    **{f"symbolic.{name}": getattr(symbolic, name) for name in symbolic.__all__},
    **{f"{owner.__name__}.{name}": getattr(owner, name) for owner, name in METHODS},
}


def sections(thing):
    """The text under each heading. A method may inherit its docstring, but a class may not."""
    text = inspect.cleandoc(thing.__doc__ or "") if inspect.isclass(thing) else inspect.getdoc(thing) or ""
    _, *parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", text, flags=re.M)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def documented(thing):
    """The names that have an entry with a description."""
    found = sections(thing)
    text = "\n".join(found.get(heading, "") for heading in ("Parameters", "Other Parameters", "Attributes"))
    return set(re.findall(r"^\*{0,2}(\w+)(?: : .+)?\n {4}\S", text, flags=re.M))


def expected(thing):
    if thing is ig.Case:  # only load_case builds one
        return set()
    if not dataclasses.is_dataclass(thing):
        return set(inspect.signature(thing).parameters) - {"self"}
    names = {one.name for one in dataclasses.fields(thing) if one.repr}
    if issubclass(thing, ig.Design) and thing is not ig.Design:
        return names - expected(ig.Design)
    return names


@pytest.mark.parametrize("name", PUBLIC)
def test_every_parameter_and_field_is_described(name):
    assert expected(PUBLIC[name]) - documented(PUBLIC[name]) == set()


@pytest.mark.parametrize("name", [name for name, thing in PUBLIC.items() if not inspect.isclass(thing)])
def test_a_function_says_what_it_returns(name):
    returns_nothing = inspect.signature(PUBLIC[name]).return_annotation is None
    assert returns_nothing or sections(PUBLIC[name]).get("Returns")


@pytest.mark.parametrize("name", PUBLIC)
def test_there_is_an_example(name):
    assert ">>> " in sections(PUBLIC[name]).get("Examples", "")
