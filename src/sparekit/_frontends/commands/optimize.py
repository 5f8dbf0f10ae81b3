"""`sparekit optimize`."""

import argparse
import sys

from ..._models import validation as check
from ..._models.optimization.choices import RESOURCES
from ..._models.optimization.optimize import optimize
from ..._models.optimization.record import DEFAULT_SECONDS, Progress
from ..._models.optimization.results import Optimum
from ..evaluation import Report, as_json, evaluation, finite
from ..files.parts_list import read_system
from ..files.parts_writer import write_parts
from ..files.saving import check_writable
from ..files.tables import table_suffix
from ..index_names import INDICES, OVER_MISSION, named_index
from .options import Commands, add_parts_list, number

_QUIET_SECONDS = 3  # a shorter search shows no progress


def add(commands: Commands) -> None:
    parser = commands.add_parser(
        "optimize",
        help="choose the kit for a parts list",
        description="Find the cheapest kit that meets a target, or the best within a budget. The "
        "list's spares column is ignored. Ctrl-C ends a long search and keeps its best kit.",
        allow_abbrev=False,
    )
    add_parts_list(parser, needs_mission=False)
    parser.add_argument("--index", required=True, choices=sorted(INDICES))
    goal = parser.add_mutually_exclusive_group(required=True)
    goal.add_argument("--target", metavar="X", type=number("the target"), help="the index required")
    goal.add_argument("--budget", metavar="C", type=number("the budget"), help="the most to spend")
    parser.add_argument("--method", choices=("exact", "marginal"), default="exact")
    parser.add_argument("--cost", choices=RESOURCES, default="price", help="what is spent")
    limits = parser.add_mutually_exclusive_group()
    for name in RESOURCES:
        limits.add_argument(
            f"--max-{name}", metavar="X", type=number(f"the {name}"), help="a second limit"
        )
    parser.add_argument(
        "--choose-reorder-levels", action="store_true", help="together with the stock"
    )
    parser.add_argument(
        "--time-limit",
        metavar="SECONDS",
        type=number("the time limit"),
        default=DEFAULT_SECONDS,
        help="after which the best kit so far is given (default: %(default)g)",
    )
    parser.add_argument("--output", metavar="FILE", help="write the list with its kit: CSV or xlsx")
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> str:
    if options.index in OVER_MISSION and options.mission is None:
        raise check.InputError(f"--index {options.index} needs --mission HOURS")
    index = named_index(options.index, options.mission)
    limit = {n: most for n in RESOURCES if (most := getattr(options, f"max_{n}")) is not None}
    if options.cost in limit:
        raise check.InputError(f"--max-{options.cost} limits the cost itself; use --budget")
    if options.output is not None:
        table_suffix(options.output)
        check_writable(options.output)
    best = optimize(
        read_system(options.parts, encoding=options.encoding, needs=[options.cost, *limit]),
        index,
        target=options.target,
        budget=options.budget,
        method=options.method,
        cost=options.cost,
        limit=limit,
        choose_reorder_levels=options.choose_reorder_levels,
        time_limit=options.time_limit,
        progress=_show_progress,
    )
    if options.output is not None:
        write_parts(options.output, best.system, best.kit)
    return as_json(_report(best, options)) if options.json else _text(best)


def _show_progress(progress: Progress) -> None:
    if progress.seconds >= _QUIET_SECONDS:
        print(progress, file=sys.stderr, flush=True)


def _report(best: Optimum, options: argparse.Namespace) -> Report:
    report = evaluation(best.system, best.kit, options.mission)
    for part, row in zip(best.system.parts, report["parts"], strict=True):
        row["reorder_level"] = getattr(part.strategy, "reorder_level", None)
    return {
        "optimal": best.optimal,
        "gap": best.gap,
        "bound": None if best.bound is None else finite(best.bound),
        "mass": best.total("mass"),
        "volume": best.total("volume"),
        **report,
        "cost": best.total("price"),
    }


def _text(best: Optimum) -> str:
    tables = [*([best.steps._table()] if best.steps else []), best._table(), best._summary()]
    return "\n\n".join(map(repr, tables))
