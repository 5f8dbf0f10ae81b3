"""Failure logs, as people save them."""

import openpyxl
import pytest

import sparekit as sk
from sparekit.field import FailureLog, read_log

SEAL = FailureLog(failed=[385.5, 2140], running=[5200, 5200])


def read(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "log.csv"
    path.write_bytes(text.encode(encoding))
    return read_log(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_russian_log_with_a_title_and_decimal_commas(tmp_path, encoding):
    text = (
        "Журнал отказов\r\n\r\nНаименование;Наработка, ч;Состояние;Кол-во;Дата\r\n"
        "Насос;385,5;Отказ;;1.2.2026\r\nРеле;90;исправно;;\r\n;;;;\r\n"
        "Насос;2 140;отказал;1;\r\nНасос;5200;работает;2;\r\n"
    )
    assert read(tmp_path, text, encoding) == {"Насос": SEAL, "Реле": FailureLog(running=[90])}


def test_a_workbook_with_one_unnamed_type(tmp_path):
    book = openpyxl.Workbook()
    rows = [["Status", "Hours"], ["FAILED.", 385.5], ["failed", "2140"], *[["running", 5200]] * 2]
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "log.xlsx")
    assert read_log(tmp_path / "log.xlsx") == {"Part": SEAL}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hours\n5", "found no header"),
        ("hours,status\n5,1", "row 2, column 'status', value '1': write 'failed' or 'running'"),
        ("hours,status\n5,removed", "value 'removed'"),
        ("hours,status\n5,failed\n6,", "row 3, column 'status': there is no value"),
        ("hours,status\n,failed", "row 2, column 'hours': there is no value"),
        ("hours,status\n0,failed", "row 2, column 'hours', value '0': hours must be a positive"),
        ("hours,status\n-4,running", "row 2, column 'hours', value '-4'"),
        ("hours,status\n12:30,failed", "value '12:30': this is not a number"),
        ("hours;status\n1,250;failed", "could be 1.25 or 1250"),
        ("name;hours;status\n1.5;1.251;failed", "could be 1.251 or 1251"),
        ("hours (days),status\n5,failed", "found no header"),
        ("name,hours (days),status\nA,5,failed", "looks like 'hours'"),
        ("hours,status,count\n5,failed,2.5", "row 2, column 'count', value '2.5'"),
        ("hours,status,count\n5,failed,60000\n6,failed,60000", "row 3.*100,000 lives"),
        ("name,hours,status\nA,5,failed\n,6,failed", "row 3, column 'name': there is no value"),
        ("name,hours,status\nFan,5,failed\nfan,6,failed", "row 3.*'fan': row 2 has 'Fan'"),
        ("type,hours,status\nFan,5,failed\nSeal,6,failed", "'type' may tell the parts apart"),
        ("Equipment,hours,status\nFan,5,failed\nSeal,6,failed", "'equipment' may tell the parts"),
        ("hours,status,Units\n5,failed,1\n6,running,40", "'units' may count like units"),
        ("name,hours,status\nFan,0,running", "Part 'Fan': a log needs some hours"),
    ],
)
def test_what_is_wrong_or_in_doubt_is_named(tmp_path, text, message):
    with pytest.raises(sk.InputError, match=rf"log\.csv: .*{message}"):
        read(tmp_path, text)


@pytest.mark.parametrize(
    "text",
    [
        "model,unit,hours,units,status\nX,1,5,h,failed\nX,2,6,h,running",
        "n,item,name,hours,status,count\n1,a,Part,5,failed,1\n2,b,Part,6,running,1",
    ],
)
def test_a_doubtful_column_is_ignored_where_it_cannot_matter(tmp_path, text):
    assert read(tmp_path, text) == {"Part": FailureLog(failed=[5], running=[6])}


def test_a_missing_file_and_a_wrong_argument(tmp_path):
    with pytest.raises(sk.InputError, match="cannot open"):
        read_log(tmp_path / "none.csv")
    with pytest.raises(sk.InputError, match="path must be"):
        read_log(None)
