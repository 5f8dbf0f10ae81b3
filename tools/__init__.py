"""The commands of run.py. They run inside .venv, and are not part of the library."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


class CommandError(Exception):
    """A command cannot go on. The message is for the user, and needs no traceback."""
