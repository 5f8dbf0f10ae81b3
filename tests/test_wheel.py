"""The wheel works by itself, away from the repository."""

import os
import subprocess
import sys
import zipfile

import pytest

from tools import ROOT

PROGRAM = """
import pathlib, sparekit as sk
from sparekit import book
from sparekit._frontends.cli import main

assert pathlib.Path(sk.__file__).parts[-3] == "установлено здесь"
assert sk.field.example_log() and sk.maintenance.airliner()
book.calculator("standby")
ship = str(pathlib.Path(sk.__file__).parent / "examples" / "ship.csv")
assert not main(["optimize", ship, "--index", "kit-availability", "--target", "0.9"])
assert not main(["handout", "--roster", "class.csv", "--output", "out", "--lab", "0"])
"""


def test_it_holds_its_data_and_the_blank_labs_but_no_solution(tmp_path):
    builders = pytest.importorskip("hatchling.builders.wheel")
    (path,) = builders.WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(path) as wheel:
        wheel.extractall(home := tmp_path / "установлено здесь")
        assert not any(b"BEGIN SOLUTION" in wheel.read(n) for n in wheel.namelist() if "ipynb" in n)
    (tmp_path / "class.csv").write_text("id\ns1\n", encoding="utf-8")
    variables = os.environ | {"PYTHONPATH": str(home), "PYTHONUTF8": "1"}
    subprocess.run([sys.executable, "-c", PROGRAM], cwd=tmp_path, env=variables, check=True)
    assert (tmp_path / "out/handout/students/s1/lab00_redundancy.ipynb").exists()
