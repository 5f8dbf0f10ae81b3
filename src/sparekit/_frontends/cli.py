"""The `sparekit` command."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from .._models import validation as check
from .evaluation import as_text, evaluation
from .files.numerals import readings
from .files.parts_list import read_parts


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status: 0, or 2 for bad input."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # a legacy console may lack a name's letters
        sys.stdout.reconfigure(errors="backslashreplace")
    options = _parser().parse_args(arguments)
    try:
        print(options.run(options), flush=True)
    except check.InputError as error:
        print(f"sparekit: {error}", file=sys.stderr)
        return 2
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
    evaluate = commands.add_parser(
        "evaluate",
        help="rate the kit in a parts list",
        description="Rate the kit, and the system by the exact and approximate methods.",
        allow_abbrev=False,
    )
    evaluate.add_argument("parts", metavar="PARTS", help="a parts list, as CSV or xlsx")
    evaluate.add_argument(
        "--mission",
        metavar="HOURS",
        type=_hours,
        required=True,
        help="the time over which reliability and mean availability are found",
    )
    evaluate.add_argument("--json", action="store_true", help="print one JSON object")
    evaluate.add_argument("--encoding", help="of a CSV file that does not show its own")
    evaluate.set_defaults(run=_evaluate)
    return parser


def _hours(text: str) -> float:
    found = readings(text)
    if "," in text and len(found) > 1:
        raise argparse.ArgumentTypeError(f"{text!r} is ambiguous; write it with no comma")
    try:
        return check.positive("the mission", next(iter(found.values()), text))
    except check.InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _evaluate(options: argparse.Namespace) -> str:
    figures = evaluation(*read_parts(options.parts, encoding=options.encoding), options.mission)
    return json.dumps(figures, indent=2, allow_nan=False) if options.json else as_text(figures)
