"""`sparekit handout`."""

import argparse
import json
from pathlib import Path

from ..._models import validation as check
from ..files.roster import read_roster
from ..progress import ProgressLine
from .options import Commands


def add(commands: Commands) -> None:
    parser = commands.add_parser(
        "handout",
        help="make a class's labs and their answer key",
        description="Write each student's labs and data, with no solutions, into FOLDER/handout, "
        "and the right answers into FOLDER/key.",
        allow_abbrev=False,
    )
    parser.add_argument("--roster", metavar="FILE", required=True, help="the class: CSV or xlsx")
    parser.add_argument("--output", metavar="FOLDER", required=True, help="a new or empty folder")
    parser.add_argument(
        "--course", metavar="SEED", default="", help="any text; another gives everyone other data"
    )
    parser.add_argument(
        "--lab", metavar="N", type=int, nargs="+", action="extend", default=[], help="default: all"
    )
    parser.add_argument("--id-column", metavar="HEADER", help="the roster's column of identifiers")
    parser.add_argument("--encoding", help="of a CSV roster that does not show its own")
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> str:
    students = read_roster(options.roster, encoding=options.encoding, id_column=options.id_column)
    folder = Path(options.output)
    try:
        from ..labs.handout import write_handout

        write_handout(folder, students, options.course, options.lab, ProgressLine())
    except ModuleNotFoundError as error:
        raise check.InputError(
            f"the labs need {error.name}: install sparekit with its extra, as '.[book]'"
        ) from None
    seed = f" Grade with --course {json.dumps(options.course, ensure_ascii=False)}."
    return (
        f"Students: {len(students)}; the first identifier is {students[0].identifier}.\n"
        f"Give out {folder / 'handout'}: either the folder `everyone`, or each student's own.\n"
        f"Keep {folder / 'key'} to yourself.{seed if options.course else ''}"
    )
