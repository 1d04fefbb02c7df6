"""Curves in the kinds of layout that instruments export. All the files are made up."""

import numpy as np
import pytest

from ignition.common.errors import AmbiguousInputError, InputError
from ignition.measurement.kinetics.curves.curve import Curve, CurveOptions, read_curve
from ignition.measurement.kinetics.ramps import ramp_of

MINUTES = np.arange(40) / 2
CELSIUS = 30 + 5 * MINUTES
SIGNAL = 8 - MINUTES / 8
NOTES = "Sample mass: 4 mg\nExotherm: up\n"
HEADINGS = "Time (min),Temperature (°C),Heat flow (mW)\n"


def body(form="{t},{T},{y}", rows=slice(None)):
    readings = zip(MINUTES[rows], CELSIUS[rows], SIGNAL[rows], strict=True)
    return "".join(form.format(t=t, s=60 * t, T=T, oven=T + 3, y=y) + "\n" for t, T, y in readings)


@pytest.fixture
def read(tmp_path):
    def run(text, saved_as="utf-8", mass=None, **options):
        (path := tmp_path / "run.txt").write_bytes(text.encode(saved_as))
        return read_curve(path, CurveOptions(**options), mass)

    return run


def check(curve, factor=None):
    """`factor` turns the signal into W/kg: 1 mW in 4 mg is 250 W/kg. A mass has none."""
    assert curve.times == pytest.approx(60 * MINUTES)
    assert curve.temperatures == pytest.approx(CELSIUS + 273.15)
    assert curve.signal == pytest.approx(SIGNAL * (factor or 1))
    assert curve.is_heat_flow == bool(factor)


def codes(curve):
    return [warning.code for warning in curve.warnings]


def spaced_block(unit, form="{s:12} {T:12} {oven:12} {y:12}", rows=""):
    head = f"Sample:\n  resin, 4.0 mg\n{'t':>12} {'Ts':>12} {'Tr':>12} {'Value':>12}\n"
    units = f"{'[s]':>12} {'[°C]':>12} {'[°C]':>12} {unit:>12}\n"
    return f"{head}{units}{body(form)}{rows}Pan:\n  Weight : 150 mg\n"


def test_notes_behind_hashes(read):
    head = "#PAN MASS /mg:40\n#SAMPLE MASS /mg:4,0\n#EXO:-1\n\n##Temp./°C;Time/min;DSC/(mW/mg);Gas/(ml/min)\n"
    check(read(head + body("{T};{t};{y};20"), "cp1252"), -1000)


def test_numbered_signals_and_marker_rows(read):
    head = "Size\t4.000\tmg\nExotherm\tDown\nSig1\tTime (min)\nSig2\tTemperature (°C)\nSig3\tHeat Flow (mW)\nData\n"
    form = "{t}\t{T}\t{y}"
    curve = read(f"{head}-2\t1\t0\n{body(form, slice(9))}-1\t70\t0\n{body(form, slice(9, None))}", "utf-16")
    check(curve, -250)
    assert not curve.warnings


def test_headings_wrapped_over_two_rows_with_a_blank_first_column(read):
    head = "\tTime\tRaw\tBaseline\tProgram\tSample\n\t \tWeight\tWeight\tTemperature\tTemperature\n"
    form = "\t{t}\t{y}\t0\t{oven}\t{T}"
    text = (
        f"1) Hold\n{head}{body(form, slice(9))}2) Scan\n{body(form, slice(9, None))}\nNickel\t355\t359\nTime\tWeight\n"
    )
    curve = read(text, time_unit="min", temperature_unit="°C")
    check(curve)
    assert not curve.warnings


def test_columns_with_no_units(read):
    text = "Initial Mass : 4 mg\n\nTime  Furnace  Sample  TG  HeatFlow\n" + body("{s}  {oven}  {T}  90  {y}")
    settled = {"time_unit": "s", "temperature_column": "Sample", "temperature_unit": "°C", "signal_unit": "mW"}
    check(read(text, exotherm="up", **settled), 250)
    for option in settled:
        with pytest.raises(InputError, match=option.replace("_", ".")):
            read(text, exotherm="up", **settled | {option: None})


def test_tables_one_after_another(read):
    text = spaced_block("[mg]") + spaced_block("[mW]")
    check(first := read(text))
    assert codes(first) == ["table-left-out"]
    check(read(text, block=2, exotherm="up"), 250)
    for block, words in ((3, "no block 3"), (0, "1 or more"), (21, "past the limit")):
        with pytest.raises(InputError, match=words):
            read(text, block=block)


def test_a_table_after_a_long_one(read):
    hold = "".join(f"{1200 + second:12} {130:12} {130:12} {5:12}\n" for second in range(2500))
    check(read(spaced_block("[mg]", rows=hold) + spaced_block("[mW]"), block=2, exotherm="up"), 250)


@pytest.mark.parametrize("between", ["", HEADINGS])
def test_a_time_that_starts_again_is_another_run(between, read):
    text = HEADINGS + body() + between + body("{t},{T},-{y}")
    with pytest.raises(AmbiguousInputError, match=r"row 4[23]: the time goes back"):
        read(text, mass=4e-6, exotherm="up")
    check(read(text, mass=4e-6, exotherm="up", block=1), 250)
    check(read(text, mass=4e-6, exotherm="up", block=2), -250)


def test_a_second_run_has_its_own_mass(read):
    check(read(NOTES + HEADINGS + body() + NOTES.replace("4", "8") + HEADINGS + body(), block=2), 125)


@pytest.mark.parametrize(
    ("heading", "factor"),
    [
        ("Heat flow (W/g)", 1000),
        ("Heat flow (Normalized) [W g⁻¹]", 1000),
        ("Heat flow (mW per mg)", 1000),
        ("heat_flow_mW_per_mg", 1000),
        ("DSC/mW/mg", 1000),
        ("Heat flow (J/(g s))", 1000),
        ("Heat flow (mJ/s)", 250),
        ("Heat flow in µW", 0.25),
        ("Heat flow mW (exo up)", 250),
        ("Mass/%", None),
        ("TG (wt%)", None),
        ("Weight", None),
    ],
)
def test_units_of_the_signal(heading, factor, read):
    check(read(f"{NOTES}Time (min),Temperature (°C),{heading}\n{body()}"), factor)


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        ("DSC/(uV/mg)", "a voltage"),
        ("Heat flow", "has no unit"),
        ("Heat flow per mass", "has no unit"),
        ("Heat Flow (M W)", "not a unit"),
        ("heat_flow_W_g", "not a unit"),
        ("Heat flow (%)", "not a unit"),
        ("Weight (%/min)", "not a unit"),
    ],
)
def test_a_part_of_a_unit_is_never_taken_for_it(heading, words, read):
    with pytest.raises(InputError, match=words):
        read(f"{NOTES}Time (min),Temperature (°C),{heading}\n{body()}")


@pytest.mark.parametrize("note", ["Sample mass (g): 4e-3", "Sample weight,4,mg", "Sample mass = .004 g", "Mass 4mg"])
def test_forms_of_the_mass(note, read):
    check(read(f"{note}\n{HEADINGS}{body()}", exotherm="up"), 250)


@pytest.mark.parametrize(
    "note", ["", "Sample mass: 4", "Crucible mass: 40 mg", "Sample mass (mg): 4,75", "Mass: 40 mg\nMass: 4 mg"]
)
def test_no_mass_or_a_doubtful_one(note, read):
    text = f"{note}\nExo up\n{HEADINGS}{body()}"
    with pytest.raises(InputError, match="`mass`"):
        read(text)
    check(read(text, mass=4e-6), 250)


def test_a_mass_in_place_of_the_stated_one_is_noted(read):
    check(curve := read(NOTES + HEADINGS + body(), mass=8e-6), 125)
    assert codes(curve) == ["mass-replaced"]


@pytest.mark.parametrize("note", ["", "Exo up: no", "Sample: exo-1", "Exo up\nEndo up"])
def test_no_direction_or_a_doubtful_one(note, read):
    text = f"{note}\nSample mass: 4 mg\n{HEADINGS}{body()}"
    with pytest.raises(AmbiguousInputError, match="which way"):
        read(text)
    check(read(text, exotherm="down"), -250)


@pytest.mark.parametrize("option", [{"exotherm": "down"}, {"signal_unit": "W/g"}, {"time_unit": "s"}])
def test_an_option_may_not_contradict_the_file(option, read):
    with pytest.raises(InputError, match=next(iter(option)).replace("_", ".")):
        read(NOTES + HEADINGS + body(), **option)


def test_missing_readings_are_noted(read):
    curve = read(f"{NOTES}{HEADINGS}{body(rows=slice(9))}4.5,52.5,NaN\n{body(rows=slice(10, None))}")
    assert (len(curve.times), codes(curve)) == (39, ["readings-missing"])


def test_too_few_readings(read):
    with pytest.raises(InputError, match="29 readings"):
        read(NOTES + HEADINGS + body(rows=slice(29)))


def ramp(minutes, kelvins, disturbance=lambda _: 0, low=None, high=None):
    """The first and last temperature of the ramp, in a programme with these corners."""
    times = np.linspace(0, minutes[-1], 4000)
    programme = np.interp(times, minutes, kelvins)
    curve = Curve("run", 60 * times, programme + disturbance(programme), 0 * times, True, "", (), None, "")
    return ramp_of(curve, low, high).temperatures[[0, -1]]


def test_a_hold_ends_a_ramp():
    programme = [0, 10, 15, 55, 65], [300, 350, 350, 550, 300]
    assert ramp(*programme) == pytest.approx([350, 550], abs=4)
    assert ramp(*programme, low=310, high=340) == pytest.approx([300, 350], abs=4)


@pytest.mark.parametrize("lead", [6, -6])
def test_a_sharp_peak_does_not_end_a_ramp(lead):
    found = ramp([0, 40], [300, 500], lambda kelvins: lead * np.exp(-(((kelvins - 420) / 2) ** 2)))
    assert found == pytest.approx([300, 500], abs=1)


@pytest.mark.parametrize("end", [400, 300])
def test_no_heating(end):
    with pytest.raises(InputError, match="no steady heating"):
        ramp([0, 40], [400, end])


@pytest.mark.parametrize(
    ("heading", "unit", "factor"),
    [
        ("Heat flow (MW/g)", "mW/g", 1),
        ("Heat flow MW/g", "mW/g", 1),
        ("DSC (MW/MG)", "mW/mg", 1e3),
        ("HF (MW)", "mW", 250),
    ],
)
def test_a_unit_in_capitals_is_asked_about(heading, unit, factor, read):
    text = f"{NOTES}Time (min),Temperature (°C),{heading}\n{body()}"
    with pytest.raises(AmbiguousInputError) as doubt:
        read(text)
    assert (doubt.value.option, doubt.value.choices) == ("signal_unit", (unit,))
    check(read(text, signal_unit=unit), factor)


@pytest.mark.parametrize("unit", ["MW/g", "mW"])
def test_capitals_are_not_settled_by_capitals_or_by_another_kind_of_unit(unit, read):
    with pytest.raises(InputError, match="signal_unit"):
        read(NOTES + HEADINGS.replace("mW", "MW/g") + body(), signal_unit=unit)


def test_a_programme_is_not_taken_for_the_sample(read):
    text = f"{NOTES}Time (min),Set temp (°C),Sample,Heat flow (mW)\n{body('{t},{oven},{T},{y}')}"
    with pytest.raises(AmbiguousInputError, match='"Sample" or "Set temp'):
        read(text)
    check(read(text, temperature_column="Sample", temperature_unit="°C"), 250)


def test_a_dropped_cell_does_not_shift_the_purge_into_the_signal(read):
    rows = body("{t},{T},{y},50").replace("1.0,35.0,7.875,", "1.0,35.0,")
    with pytest.raises(InputError, match=r'row 4: .*"50" may not belong'):
        read(f"Time (min),Temperature (°C),Mass (mg),Purge (mL/min)\n{rows}")


@pytest.mark.parametrize(
    ("heading", "adiabatic", "signal"), [("HEAT FLOW (W/G) EXO UP", False, 6000), ("RATE (K/MIN)", True, 0.1)]
)
def test_headings_in_capitals(heading, adiabatic, signal, write):
    rows = "".join(f"{second},{20 + second},6\n" for second in range(40))
    path = write("run.csv", f"TIME (S),TEMPERATURE (°C),{heading}\n{rows}")
    found = read_curve(path, CurveOptions(), adiabatic=adiabatic)
    assert (found.times[-1], found.temperatures[-1], found.signal[-1]) == pytest.approx((39, 332.15, signal))
