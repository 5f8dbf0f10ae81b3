import csv
import io
import zipfile

import openpyxl
import pytest

import sparekit as sk
from sparekit._frontends.cli import main
from sparekit._frontends.files import sheets
from sparekit._frontends.files.parts_list import parse_parts, parse_system, read_system

CLEAN = """\
name,failure_rate,installed,required,standby,price,\
strategy,period,delivery_time,reorder_level,spares
Pump,2.5e-05,3,2,0.25,1200.5,periodic,8760,,,4
Seal,0.0001,6,,cold,15,level-top-up,,336,1,2
"""
EXPECTED = sk.PartsList(
    sk.System(
        [
            sk.Part(
                "Pump",
                failure_rate=2.5e-5,
                installed=3,
                required=2,
                standby=0.25,
                price=1200.5,
                strategy=sk.Periodic(period=8760),
            ),
            sk.Part(
                "Seal",
                failure_rate=1e-4,
                installed=6,
                standby="cold",
                price=15,
                strategy=sk.LevelTopUp(reorder_level=1, delivery_time=336),
            ),
        ]
    ),
    {"Pump": 4, "Seal": 2},
)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
RUSSIAN = (
    EUROPEAN.replace(
        EUROPEAN.splitlines()[0],
        "Наименование;Интенсивность отказов;Установлено;Требуется;Резерв;Цена;"
        "Стратегия;Период;Время доставки;Уровень заказа;Запас",
    )
    .replace("level-top-up", "По уровню с дозаказом")
    .replace("periodic", "Периодическое")
    .replace("cold", "холодный")
)


def workbook(text):
    """The text as a workbook: plain numerals become numbers, and the rest stays as typed."""

    def cell(value):
        try:
            return float(value) if len(value.partition(".")[2]) != 3 else value
        except ValueError:
            return value or None

    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(text.splitlines(), delimiter=max(",;\t", key=lambda d: text.count(d))):
        book.active.append([cell(value) for value in row])
    book.save(content)
    return content.getvalue()


def with_sheet_edited(content, old, new):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(result, "w") as target:
        assert old in source.read("xl/worksheets/sheet1.xml")
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new), zipfile.ZIP_DEFLATED)
    return result.getvalue()


either_format = pytest.mark.parametrize("saved", [str.encode, workbook], ids=["csv", "xlsx"])


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "parts.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return sk.read_parts(path, **options)

    return read


FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "Windows-1252": ("Pièces détachées\n" + CLEAN).encode("cp1252"),
    "semicolons": CLEAN.replace(",", ";"),
    "sep line after a mark": ("sep=,\r\n" + CLEAN).encode("utf-8-sig"),
    "Excel's Unicode text": RUSSIAN.replace(";", "\t").encode("utf-16"),
    "narrow spaces in thousands": CLEAN.replace("8760", "8\u202f760"),
    "capitals": CLEAN.upper().replace("_", " ").replace("PUMP", "Pump").replace("SEAL", "Seal"),
    "underscores in values": CLEAN.replace("level-top-up", "level_top_up"),
    "Russian in capitals": RUSSIAN.upper().replace("PUMP", "Pump").replace("SEAL", "Seal"),
    "columns in another order": "\n".join(",".join(r.split(",")[::-1]) for r in CLEAN.split()),
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": EUROPEAN.replace("e-05", "E-05"),
    "sep line": "sep=;\n" + EUROPEAN,
    "spaces in thousands": EUROPEAN.replace("8760", "8\u00a0760").replace("1200", "1 200"),
    "commas in thousands": CLEAN.replace("8760", '"8,760"'),
    "points in thousands": EUROPEAN.replace("8760", "8.760"),
    "title and blank rows": "Kit, March\n\n" + CLEAN.replace("\n", "\n,,,\n"),
    "extra column": "".join(f"note,{line}\n" for line in CLEAN.splitlines()),
    "case and spaces": CLEAN.replace("failure_rate", " Failure Rate ").replace(
        "level-top-up", "Level Top Up"
    ),
    "numbered strategy": CLEAN.replace("periodic", "1.0"),
    "mtbf": CLEAN.replace("failure_rate", "MTBF")
    .replace("2.5e-05", "40000")
    .replace("0.0001", "1e4"),
    "Russian": RUSSIAN,
    "Russian in Windows-1251": RUSSIAN.encode("cp1251"),
}


@pytest.mark.parametrize("form", FORMS)
def test_files_as_people_save_them(read, form):
    assert read(FORMS[form]) == EXPECTED


@pytest.mark.parametrize("form", [form for form in FORMS if isinstance(FORMS[form], str)])
def test_workbooks_as_people_type_them(read, form):
    if form == "commas in thousands":  # true numbers do not show which mark the typist uses
        with pytest.raises(sk.InputError, match=r"could be 8\.76 or 8760"):
            read(workbook(FORMS[form]))
    else:
        assert read(workbook(FORMS[form])) == EXPECTED


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Периодическая", sk.Periodic),
        ("экстренное", sk.Emergency),
        ("С экстренными доставками", sk.Emergency),
        ("НЕПРЕРЫВНОЕ", sk.Continuous),
        ("по_уровню", sk.Level),
        ("2", sk.Emergency),
        ("3", sk.Continuous),
        ("4", sk.Level),
    ],
)
@either_format
def test_names_of_strategies(saved, name, kind):
    text = f"name,mtbf,strategy,period,delivery_time,reorder_level,spares\nA,9,{name},9,9,0,1"
    assert type(parse_parts(saved(text)).system["A"].strategy) is kind


@pytest.mark.parametrize(("name", "encoding"), [("Насос", "cp1251"), ("Lüfter", "cp1252")])
def test_code_pages(read, name, encoding):
    assert name in read(CLEAN.replace("Pump", name).encode(encoding)).kit


def test_an_unclear_code_page_must_be_named(read):
    content = CLEAN.replace("Pump", "Я").encode("cp1251")
    with pytest.raises(sk.InputError, match="--encoding"):
        read(content)
    assert "Я" in read(content, encoding="cp1251").kit


@pytest.mark.parametrize("name", ["True", "0", "007", "NA", "=1+1", "feed pump"])
def test_names_are_only_names(read, name):
    assert read(CLEAN.replace("Pump", name)).kit[name] == 4


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("0.0001", "often"), "row 3, column 'failure_rate', value 'often'"),
        (CLEAN.replace("0.0001", "nan"), "row 3, column 'failure_rate', value 'nan'"),
        (CLEAN.replace(",3,2,", ",3,5,"), "row 2, column 'required', value '5'"),
        (CLEAN.replace("8760", ""), "row 2, column 'period'.*periodic strategy needs"),
        (CLEAN.replace("periodic", "yearly"), "column 'strategy', value 'yearly'.*choose from"),
        (CLEAN.replace("periodic", "-1"), "column 'strategy', value '-1'"),
        (CLEAN.replace("336,1,2", "336,2,2"), "row 3, column 'spares'.*reorder level"),
        (CLEAN.replace("Seal", "Pump"), "row 3.*row 2 has the same name"),
        (CLEAN.replace("Seal", ""), "row 3, column 'name'"),
        (CLEAN.replace("0.25", "0,25"), "row 2 has more cells"),
        (CLEAN.replace("installed", "instaled"), "'instaled'.*looks like 'installed'"),
        (CLEAN.replace("period,", "period (days),"), "looks like 'period'"),
        (CLEAN.replace("price", "spares"), "'spares' more than once"),
        ("name;mtbf;strategy;period\nPump;8,760;1;100", "could be 8.76 or 8760"),
        ("name,mtbf,failure_rate,strategy,period\nPump,100,0.5,1,100", "contradicts"),
        (CLEAN.replace(",", ";").replace("8760", "8.760"), "could be 8.76 or 8760"),
        (CLEAN.replace("Pump", "斑晾呆僚").encode("gbk"), "name the encoding"),
        (
            CLEAN.replace(",4\n", ',4,"see\n').replace("spares", "spares,note"),
            "row 2 opens a quote",
        ),
        (CLEAN.splitlines()[0], "no rows"),
        ("", "found no header"),
        (b"PK\x03\x04 cut short", "not a readable xlsx"),
        (b"\xd0\xcf\x11\xe0", "old or password-protected"),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_a_bad_file_is_refused_with_the_place_and_the_cause(read, content, message):
    with pytest.raises(sk.InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("0.0001", "often"), "row 3, column 'failure_rate', value 'often'"),
        ("Kit\n\n" + CLEAN.replace("cold", "tepid"), "row 5, column 'standby', value 'tepid'"),
        (CLEAN.replace("8760", "-8760"), "row 2, column 'period', value -8760"),
        (CLEAN.replace(",,,4", ",,,1001"), "row 2, column 'spares', value 1001"),
        ("name;mtbf;strategy;period\nPump;8,760;1;100", "'8,760': this could be 8.76 or 8760"),
    ],
    ids=["word", "below a title", "negative", "past the limit on stock", "ambiguous"],
)
@either_format
def test_a_bad_value_exits_with_2(tmp_path, capsys, saved, text, message):
    (path := tmp_path / "parts").write_bytes(saved(text))
    assert main(["evaluate", str(path), "--mission", "1"]) == 2
    output, errors = capsys.readouterr()
    assert not output
    assert message.replace("'", "") in errors.replace("'", "")


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_ROWS", "MAX_COLUMNS"])
@either_format
def test_limits(read, monkeypatch, saved, limit):
    monkeypatch.setattr(sheets, limit, 2)
    with pytest.raises(sk.InputError, match="limit"):
        read(saved(CLEAN))


def test_a_workbook_past_a_limit_is_refused_before_it_is_parsed(read, monkeypatch):
    rows = b"<row><c><v>1</v></c></row>" * sheets.MAX_ROWS
    content = with_sheet_edited(workbook(CLEAN), b"</sheetData>", rows + b"</sheetData>")
    monkeypatch.delattr(openpyxl, "load_workbook")
    with pytest.raises(sk.InputError, match="more rows than the limit of 100,000"):
        read(content)
    monkeypatch.setattr(sheets, "MAX_UNPACKED_BYTES", 10**6)
    with pytest.raises(sk.InputError, match="unpacks to more than the limit"):
        read(content)


def test_formulas_give_their_saved_results(read):
    content = workbook(CLEAN.replace("cold", "=A9").replace(",6,,", ",6,=B9,"))
    for place, formula, result in ((b"E3", b"A9", b"cold"), (b"D3", b"B9", b"")):
        old = b'"%s"><f>%s</f><v /></c>' % (place, formula)
        new = b'"%s" t="str"><f>%s</f><v>%s</v></c>' % (place, formula, result)
        content = with_sheet_edited(content, old, new)
    assert read(content) == EXPECTED


@pytest.mark.parametrize("spares", ["", "0", "-1", "many", '"1,5"', "5000"])
@either_format
def test_the_spares_can_be_ignored(saved, spares):
    text = CLEAN.replace("336,1,2", f"336,1,{spares}")
    assert parse_system(saved(text)) == EXPECTED.system


def test_ignored_spares_do_not_settle_the_decimal_mark():
    with pytest.raises(sk.InputError, match="could be"):
        parse_system(b"name;mtbf;strategy;period;spares\nPump;8,765;1;100;1,5")


@either_format
def test_columns_can_be_demanded(tmp_path, saved):
    (path := tmp_path / "parts").write_bytes(saved(CLEAN.replace(",15,", ",,")))
    assert read_system(path, needs=["installed"])["Seal"].price is None
    with pytest.raises(sk.InputError, match="parts: row 3, column 'price': there is no value"):
        read_system(path, needs=["price"])
    with pytest.raises(sk.InputError, match="row 2, column 'mass': there is no value"):
        parse_parts(saved(CLEAN), needs=["price", "mass"])


def test_workbooks(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "parts.xlsx"
    book.active.append(["A cover sheet"])
    sheet = book.create_sheet("Kit")
    for line in CLEAN.splitlines():
        sheet.append([float(c) if c[:1].isdigit() else c or None for c in line.split(",")])
    book.save(path)
    assert sk.read_parts(path) == EXPECTED
    sheet["C2"] = "=1+2"  # saved with no result, it must not pass for an empty cell
    book.save(path)
    with pytest.raises(sk.InputError, match=r"row 2, column 'installed', value '=1\+2'"):
        sk.read_parts(path)
    book.copy_worksheet(sheet)
    book.save(path)
    with pytest.raises(sk.InputError, match="several worksheets"):
        sk.read_parts(path)
