import openpyxl
import pytest

import sparekit as sk
from sparekit._frontends.files import sheets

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
    EUROPEAN.replace("name;failure_rate", "Наименование;Интенсивность отказов")
    .replace("periodic", "Периодическое")
    .replace("cold", "холодный")
)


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


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_ROWS"])
def test_limits(read, monkeypatch, limit):
    monkeypatch.setattr(sheets, limit, 2)
    with pytest.raises(sk.InputError, match="limit"):
        read(CLEAN)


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
