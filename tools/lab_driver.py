"""Driving a private JupyterLab, started as `run.py lab` starts it, for tests and benchmarks."""

import contextlib
import json
import secrets
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from playwright.sync_api import Locator, Page

from . import CommandError, jupyterlab, workbook

_IDLE = """() => {
    const panel = window.jupyterapp?.shell.currentWidget;
    return panel?.sessionContext?.session?.kernel?.status === "idle" && panel.context.isReady;
}"""


@contextlib.contextmanager
def server(scratch: Path) -> Iterator[Callable[[str | None], str]]:
    """Serve a fresh workbook, and give a function from a notebook's path to its address."""
    folder, token = scratch / "workbook", secrets.token_hex()
    command = jupyterlab.command(folder, workbook.prepare(None, folder), None, browser=False)
    private = ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "JUPYTER_DATA_DIR")
    environment = jupyterlab.environment() | dict.fromkeys(private, str(scratch))
    with (scratch / "log").open("w") as log:
        process = subprocess.Popen(
            [*command, "--LabApp.expose_app_in_browser=True"],
            env=environment | {"JUPYTER_TOKEN": token},
            stderr=log,
        )
    try:
        for _ in range(600):
            if list(scratch.glob("jpserver-*-open.html")) or process.poll() is not None:
                break
            time.sleep(0.1)
        records = list(scratch.glob("jpserver-*.json"))
        if not records:
            raise CommandError(f"JupyterLab did not start:\n{(scratch / 'log').read_text()}")
        base = f"http://127.0.0.1:{json.loads(records[0].read_text())['port']}/"
        yield lambda path: f"{base}{f'lab/tree/{path}?reset&' if path else '?'}token={token}"
    finally:
        process.terminate()
        process.wait(30)


def new_notebook(page: Page) -> Locator:
    """Open an empty notebook in front of the one that the page is loading, and return it."""
    page.wait_for_function(_IDLE, timeout=120_000)
    panel = page.evaluate(
        """async () => {
            await jupyterapp.restored;
            const options = {kernelName: "python3"};
            const panel = await jupyterapp.commands.execute("notebook:create-new", options);
            await panel.context.ready;
            jupyterapp.shell.activateById(panel.id);
            return panel.id;
        }"""
    )
    return page.locator(f"#{panel}")


def run_all(page: Page) -> None:
    """Run every cell of the open notebook, and wait for the end."""
    page.wait_for_function(_IDLE, timeout=120_000)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
    page.wait_for_function(_IDLE)


def show_cell(page: Page, text: str) -> Locator:
    """Scroll to the first cell whose source holds the text, and return it."""
    panel = page.evaluate(
        """async text => {
            const notebook = jupyterapp.shell.currentWidget.content;
            const holds = cell => cell.model.sharedModel.getSource().includes(text);
            notebook.activeCellIndex = notebook.widgets.findIndex(holds);
            await notebook.scrollToItem(notebook.activeCellIndex, "start");
            return notebook.parent.id;
        }""",
        text,
    )
    return page.locator(f"#{panel} .jp-Cell.jp-mod-active")
