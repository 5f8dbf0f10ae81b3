"""Rosters, as registries, spreadsheets and course platforms write them. The names are invented."""

import pytest

import sparekit as sk
from sparekit._frontends.files.roster import Student, read_roster
from sparekit._frontends.files.tables import table_bytes


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (path := tmp_path / "roster").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return read_roster(path, **options)

    return read


@pytest.mark.parametrize(
    "content",
    [
        "student id,name\n007,Анна Иванова\n",
        "Группа Э-31\n\nФИО;Номер зачётки;Оценка\n Анна  Иванова ;007;\n".encode("cp1251"),
        "Student_ID\tFull name\n007\tАнна Иванова\n".encode("utf-16"),
        "First name,Last name,ID number,Institution\nАнна,Иванова,007,Polytechnic\n",
        "Student,ID,SIS User ID,Lab 1\n    Points Possible,,,20\nАнна Иванова,5512,007,\n",
        '"Last Name","First Name","Username","Student ID"\n"Иванова","Анна","ai","007"\n',
        table_bytes([["Class list"], ["id", "name"], ["007", "Анна Иванова"]], ".xlsx", title="A"),
    ],
    ids=["plain", "russian", "utf-16", "moodle", "canvas", "blackboard", "xlsx"],
)
def test_each_form_gives_the_same_student(read, content):
    assert read(content) == [Student("007", "Анна Иванова")]


def test_identifiers_alone_are_a_roster(read):
    assert read("ID\nab 1\nab 2\n") == [Student("ab 1"), Student("ab 2")]


def test_a_number_in_a_workbook_keeps_every_digit(read):
    content = table_bytes([["id"], [202600012345.0]], ".xlsx", title="A")
    assert read(content)[0].identifier == "202600012345"


def test_the_lecturer_can_name_the_column(read):
    content = "Email,id,name,group\na@example.org,1,A,G1\n"
    assert read(content) == [Student("1", "A", "a@example.org", "G1")]
    assert read(content, id_column="email")[0].identifier == "a@example.org"
    with pytest.raises(sk.InputError, match="no column is headed 'login'"):
        read(content, id_column="login")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,name\nAB1,A\nab1,B\n", "row 3.*row 2 has the same identifier"),
        ("id,name\n1,A\n,B\n", "row 3.*identifier is missing"),
        ("id,name\n2.026E+11,A\n", "rounded this identifier"),
        ("id,name\na\u200bb,A\n", "visible characters"),
        ("name,mark\nA,5\n", "no column of identifiers"),
        ("id,name\n", "no rows"),
        ("id,name\n---,A\n", "a letter or a digit"),
        ("", "no column of identifiers"),
    ],
)
def test_a_fault_is_named(read, content, message):
    with pytest.raises(sk.InputError, match=message):
        read(content)
