"""A class that hands in lab 12, whose later answers use the earlier ones. Names are invented."""

import csv
import io
import json
import zipfile
from contextlib import redirect_stderr, redirect_stdout

import openpyxl

from sparekit._frontends.cli import main
from tools.notebooks import LABS, SOLUTIONS

FULL = [2, 2, 3, 2, 3, 2, 3]
ROSTER = "student id,name\ns1,Ann Lee\ns2,Иванова Алёна Петровна\n007,Bo Wu\n"


class Work:
    """A solved lab, to be edited. Cells are found by id."""

    def __init__(self, student="s1", *, lab=12, course="", solved=True):
        (path,) = (SOLUTIONS if solved else LABS).glob(f"lab{lab:02}_*.ipynb")
        self.content = json.loads(path.read_bytes())
        self.cells = self.content["cells"]
        for cell in self.cells:
            cell["source"] = "".join(cell["source"])
        first = next(cell for cell in self.cells if cell["source"].startswith("STUDENT"))
        first["source"] = f'STUDENT = "{student}"\nCOURSE = "{course}"'

    def __getitem__(self, name):
        return next(cell for cell in self.cells if cell["id"] == name)

    def set(self, name, source):
        self[name]["source"] = source
        return self

    def before(self, name, source, **fields):
        cell = {"cell_type": "code", "source": source} | fields
        self.cells.insert(self.cells.index(self[name]), {"id": "new"} | cell)
        return self

    def prefix(self, name, source):
        return self.set(name, f"{source}\n{self[name]['source']}")

    def append(self, name, source):
        return self.set(name, f"{self[name]['source']}\n{source}")

    def delete(self, *names):
        for name in names:
            self.cells.remove(self[name])
        return self

    def __bytes__(self):
        return json.dumps(self.content, ensure_ascii=False).encode()


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, bytes(data))
    return content.getvalue()


class Course:
    def __init__(self, folder):
        self.folder, self.inbox, self.output = folder, folder / "in", folder / "out"
        self.roster = folder / "roster.csv"
        self.roster.write_text(ROSTER, "utf-8")

    def hand_in(self, work, name="s1/lab.ipynb"):
        path = self.inbox / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(bytes(work))
        return path

    def arguments(self, *options, source=None):
        given = [source or self.inbox, "--roster", self.roster, "--output", self.output, *options]
        return ["grade", *map(str, given)]

    def grade(self, *options, source=None, status=0):
        with redirect_stdout(text := io.StringIO()), redirect_stderr(text):
            assert main(self.arguments(*options, source=source)) == status, text.getvalue()
        return text.getvalue()

    def row(self, student="s1"):
        with (self.output / "gradebook.csv").open(encoding="utf-8-sig", newline="") as file:
            return next(row for row in csv.DictReader(file) if row["student id"] == student)

    def points(self, student="s1", lab=12, questions=7):
        row = self.row(student)
        return [float(row[f"lab{lab:02} q{number}"]) for number in range(1, questions + 1)]

    def marks_for(self, work, *options):
        self.hand_in(work)
        self.report = self.grade(*options)
        return self.points()

    def feedback(self, student="s1"):
        return (self.output / f"feedback/lab12/{student}.html").read_text("utf-8")

    def type(self, entries, sheet="lab12", row=2):
        path = self.output / f"marks/{sheet}.xlsx"
        book = openpyxl.load_workbook(path)
        header = [cell.value for cell in book.active[1]]
        for column, value in entries.items():
            book.active.cell(row, header.index(column) + 1, value)
        book.save(path)
        return path
