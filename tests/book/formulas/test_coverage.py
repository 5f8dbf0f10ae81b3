"""No numbered equation goes without a numerical check."""

import ast
import re
from pathlib import Path

from support.notebooks import cells, each

from tools.notebooks import CHAPTERS


@each(CHAPTERS)
def test_each_equation_is_named_by_a_test(path):
    prose = "\n".join(cell.source for cell in cells(path, "markdown"))
    module = ast.parse(Path(__file__).with_name(f"test_ch{path.name[:2]}.py").read_text("utf-8"))
    tests = [node for node in module.body if getattr(node, "name", "").startswith("test_")]
    named = {
        tag for test in tests for tag in re.findall(r"\d+\.\d+", ast.get_docstring(test) or "")
    }
    assert set(re.findall(r"\\tag\{(\d+\.\d+)\}", prose)) - named == set()
