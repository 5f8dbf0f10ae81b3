"""Imports point only downward, and the library alone stays light."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

import sparekit

PACKAGE = Path(sparekit.__file__).parent
HEAVY = ("matplotlib", "IPython", "ipywidgets", "sphinx", "openpyxl")


def imports(path):
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("allowed", [("_numerics",), ("_models", "_numerics")], ids=lambda a: a[0])
def test_a_layer_imports_only_itself_and_those_below(allowed):
    names = {name for path in (PACKAGE / allowed[0]).rglob("*.py") for name in imports(path)}
    assert {name.split(".")[1] for name in names if name.startswith("sparekit")} <= set(allowed)
    assert not any(name.startswith(HEAVY) for name in names)


def test_importing_the_library_loads_no_front_end_package():
    slow = (
        *HEAVY,
        "scipy.special",
        "scipy.linalg",
        "scipy.sparse",
    )  # SciPy loads them on first use
    code = f"import sys, sparekit; print([name for name in {slow} if name in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
