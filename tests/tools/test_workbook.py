"""The student's copy follows the book, but never loses their work."""

import shutil

import pytest

from tools import ROOT, CommandError, notebooks, workbook

LAB = "labs/lab00_redundancy.ipynb"


@pytest.fixture
def root(tmp_path):
    for folder in ("notebooks", "labs", "book"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "_toc.yml", tmp_path)
    return tmp_path


def test_the_contents_link_to_every_copy(root):
    contents = workbook.prepare(None, root / "mine", root)
    text = notebooks.read(contents).cells[0].source
    copies = notebooks.within(root / "mine/notebooks", root / "mine/labs", root / "mine/book")
    originals = notebooks.within(notebooks.CHAPTERS, notebooks.LABS, notebooks.LOOK_UP)
    assert len(copies) == len(originals)
    assert "## Look-up\n\n- [Kit designer](book/designer.ipynb)" in text
    assert all(f"]({path.parent.name}/{path.name})" in text for path in copies)


@pytest.mark.parametrize("record", ["kept", "lost", "corrupt"])
def test_an_update_never_replaces_an_edited_copy(root, record, capsys):
    copy = workbook.prepare(0, root / "mine", root)
    copy.write_text("my work")
    (root / LAB).write_bytes((root / LAB).read_bytes() + b"\n")
    if record == "lost":
        (root / "mine/.copied.json").unlink()
    elif record == "corrupt":
        (root / "mine/.copied.json").write_text("[1")
    workbook.prepare(0, root / "mine", root)
    assert copy.read_text() == "my work"
    assert f"newer {LAB}" in capsys.readouterr().out


def test_an_untouched_copy_follows_the_book(root):
    workbook.prepare(0, root / "mine", root)
    (root / LAB).write_bytes((root / LAB).read_bytes() + b"\n")
    assert workbook.prepare(0, root / "mine", root).read_bytes() == (root / LAB).read_bytes()


def test_an_unknown_lab_is_refused(root):
    with pytest.raises(CommandError, match=r"no lab 99\. The labs are 0, 1"):
        workbook.prepare(99, root / "mine", root)
