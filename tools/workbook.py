"""The student's own copy of the chapters and labs, which an update of the book never overwrites."""

import hashlib
import json
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml
from nbformat.v4 import new_markdown_cell, new_notebook

from . import ROOT, CommandError, notebooks

FOLDER = ROOT / "workbook"
_RECORD = ".copied.json"  # the digest of each file as it was copied, to tell what is untouched


def prepare(lab: int | None, folder: Path = FOLDER, root: Path = ROOT) -> Path:
    """Bring the copy up to date, and return the lab to open, or the contents."""
    labs = {int(path.name[3:5]): path.name for path in notebooks.within(root / "labs")}
    if lab is not None and lab not in labs:
        raise CommandError(f"There is no lab {lab}. The labs are {', '.join(map(str, labs))}.")
    _copy(root, folder)
    contents = folder / "contents.ipynb"
    page = new_notebook(cells=[new_markdown_cell(_contents(root))])
    page.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}  # or Lab asks
    notebooks.write(page, contents)
    return contents if lab is None else folder / "labs" / labs[lab]


def _copy(root: Path, folder: Path) -> None:
    try:
        copied = dict(json.loads((folder / _RECORD).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        copied = {}
    pages = notebooks.within(root / "notebooks", root / "labs", root / "book")
    for source in [*pages, *root.glob("book/*.md")]:
        name = source.relative_to(root).as_posix()
        target = folder / name
        if not target.exists() or _digest(target) in (copied.get(name), _digest(source)):
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)
            copied[name] = _digest(source)
        elif copied.get(name) != _digest(source):
            print(f"The book has a newer {name}. Yours is kept: rename it to get the new one.")
    (folder / _RECORD).write_text(json.dumps(copied, indent=1), encoding="utf-8")


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _contents(root: Path) -> str:
    lines = [
        "# Reliability of Systems with Spare-Parts Kits",
        "",
        "Open a chapter or a lab, and choose **Run ▸ Run All Cells** to bring it to life. "
        "These are your own copies, in the folder `workbook`: change whatever you like. "
        "To start one afresh, delete it and run `python run.py lab` again.",
    ]
    for part in yaml.safe_load((root / "_toc.yml").read_text(encoding="utf-8"))["parts"]:
        if entries := list(_entries(root, part["chapters"], indent="")):
            lines += ["", f"## {part['caption']}", "", *entries]
    return "\n".join(lines)


def _entries(root: Path, entries: list[dict[str, Any]], indent: str) -> Iterator[str]:
    for entry in entries:
        if (path := root / f"{entry['file']}.ipynb").exists():
            title = notebooks.read(path).cells[0].source.splitlines()[0].lstrip("# ")
            yield f"{indent}- [{title}]({entry['file']}.ipynb)"
            yield from _entries(root, entry.get("sections", []), indent + "  ")
