"""What a user did to a case's form. Each field comes with what it showed, so an untouched one changes nothing."""

from collections.abc import Mapping

from ignition.cases.keys import updated
from ignition.cases.schema import AMOUNTS, LENGTHS
from ignition.common.errors import InputError
from ignition.physics.shapes import ASPECTS, SHAPES, size_names
from ignition.web.cases.leaves import Leaves, document_of, leaves_of, with_typed

SIZE_KEYS = tuple(f"body.{name}" for name in (*LENGTHS, *AMOUNTS, "aspect"))
_SHOWN = "shown:"
_ENDLESS = ("slab", "cylinder", "square-rod")


def size_keys_of(shape: object) -> tuple[str, ...]:
    """Return the keys that can give a shape's size; for an unknown shape, all of them."""
    if not isinstance(shape, str) or shape not in SHAPES:
        return SIZE_KEYS
    names = ["length", "width", "height"] if shape == "box" else list(size_names(shape))
    names += ["height"] if shape == "finite-cylinder" else []
    names += [] if shape in _ENDLESS else AMOUNTS
    names += ["aspect"] if shape in ASPECTS else []
    return tuple(f"body.{name}" for name in names)


def _touched(form: Mapping[str, str]) -> dict[str, str]:
    shown = {name.removeprefix(_SHOWN): text for name, text in form.items() if name.startswith(_SHOWN)}
    typed = {key: form.get(key, "").strip() for key in shown}
    return {key: text for key, text in typed.items() if text != shown[key]}


def _suiting_the_shape(leaves: Leaves, touched: dict[str, str]) -> dict[str, str]:
    """Empty the sizes that the form hid when the shape was chosen."""
    suitable = size_keys_of(touched.get("body.shape", leaves.get("body.shape")))
    hidden = [key for key in SIZE_KEYS if key not in suitable and (key in touched or "body.shape" in touched)]
    return touched | dict.fromkeys(hidden, "")


def _replacing_materials(touched: dict[str, str]) -> dict[str, str]:
    """Empty a material for which another is chosen, or its constants would stand over the new one's."""
    replaced = [key for key in ("material", "wire.material") if touched.get(f"{key}.base")]
    return dict.fromkeys(replaced, "") | touched


def _with_edits(leaves: Leaves, edits: Mapping[str, str]) -> Leaves:
    """A size replaces those that said it in another way, as in the commands. All that was typed stays."""
    sizes = {key: text for key, text in edits.items() if key in SIZE_KEYS and text}
    leaves = with_typed(leaves, {key: text for key, text in edits.items() if key not in sizes})
    leaves = leaves_of(updated(document_of(leaves), sizes))
    return with_typed(leaves, sizes)


def edited(leaves: Leaves, form: Mapping[str, str]) -> Leaves:
    """Return the leaves with the form's edits. Its last pair of fields names any other key."""
    touched = _replacing_materials(_touched(form))
    leaves = _with_edits(leaves, _suiting_the_shape(leaves, touched))
    key, text = (form.get(name, "").strip() for name in ("other_key", "other_value"))
    if bool(key) != bool(text):
        raise InputError("“Any other key” and “Its value” go together. Fill in both, or neither.")
    return _with_edits(leaves, {key: text}) if key else leaves
