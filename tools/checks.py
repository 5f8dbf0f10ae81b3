"""The test command: every check in turn, with a summary at the end."""

import os
import subprocess
import sys

from . import ROOT, CommandError, chromium

_BROWSER_TESTS = "browser tests of the site and JupyterLab"
_PYTEST = ["pytest", "-q", "--numprocesses=auto", "--maxprocesses=4"]
_NOTEBOOKS = ["notebooks", "solutions", "book"]
_STEPS = {
    "lint": ["ruff", "check", "."],
    "format": ["ruff", "format", "--check", "--quiet", "."],
    "types": ["mypy"],
    "unit, doc and property tests": [*_PYTEST, "--dist=worksteal", "--ignore=tests/browser"],
    "chapters and solutions": [*_PYTEST, "--dist=loadscope", "--nbval", *_NOTEBOOKS],
    "site build": ["tools", "build"],
    _BROWSER_TESTS: [*_PYTEST, "--dist=worksteal", "tests/browser"],
}


def run_all() -> None:
    outcomes = {name: _run(name, command) for name, command in _STEPS.items()}
    print("\n" + "\n".join(f"{name}: {outcome}" for name, outcome in outcomes.items()))
    if any(outcome.startswith("FAILED") for outcome in outcomes.values()):
        raise CommandError("Some checks failed.")


def _run(name: str, command: list[str]) -> str:
    if name == _BROWSER_TESTS and chromium.find() is None:
        return f"{'FAILED' if os.environ.get('CI') else 'SKIPPED'}, since {chromium.MISSING}"
    print(f"\n== {name} ==", flush=True)
    return "FAILED" if subprocess.call([sys.executable, "-m", *command], cwd=ROOT) else "passed"
