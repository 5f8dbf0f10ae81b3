"""Options that several commands share."""

import argparse
from collections.abc import Callable
from typing import TypeAlias

from ..._models import validation as check
from ..files.numerals import typed_number

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def number(
    name: str, checker: Callable[[str, object], float] = check.number
) -> Callable[[str], float]:
    """Return a reader of a number that may have a decimal comma, or spaces between thousands."""

    def read(text: str) -> float:
        try:
            return checker(name, typed_number(text))
        except check.InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return read


def add_parts_list(parser: argparse.ArgumentParser, *, needs_mission: bool) -> None:
    parser.add_argument("parts", metavar="PARTS", help="a parts list, as CSV or xlsx")
    parser.add_argument(
        "--mission",
        metavar="HOURS",
        type=number("the mission", check.positive),
        required=needs_mission,
        help="the time over which reliability and mean availability are found",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--encoding", help="of a CSV file that does not show its own")
