import csv
import errno
import io
import os
import re
from pathlib import Path

import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import sparekit as sk
from sparekit._frontends.files.parts_list import parse_parts
from sparekit._frontends.files.parts_writer import parts_bytes
from sparekit._frontends.files.saving import check_writable, save

FORMULAS = ["=1+1", "+x", "-x", "@x", "-1", "＝1", "=cmd|' /C calc'!A0"]
NAMES = [
    *FORMULAS,
    *["Насос", 'a "b", c', '"', "a;=1+1", "a\tb", "two\n\nlines", "007", "1e5", "8,760", "name"],
    *["'", "'x", "'=1+1", "''-x", "<b>", "&amp;", "#N/A", "TRUE", "sep=;", "_x0041_", "_x005F_"],
]
either_format = pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and links")


def part(name="Pump", **options):
    return sk.Part(name, **{"failure_rate": 1e-4, "strategy": sk.Periodic(period=8.76), **options})


def listed(*parts):
    return sk.PartsList(sk.System(parts), {part.name: 3 for part in parts})


def numbers(low=0, high=1e15):
    thousandths = st.integers(1, 999_999).map(lambda n: n / 1000).filter(lambda x: x <= high)
    return st.floats(low, high) | thousandths


TIMES, LEVELS = numbers(1e-15), st.integers(0, 2)
TEXT = st.text(st.characters(exclude_categories=["Cc", "Cs", "Cn"]) | st.sampled_from("'\"=,;\n\t"))
PARTS = st.builds(
    sk.Part,
    TEXT.map(str.strip).filter(bool) | st.sampled_from(NAMES),
    failure_rate=numbers(),
    installed=st.integers(3, 10**6),
    required=st.none() | st.integers(1, 3),
    standby=st.sampled_from(["hot", "cold", 0, 1]) | st.floats(0, 1),
    price=st.none() | numbers(),
    mass=st.none() | numbers(),
    volume=st.none() | numbers(),
    strategy=st.builds(sk.Periodic, period=TIMES)
    | st.builds(sk.Emergency, period=TIMES, delivery_time=TIMES)
    | st.builds(sk.Continuous, delivery_time=TIMES)
    | st.builds(sk.Level, reorder_level=LEVELS, delivery_time=TIMES)
    | st.builds(sk.LevelTopUp, reorder_level=LEVELS, delivery_time=TIMES),
)


@either_format
@given(st.lists(st.tuples(PARTS, st.integers(3, 1000)), min_size=1, unique_by=lambda r: r[0].name))
@example([(part(name), 0) for name in NAMES])
@example([(part(failure_rate=5e-324, price=0.1 + 0.2, mass=1.234, volume=1e15), 1000)])
def test_any_list_reads_back_exactly(suffix, rows):
    system, kit = sk.System([part for part, _ in rows]), {part.name: n for part, n in rows}
    assert parse_parts(parts_bytes(system, kit, suffix)) == (system, kit)


@pytest.mark.parametrize("name", ["kit.csv", "kit.xlsx", "Комплект.XLSX", "k" * 250 + ".csv"])
def test_a_file_reads_back(tmp_path, name):
    if os.name == "nt" and len(name) > 100:
        pytest.skip("Windows limits the whole path")
    check_writable(tmp_path / name)
    assert not list(tmp_path.iterdir())
    sk.write_parts(tmp_path / name, *sk.example("ship"))
    assert sk.read_parts(tmp_path / name) == sk.example("ship")
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_a_type_left_out_of_the_kit_has_no_spares():
    assert parse_parts(parts_bytes(sk.System([part()]), {}, ".csv")).kit == {"Pump": 0}


def test_a_spreadsheet_finds_no_formula_in_csv():
    data = parts_bytes(*listed(*map(part, NAMES)), ".csv")
    assert data.startswith(b"\xef\xbb\xbfname,")
    for delimiter in ",;\t":
        rows = csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=delimiter)
        assert not [cell for row in rows for cell in row if cell.startswith(tuple("=+-@＝"))]


def test_names_are_text_and_numbers_are_numbers_in_xlsx():
    data = parts_bytes(*listed(*map(part, NAMES)), ".xlsx")
    sheet = openpyxl.load_workbook(io.BytesIO(data)).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [(n, "s") for n in NAMES]
    assert {cell.value for cell in sheet["B"][1:]} == {1e-4}


@pytest.mark.parametrize("name", ["a\rb", "a\r\nb", "a\x07b", "a\x1a", "a\uffff"])
def test_only_csv_holds_control_characters(name):
    content = listed(part(name))
    assert parse_parts(parts_bytes(*content, ".csv")) == content
    with pytest.raises(sk.InputError, match="xlsx cannot hold"):
        parts_bytes(*content, ".xlsx")


@pytest.mark.parametrize(
    ("system", "message"),
    [
        (sk.System([part("A"), part("B")], sk.Parallel("A", "B")), "cannot hold a structure"),
        (sk.System([part(strategy=sk.Continuous(delivery_time=1, channels=2))]), "channels=2"),
        (sk.System([part(replacement_time=2)]), "'Pump'.*replacement_time=2"),
        (sk.System([part(storage_rate=1e-6)]), "storage_rate"),
        (sk.System([part(time_reserve=5)]), "time_reserve"),
        (sk.System([part("Pump ")]), "'Pump ' starts or ends with a space"),
        (sk.System([part("a\0b")]), "has the character"),
        (sk.System([part("a\ud800")]), "has the character"),
        (sk.System([part("a" * 40_000)]), "longer than"),
        (sk.System([part(strategy=sk.Level(reorder_level=1, delivery_time=1))]), "reorder level"),
        ([part()], "must be a System"),
    ],
)
@either_format
def test_what_would_be_lost_is_refused(tmp_path, suffix, system, message):
    (path := tmp_path / f"kit{suffix}").write_text("old")
    with pytest.raises(sk.InputError, match=message):
        sk.write_parts(path, system, {})
    assert path.read_text() == "old"


@pytest.mark.parametrize("name", ["kit.xls", "kit"])
def test_another_suffix_is_refused(tmp_path, name):
    with pytest.raises(sk.InputError, match=re.escape("must end in .csv or .xlsx")):
        sk.write_parts(tmp_path / name, *listed(part()))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("absent/kit.csv", "absent does not exist"),
        ("file/kit.csv", "file does not exist"),
        ("folder.csv", "is a folder"),
        ("a\0.csv", "no file can have such a name"),
    ],
)
def test_a_bad_path_is_refused_early_and_late(tmp_path, name, cause):
    (tmp_path / "folder.csv").mkdir()
    (tmp_path / "file").touch()
    with pytest.raises(sk.InputError, match=cause):
        check_writable(tmp_path / name)
    with pytest.raises(sk.InputError, match=cause):
        sk.write_parts(tmp_path / name, *listed(part()))


@pytest.mark.parametrize(
    ("failure", "raised", "message"),
    [
        (KeyboardInterrupt(), KeyboardInterrupt, None),
        (OSError(errno.ENOSPC, "No space left on device"), sk.InputError, "kit.csv: No space"),
        (PermissionError(errno.EACCES, "denied"), sk.InputError, "kit.csv: no permission"),
    ],
)
@pytest.mark.parametrize("step", [(Path, "touch"), (os, "fsync"), (Path, "replace")])
def test_a_failure_leaves_the_old_file_and_no_other(
    tmp_path, monkeypatch, step, failure, raised, message
):
    def fail(*_, **__):
        raise failure

    (path := tmp_path / "kit.csv").write_text("old")
    with monkeypatch.context() as patch, pytest.raises(raised, match=message):
        patch.setattr(*step, fail)
        save(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_a_read_only_file_is_not_replaced(tmp_path):
    (path := tmp_path / "kit.csv").write_text("old")
    path.chmod(0o444)
    if os.access(path, os.W_OK):
        pytest.skip("this user may write to any file")
    with pytest.raises(sk.InputError, match="no permission"):
        save(path, b"new")


@posix
def test_permissions_and_links_are_kept(tmp_path):
    path, link, usual = (tmp_path / name for name in ("kit.csv", "link.csv", "usual"))
    usual.touch()
    save(path, b"old")
    assert path.stat().st_mode == usual.stat().st_mode
    path.chmod(0o640)
    link.symlink_to(path)
    save(link, b"new")
    assert (link.is_symlink(), path.read_text(), path.stat().st_mode & 0o777) == (
        True,
        "new",
        0o640,
    )
