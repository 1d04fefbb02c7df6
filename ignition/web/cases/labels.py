"""A case's keys in words."""

import re

_WORDS = {  # each key's label and hint
    "name": ("Title", "For the report"),
    "body.shape": ("Shape", ""),
    "body.size": ("Size", "The radius, or half the thickness or side"),
    "body.diameter": ("Diameter", "Such as 40 cm"),
    "body.volume": ("Volume", "Or this, such as 200 L"),
    "body.mass": ("Mass", "Or this, such as 25 kg"),
    "body.aspect": ("Proportions", "For a volume or mass. Drum: height / diameter. Box: as 2, 3"),
    "body.heat_transfer": ("Surface cooling", "Such as 5 W/(m^2 K). Empty is optimistic"),
    "body.stirred": ("Stirred", "One temperature throughout"),
    "body.exact_arrhenius": ("Exact Arrhenius law", "Keeps the RT/E term"),
    "material.base": ("Material", "A bundled name, or a record in this folder"),
    "material.name": ("Material's name", ""),
    "material.density": ("Density", "Such as 800 kg/m^3"),
    "material.specific_heat": ("Specific heat", "Such as 2 J/(g K)"),
    "material.conductivity": ("Conductivity", "Such as 0.2 W/(m K)"),
    "material.reaction_heat": ("Heat of reaction", "Such as 500 J/g"),
    "material.activation_energy": ("Activation energy", "Such as 95 kJ/mol"),
    "material.frequency_factor": ("Frequency factor", "Such as 1e9 1/s"),
    "ambient.mean": ("Mean ambient", "Such as 30 °C"),
    "ambient.sd": ("Ambient sd", "Standard deviation, such as 5 K"),
    "critical_temperature.sd": ("Critical temperature sd", "Needed if the material states no errors"),
    "transient.initial": ("Initial temperature", "Such as 20 °C"),
    "transient.duration": ("Duration", "Such as 30 d"),
    "transient.ambient": ("Constant ambient", ""),
    "transient.history": ("History", "Or a file in this folder"),
    "transient.absorptivity": ("Absorptivity", "If the history has sunshine: 0 in the shade, up to 1"),
    "critical_current.mean": ("Critical current", "Its mean, such as 100 mA"),
    "firing_current.mean": ("Firing current", "Its mean"),
    "stray_current.mean": ("Stray current", "Its mean"),
    "wire.mass": ("Wire's mass", "Such as 3e-9 kg"),
    "wire.resistance.mean": ("Resistance", "Its mean, such as 4 ohm"),
    "wire.resistance.sd": ("Resistance sd", ""),
    "wire.material.base": ("Wire's material", "Such as NiCr"),
}
SHAPE_WORDS = {
    "finite-cylinder": "Drum (finite cylinder)",
    "box": "Box",
    "cube": "Cube",
    "sphere": "Sphere",
    "slab": "Endless slab",
    "cylinder": "Endless cylinder",
    "square-rod": "Endless square rod",
}
LAYER = re.compile(r"body\.layers\[(\d+)\]\.")
LAYER_HINTS = {"thickness": "Such as 10 mm", "conductivity": "Such as 0.05 W/(m K)"}


def label_of(key: str) -> str:
    """Return a key in words."""
    if key in _WORDS:
        return _WORDS[key][0]
    words = LAYER.sub(r"layer \1 ", key).replace("material.uncertainty.", "error of ")
    words = re.sub(r"^(body|material)\.", "", words)
    return re.sub(r"[._]", " ", words).capitalize()


def hint_of(key: str) -> str:
    """Return what stands under a key's field."""
    return _WORDS[key][1] if key in _WORDS else LAYER_HINTS.get(LAYER.sub("", key), "")
