"""Starting JupyterLab, set up for the book."""

import os
import signal
import subprocess
import sys
from pathlib import Path

from . import CommandError

# It turns off nbgrader's menus, which need a course, and JupyterLab's calls to the internet.
_CONFIG = Path(__file__).parent / "jupyter"


def command(folder: Path, opened: Path | None, port: int | None, browser: bool) -> list[str]:
    page = f"/lab/tree/{opened.relative_to(folder).as_posix()}" if opened else "/lab"
    return [
        *(sys.executable, "-m", "jupyterlab"),
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.default_url={page}",
        *([f"--port={port}"] if port is not None else []),
        *([] if browser else ["--no-browser"]),
        *(["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]


def environment() -> dict[str, str]:
    paths = [str(_CONFIG), *filter(None, [os.environ.get("JUPYTER_CONFIG_PATH")])]
    return os.environ | {"JUPYTER_CONFIG_PATH": os.pathsep.join(paths)}


def run(folder: Path, opened: Path | None, port: int | None, browser: bool) -> None:
    print(f"Starting JupyterLab in {folder}. Press Ctrl+C twice to stop.", flush=True)
    arguments = command(folder, opened, port, browser)
    if os.name != "nt":
        os.execve(sys.executable, arguments, environment())
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # JupyterLab handles Ctrl+C itself
    if subprocess.call(arguments, env=environment()):
        raise CommandError("JupyterLab stopped with an error.")
