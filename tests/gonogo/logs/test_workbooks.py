"""A workbook is read as it is shown. All the shots are made up."""

from datetime import datetime, timedelta

import known
import pytest
from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import ignition as ig
from ignition.common.errors import AmbiguousInputError
from ignition.common.tables.reading import read_tables


def saved(path, **sheets):
    book = Workbook()
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(path := path / "log.xlsx")
    return path


def test_a_cell_shown_as_fifty_percent_is_half():
    shots = ig.read_log(known.FAULTS / "percent.xlsx").shots
    assert (shots.counts * shots.outcomes).sum() == 500


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (0.07, "0%", "7 %"),
        (7, '0"%"', "7 %"),
        (7, r"0\%", "7 %"),
        (1.26, '0.0 "mA"', "1.26 mA"),
        (1.26, r"0.0\ \m\A", "1.26 mA"),
        (-40, '0 "°C";[Red]-0 "°C"', "-40 °C"),
        (0, '0 "mA";-0 "mA";"-"', "0 mA"),
        (1500, '0.0, "kV"', "1.5 kV"),
        (1500, '[>=1000]0.0,"kV";0"V"', "1.5 kV"),
        (900, '[>=1000]0.0,"kV";0"V"', "900 V"),
        (1500, "#,##0.00_);(#,##0.00)", "1500"),
        (1500, "0.00E+00", "1500"),
        (20, '0 "shots"', "20"),
        (True, "0%", "True"),
        (timedelta(hours=30), "[h]:mm", "30:00:00"),
        (timedelta(minutes=-30), "[h]:mm", "-0:30:00"),
        (datetime(2024, 3, 1, 12), "yyyy-mm-dd hh:mm", "2024-03-01 12:00:00"),
    ],
)
def test_a_number_has_the_scale_and_the_unit_of_its_format(value, number_format, text, tmp_path):
    book = Workbook()
    book.epoch = CALENDAR_MAC_1904
    book.active.cell(1, 1, value).number_format = number_format
    book.save(tmp_path / "one.xlsx")
    assert read_tables(tmp_path / "one.xlsx")[0].rows == [[text]]


def test_a_formula_with_no_saved_value_is_not_a_count_of_none(tmp_path):
    rows = [["Height", "Go", "No go"], [10, 1, 9], [20, "=10-C3", 5], [30, 9, 1]]
    with pytest.raises(ig.InputError, match=r"row 3: the formula .* has no saved value"):
        ig.read_log(saved(tmp_path, shots=rows))


def test_such_a_formula_does_not_matter_in_a_total_or_a_spare_column(tmp_path):
    rows = [["Height", "Go", "No go", "Note"], [10, 1, 9, "=A2"], [30, 9, 1], ["Total", "=B2+B3", "=C2+C3"]]
    assert len(ig.read_log(saved(tmp_path, shots=rows)).shots) == 20


@pytest.mark.parametrize("go", [None, "bang"])
def test_the_sheet_is_asked_for_before_the_word(go, tmp_path):
    one, two = ([["Level", "Result"], [1, low], [2, high]] for low, high in (("quiet", "bang"), ("pass", "fail")))
    with pytest.raises(AmbiguousInputError) as asked:
        ig.read_log(saved(tmp_path, one=one, two=two), go=go)
    assert (asked.value.option, asked.value.choices) == ("sheet", ("one", "two"))
