"""A faulty page fails the build."""

import shutil

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tools import ROOT, CommandError, notebooks, site


def test_every_kind_of_fault_is_reported_and_nothing_is_left_to_publish(tmp_path):
    shutil.copy(ROOT / "_config.yml", tmp_path)
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: notebooks/faulty\n")
    (tmp_path / "notebooks").mkdir()
    cells = [
        new_markdown_cell("# Faulty\n\nSee (9.9)."),
        new_code_cell("1 / 0"),
        new_code_cell("import warnings; warnings.warn('careful')"),
        new_code_cell("import matplotlib.pyplot as plt; plt.plot([1, 2]);"),
        new_code_cell("print('Traceback (most recent call last):')"),
    ]
    notebooks.write(new_notebook(cells=cells), tmp_path / "notebooks/faulty.ipynb")
    with pytest.raises(CommandError) as failure:
        site.build(tmp_path)
    for fault in (
        "equation-9-9",
        "cell 2 raised ZeroDivisionError",
        "cell 3 printed a warning",
        "cell 4 must hold one figure at most, shown by book.show",
        "cell 5 printed a warning or a traceback",
    ):
        assert fault in str(failure.value)
    assert not (tmp_path / "_build/html").exists()
