"""Run the book. This sets up .venv when needed, then hands over to the tools folder."""

import argparse
import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def parser() -> argparse.ArgumentParser:
    result = argparse.ArgumentParser(
        prog="python run.py", description="With no command: build the site, serve it and open it."
    )
    commands = result.add_subparsers(dest="command", metavar="COMMAND")
    commands.add_parser("build", help="build the site into _build/html")
    lab = commands.add_parser("lab", help="open JupyterLab on your own copy of the book")
    lab.add_argument("number", nargs="?", type=int, help="the lab to open, instead of the contents")
    commands.add_parser("test", help="run every check and test")
    edit = commands.add_parser("edit", help="for authors: open JupyterLab on the sources")
    refresh = commands.add_parser("refresh", help="for authors: store outputs, regenerate labs/")
    refresh.add_argument("notebooks", nargs="*", type=Path, help="by default, all of them")
    for server in (result, lab, edit):
        hidden = argparse.SUPPRESS  # or a subcommand's default would undo an option before it
        server.add_argument("--port", type=int, default=hidden, help="the port to serve on")
        server.add_argument(
            "--no-browser", action="store_true", default=hidden, help="only print the address"
        )
    result.set_defaults(port=None, no_browser=False)
    return result


def install(requirements: str) -> None:
    """Create or update .venv, unless it already matches the requirements and this folder."""
    files = ("requirements.txt", "pyproject.toml", requirements)
    needs = [(ROOT / name).read_bytes() for name in files]
    digest = hashlib.sha256(b"".join([*needs, os.fsencode(ROOT)])).hexdigest()
    stamp = VENV / f"{requirements}.sha256"
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="ascii") == digest:
        return
    print("Installing into .venv. The first time, this takes a few minutes.", flush=True)
    pip = [str(PYTHON), "-m", "pip", "--disable-pip-version-check"]
    if not PYTHON.exists() or subprocess.run([*pip, "--version"], capture_output=True).returncode:
        venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")
    if subprocess.call([*pip, "install", "--quiet", "-r", requirements], cwd=ROOT):
        sys.exit("The installation failed; pip says why above. Mend that, and run this again.")
    stamp.write_text(digest, encoding="ascii")


def environment() -> dict[str, str]:
    """Return the variables that make every tool and kernel use .venv, and read UTF-8."""
    return os.environ | {
        "PATH": f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', '')}",
        "PYTHONPATH": str(ROOT),
        "PYTHONUTF8": "1",
        "JUPYTER_PREFER_ENV_PATH": "1",
        "OPENBLAS_NUM_THREADS": "1",  # the matrices are small, and threads only slow them
    }


def main() -> int:
    options = parser().parse_args()
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"The book needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    install("requirements-dev.txt" if options.command == "test" else "requirements.txt")
    command = [str(PYTHON), "-m", "tools", *sys.argv[1:]]
    if os.name != "nt":
        os.execve(PYTHON, command, environment())
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the tool too, which handles it
    return subprocess.call(command, env=environment())


if __name__ == "__main__":
    sys.exit(main())
