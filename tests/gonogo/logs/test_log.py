import io
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ignition as ig

LEVELS, GOS = [25.4, 28.5, 25.4, 32, 35.9, 32], [False, True, False, False, True, True]


def table(heading="level,result", row="{x},{y}", words=("0", "1"), decimal=".", end="\n"):
    rows = [
        row.format(n=n, x=f"{x:g}".replace(".", decimal), y=words[go], mm=x * 10)
        for n, (x, go) in enumerate(zip(LEVELS, GOS, strict=True), 1)
    ]
    return end.join([heading, *rows] if heading else rows) + end


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


SHEET = [
    ["Lot 7"],
    [],
    [None, "Shot", "Height (cm)", "Fired"],
    *([None, n + 1, *row] for n, row in enumerate(zip(LEVELS, GOS, strict=True))),
]
FORMS = {
    "clean": table(),
    "mark and CRLF": table(end="\r\n").encode("utf-8-sig"),
    "old Mac": table(end="\r"),
    "UTF-16": table("Stimulus\tResult", "{x} cm\t{y}", "-+").encode("utf-16"),
    "UTF-16 unmarked": table().encode("utf-16-le"),
    "European": table("Nr;Fallhöhe [cm];Ergebnis", "{n};{x};{y}", "OX", ",").encode("cp1252"),
    "Chinese": table("序号,落高/cm,结果", "{n},{x},{y}", ("不发火", "发火")).encode("gb18030"),
    "full width": table().translate(str.maketrans("0123456789.,", "０１２３４５６７８９．，")),
    "quoted decimal commas": table(row='"{x}",{y}', decimal=","),
    "declared": "sep=;\n" + table("level;result", "{x};{y}"),
    "bare": table("", "  {x}   {y}"),
    "bare with a counter": table("", "{n} {x} {y}", ("no fire", "fire")),
    "bare, result first": table("", "{y},{n},{x}"),
    "spaced headings": table("Shot Drop height (cm) Result", "{n} {x} {y}", ("No Go", "Go")),
    "commented heading": table("# level result", "{x} {y}"),
    "titles": "Drop hammer,,\nLot,7,\nWeight,2.5 kg,\n,,\n"
    + table("Shot,Height,Go/No-Go", "{n},{x},{y}", ("NO GO", "Go")),
    "row of units": table("Height,Result\ncm,", words=("N", "Y")),
    "blank rows and a total": table(end="\n\n") + "Total,3\n",
    "extra columns": table("#,Date,Temp (°C),Result,Height,Lot,Notes", "{n},2024-01-0{n},2{n}.5,{y},{x},7,fine"),
    "ditto marks": table("level,result,notes", '{x},{y},"'),
    "tally": table("Height,Go,No go", "{x},{y}", (",X", "X,")),
    "floats for outcomes": table(words=("0.0", "1.0")),
    "mixed units": table("level (cm),result", "{mm:g} mm,{y}"),
    "a quantity is no count": table("Height,Quantity (mg),N,Result", "{x},35,1{n},{y}"),
    "a constant status": table("Status,Height,Fired", "1,{x},{y}"),
    "a legend": table("Height,Result (1=fire; 0=no fire)"),
    "numbered shots": table("Shot,Height,Result", "#{n}a,{x},{y}"),
    "an operator named Max": table("Operator,Height,Result", "Max,{x},{y}"),
    "a maximum": table("Shot,Height,Result", "{n},{x},{y}") + "Maximum,35.9,1\n",
    "workbook": workbook(Notes=[["Read me"]], Shots=SHEET),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_shots(form, write):
    shots = ig.read_log(write("log.csv", FORMS[form])).shots
    assert shots.levels == pytest.approx(LEVELS)
    assert shots.outcomes.tolist() == GOS


@pytest.mark.parametrize(
    "text",
    [
        "Height,Tested,Fired\n1.5,4,0\n2.5,5,2\nTotal,9,2\n",
        "No fires,Fires,Height\n4,0,1.5\n3,2,2.5\n",
        "X,Y,COUNT\n1.5,0,4\n2.5,1,2\n2.5,0,3\n",
        "电流/mA,试验数,发火数\n1.5,4,0\n2.5,5,2\n",
        "1.5 4 0\n2.5 5 2\n",
        "height,tested,fired\n1.5,4.0,0.0\n2.5,5.0,2.0\n",
        "Current,No. tested,No. fired\n1.5,4,0\n2.5,5,2\n",
        "Current,Shots fired,Ignitions\n1.5,4,0\n2.5,5,2\n",
        "Current,Tested,Failed to fire\n1.5,4,4\n2.5,5,3\n",
    ],
)
def test_grouped_counts(text, write):
    shots = ig.read_log(write("log.csv", text)).shots
    assert sorted(zip(shots.levels, shots.outcomes, shots.counts, strict=True)) == [
        (1.5, 0, 4),
        (2.5, 0, 3),
        (2.5, 1, 2),
    ]


@pytest.mark.parametrize(
    ("content", "message", "options"),
    [
        (table(words=("Pass", "Fail")), "`go`", {"go": "Fail"}),
        (table(words=("intact", "bang")), "`go`", {"go": "bang"}),
        (table("Height,Survived", words="10"), "`go`", {"go": "0"}),
        ("0 = fire\n" + table(words="10"), "`go`", {"go": "0"}),
        (table(words=("F", "Go")), "`go`", {"go": "go"}),
        (table("Duration (ms),Temp (C),Result", "{x},2{n}.5,{y}"), "`level_column`", {"level_column": "1"}),
        (
            table("Height,Voltage,Result", "{x},{mm:g},{y}"),
            '"Height".*"Voltage".*`level_column`',
            {"level_column": "height"},
        ),
        (workbook(A=SHEET, B=SHEET), "`sheet`", {"sheet": "B"}),
    ],
    ids=["pass", "own words", "survived", "legend", "F", "two weak levels", "two levels", "two sheets"],
)
def test_doubt_is_refused_and_an_option_settles_it(content, message, options, write):
    with pytest.raises(ig.InputError, match=message):
        ig.read_log(path := write("log.csv", content))
    assert ig.read_log(path, **options).shots.outcomes.tolist() == GOS


def test_a_comma_that_could_be_either_is_not_guessed(write):
    with pytest.raises(ig.InputError, match="`decimal`"):
        ig.read_log(path := write("log.csv", 'level,result\n950,0\n"1,050",1\n'))
    assert ig.read_log(path, decimal=".").shots.levels.tolist() == [950, 1050]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (table(words=("no fire", "fire")) + "30,maybe\n", 'row 8: the result "maybe"'),
        (table("").replace("25.4", "2S.4", 1), 'row 1: the level "2S.4"'),
        (table().replace("32", "", 1), "row 5: the level is empty"),
        (table().replace("32", "nan", 1), "row 5"),
        (table().replace("32", "#N/A", 1), "row 5"),
        ("level,result\n25,1,0\n28,0,1\n", "more cells than headings"),
        ("Shot,Result\n1,0\n2,1\n3,0\n", "never taken"),
        ("Height,Tested,Fired\n1.5,4,5\n2.5,4,2\n", "row 2: the counts"),
        ("Shot,Height,Result\nA1,30,smoke\nA2,30,go\nA3,25,no-go\nA4,25,go\n", "row 2"),
        ("Height,Result,,\n40,go,go,go\n35,go,no-go,no-go\n", "holds outcomes too"),
        ("Height,Fired\n30,\n35,X\n30,\n40,X\n", "could be a no-go"),
        (table("Height (cm),Result") + table("Height (in),Result"), "second table"),
        ("level,result\n900,0\n1 A,1\n1.1 A,1\n", "does not go with"),
        ("Current,Shots fired,Misfires\n1.5,4,4\n2.5,5,3\n", "only the gos, or all the shots"),
        ("", "no column"),
        (b"\xd0\xcf\x11\xe0 an old workbook", "Save it as .xlsx"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)), "not text"),
    ],
    ids=range(17),
)
def test_a_bad_file_is_refused_with_its_place(content, message, write):
    with pytest.raises(ig.InputError, match=message):
        ig.read_log(write("log.csv", content))


def test_a_skipped_shot_and_the_reading_are_reported(write):
    log = ig.read_log(write("log.csv", table("Current (mA),Result", words=("no fire", "fire")) + "30,\n"))
    assert "skipped: 8" in log.warnings[0]
    assert all(part in log.reading for part in ('"Current (mA)"', "in mA", '"fire" is a go'))


def test_size_limits(write):
    with zipfile.ZipFile(bomb := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sheet.xml", bytes(50_000_001))
    for content, limit in (
        (bomb.getvalue(), "50 MB"),
        (bytes(50_000_001), "50 MB"),
        (b"1,0\n" * 2_000_002, "1,000,000"),
    ):
        with pytest.raises(ig.InputError, match=limit):
            ig.read_log(write("log.csv", content))


PIECES = [
    *',;\t \n\n\n"#.-01',
    "25.4",
    "1,5",
    "go",
    "no go",
    "level",
    "result",
    "Tested",
    "Fired",
    "cm",
    "°C",
    "1e999",
    "size",
    "temp",
    "发火",
    "9" * 400,
]


@pytest.mark.slow
@settings(max_examples=300)
@given(st.one_of(st.binary(max_size=60), st.lists(st.sampled_from(PIECES), max_size=40).map("".join).map(str.encode)))
def test_any_bytes_give_a_result_or_a_clear_error(tmp_path_factory, content):
    (path := tmp_path_factory.getbasetemp() / "any.csv").write_bytes(content)
    for read in (ig.read_log, ig.read_oven_tests, ig.load_case, ig.load_material):
        try:
            outcome = read(path)
        except ig.InputError as error:
            outcome = "any.csv" in str(error)
        assert outcome
