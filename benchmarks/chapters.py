"""How long each chapter takes to run, from starting its kernel.

The peer is a notebook that only imports NumPy, SciPy and matplotlib.
"""

from functools import partial

from nbformat.v4 import new_code_cell, new_notebook

from sparekit._frontends.site.stored_outputs import refresh
from tools import notebooks

from .report import seconds, show


def main() -> None:
    imports = new_notebook(cells=[new_code_cell("import matplotlib.pyplot, numpy, scipy.stats")])
    chapters = {path.stem: notebooks.read(path) for path in notebooks.within(notebooks.CHAPTERS)}
    refresh(imports, notebooks.CHAPTERS)  # once untimed, to warm the disk cache
    times = {
        name: seconds(partial(refresh, notebook, notebooks.CHAPTERS))
        for name, notebook in {"peer": imports, **chapters}.items()
    }
    rows = [[name, f"{time:.1f}", f"{time / times['peer']:.1f}"] for name, time in times.items()]
    show("Running a chapter", ["Notebook", "Seconds", "÷ peer"], rows)


if __name__ == "__main__":
    main()
