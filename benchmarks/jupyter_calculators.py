"""How fast calculators answer in JupyterLab, from a key press to the changed page.

The peer is the usual way to write one: ipywidgets.interact, redrawing one matplotlib curve.
"""

import statistics
import tempfile
from pathlib import Path

from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import Locator, sync_playwright

from sparekit._frontends.calculators.declaration import Calculator
from sparekit._frontends.course import declared
from tools import chromium, lab_driver, notebooks

from .report import show

_PEER = """import ipywidgets, matplotlib.pyplot as plt, numpy as np
@ipywidgets.interact(rate=(1, 9))
def peer(rate):
    plt.plot(np.exp(-rate * np.linspace(0, 1, 61)))
    plt.show()"""
_WATCH = """cell => {
    const read = () => cell.querySelector(".sk-figures, .sk-message, img")?.parentElement.innerHTML;
    const before = read();
    window.answered = new Promise(resolve => {
        let start;
        cell.addEventListener("keydown", () => (start = performance.now()), {capture: true});
        const changed = () => read() && read() !== before;
        new MutationObserver(() => changed() && resolve(performance.now() - start))
            .observe(cell, {subtree: true, childList: true, attributes: true});
        setTimeout(() => resolve(null), 2000);  // this move changed nothing
    });
}"""


def _time_moves(cell: Locator) -> list[float]:
    """Move every slider down a step and leave it there, so that most results are new; then back."""
    times = []
    cell.locator(".noUi-handle").first.wait_for()
    for key in ("ArrowLeft", "ArrowRight", "ArrowRight", "ArrowLeft"):
        for handle in cell.locator(".noUi-handle").all():
            cell.evaluate(_WATCH)
            handle.press(key)
            times.append(cell.page.evaluate("answered"))
            cell.page.wait_for_timeout(200)
    return [time for time in times if time is not None]


def main() -> None:
    calls = {name: f'book.calculator("{name}")' for name in declared(Calculator)}
    sources = ["from sparekit import book", _PEER, *calls.values()]
    notebook = new_notebook(cells=[new_code_cell(source) for source in sources])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    with (
        tempfile.TemporaryDirectory() as scratch,
        lab_driver.server(Path(scratch)) as address,
        sync_playwright() as playwright,
    ):
        notebooks.write(notebook, Path(scratch) / "workbook" / "timing.ipynb")
        page = chromium.launch(playwright).new_page(viewport={"width": 1300, "height": 1100})
        page.goto(address("timing.ipynb"))
        lab_driver.run_all(page)
        timed = {
            name: _time_moves(lab_driver.show_cell(page, call))
            for name, call in {"peer": _PEER, **calls}.items()
        }
    medians = {name: statistics.median(times) for name, times in timed.items()}
    rows = [
        [name, f"{median:.0f}", f"{max(timed[name]):.0f}", f"{median / medians['peer']:.2f}"]
        for name, median in medians.items()
    ]
    show("Key press to result", ["Calculator", "Median ms", "Worst ms", "÷ peer"], rows)


if __name__ == "__main__":
    main()
