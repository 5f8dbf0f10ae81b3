"""`sparekit evaluate`."""

import argparse

from ..evaluation import as_json, as_text, evaluation
from ..files.parts_list import read_parts
from .options import Commands, add_parts_list


def add(commands: Commands) -> None:
    parser = commands.add_parser(
        "evaluate",
        help="rate the kit in a parts list",
        description="Rate the kit, and the system by the exact and approximate methods.",
        allow_abbrev=False,
    )
    add_parts_list(parser, needs_mission=True)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> str:
    figures = evaluation(*read_parts(options.parts, encoding=options.encoding), options.mission)
    return as_json(figures) if options.json else as_text(figures)
