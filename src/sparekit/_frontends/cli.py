"""The `sparekit` command."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from .._models import validation as check
from .commands import evaluate, grade, handout, optimize, simulate


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status: 0, 2 for bad input, or 130 for Ctrl-C."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # a legacy console may lack a name's letters
        sys.stdout.reconfigure(errors="backslashreplace")
    options = _parser().parse_args(arguments)
    if arguments is None:  # as a program: a long list makes many objects, and hardly any cycles
        gc.set_threshold(200_000)
    try:
        print(options.run(options), flush=True)
    except check.InputError as error:
        print(f"sparekit: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("sparekit: interrupted before there was a result", file=sys.stderr)
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sparekit",
        description="Reliability of systems with spare-parts kits.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"sparekit {version('sparekit')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in (evaluate, optimize, simulate, handout, grade):
        command.add(commands)
    return parser
