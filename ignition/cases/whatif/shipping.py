"""What the what-ifs on the SADT share."""

from ignition.cases.case import Case
from ignition.common.cautions import Caution
from ignition.common.errors import InputError
from ignition.common.messages import named


def check_bears_on_the_sadt(key: str) -> None:
    """Refuse a key that cannot change the SADT."""
    if not key.startswith(("body.", "material.")) or ".uncertainty." in key:
        raise InputError(f"{key} does not enter the SADT. Choose a key of the body or of the material.")


def check_no_model(event: str | None, model: str | None) -> None:
    """Refuse the choices that only a probability has."""
    for name, value in (("event", event), ("model", model)):
        if value is not None:
            raise InputError(f'The SADT is no probability, so it has no {name} "{value}". Leave {named(name)} out.')


def nominal_only(case: Case) -> list[Caution]:
    """A warning if the material states errors, which a what-if on the SADT does not use."""
    words = "This is for the nominal material. `ignition sadt` gives the lower limit that its errors leave."
    return [Caution("nominal-sadt", words)] if case.records["material"].properties.uncertainty else []
