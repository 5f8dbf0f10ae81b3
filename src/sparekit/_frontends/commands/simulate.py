"""`sparekit simulate`."""

import argparse
import dataclasses
import functools

from ..._models import validation as check
from ..._models.maintenance import experiment
from ..._models.maintenance.results import Simulated
from ..evaluation import as_json
from ..files.model_file import read_model
from ..progress import ProgressLine
from ..simulation_report import report, text
from .options import Commands, number

_OF_MANY_RUNS = ("runs", "intervals", "jobs")
_OF_A_LONG_RUN = ("warm_up", "batches")


def add(commands: Commands) -> None:
    parser = commands.add_parser(
        "simulate",
        help="simulate a maintained system",
        description="Play out a model many times, or once for long. Report the availability of "
        "each part, the failure frequency, and the demand for spares and labour.",
        allow_abbrev=False,
    )
    parser.add_argument("model", metavar="MODEL", help="a TOML file")
    whole = functools.partial(check.whole, high=2**53)
    parser.add_argument("--seed", metavar="S", type=number("the seed", whole), default=0)
    parser.add_argument(
        "--confidence",
        metavar="P",
        type=number("the confidence"),
        default=0.95,
        help="0.95 if absent",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--encoding", help="of a file that does not show its own")
    many, long = parser.add_argument_group("many runs"), parser.add_argument_group("one long run")
    for group, name, metavar, checker, meaning in (
        (many, "runs", "N", whole, "how many (default: 1000)"),
        (many, "hours", "HOURS", check.positive, "the length of each, in place of the model's"),
        (many, "intervals", "K", whole, "the parts of a run, for the frequency (default: 24)"),
        (many, "jobs", "J", whole, "processes, which never change the result (default: all cores)"),
        (long, "long-run", "HOURS", check.positive, "the time to measure"),
        (long, "warm-up", "HOURS", check.duration, "thrown away first (default: one batch)"),
        (long, "batches", "B", whole, "the parts that give the intervals (default: 20)"),
    ):
        group.add_argument(f"--{name}", metavar=metavar, type=number(name, checker), help=meaning)
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> str:
    long = options.long_run is not None
    for name in ("hours", *_OF_MANY_RUNS) if long else _OF_A_LONG_RUN:
        if getattr(options, name) is not None:
            relation = "does not go with" if long else "needs"
            raise check.InputError(f"--{name.replace('_', '-')} {relation} --long-run")
    model = read_model(options.model, encoding=options.encoding)
    names = ("seed", "confidence", *_OF_MANY_RUNS, *_OF_A_LONG_RUN)
    given = {name: value for name in names if (value := getattr(options, name)) is not None}
    result: Simulated
    if long:
        given.setdefault("warm_up", options.long_run / (options.batches or 20))
        result = experiment.long_run(
            model, hours=options.long_run, progress=ProgressLine(), **given
        )
    else:
        model = dataclasses.replace(model, hours=options.hours or model.hours)
        result = experiment.simulate(model, progress=ProgressLine(), **given)
    return as_json({"seed": options.seed} | report(result)) if options.json else text(model, result)
