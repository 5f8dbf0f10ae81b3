"""`sparekit grade`."""

import argparse
import functools
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

from ..._models import validation as check
from ..files.roster import read_roster
from ..grading.limits import Limits
from ..labs.variants import normalise
from ..progress import ProgressLine
from .options import Commands, number

_NEEDED = ("nbclient", "ipykernel", "psutil", "matplotlib", "ipywidgets")
_MOST_JOBS = 8  # by default: each may take all the memory that it is allowed


def add(commands: Commands) -> None:
    parser = commands.add_parser(
        "grade",
        help="grade a class's lab notebooks",
        description="Run each notebook, and write a gradebook, feedback pages and a sheet for your "
        "own marks. Run it again to take those marks in, or to resume. The students' code runs "
        "with your rights.",
        allow_abbrev=False,
    )
    count = functools.partial(check.whole, low=1, high=10**7)
    option = parser.add_argument
    option("submissions", metavar="SUBMISSIONS", type=Path, help="a folder, a zip or one notebook")
    option("--roster", metavar="FILE", required=True, help="the class list, as CSV or xlsx")
    option("--output", metavar="FOLDER", type=Path, required=True, help="one can serve a term")
    option("--course", metavar="SEED", default="", help="as in the notebooks' COURSE")
    option("--id-column", metavar="HEADER", help="the roster's column of identifiers")
    option("--encoding", help="of a CSV file that does not show its own")
    option("--lab", metavar="N", type=int, nargs="+", action="extend", help="only these labs")
    option(
        "--jobs",
        metavar="J",
        type=number("jobs", count),
        default=min(os.cpu_count() or 1, _MOST_JOBS),
        help="notebooks run at once (default: %(default)s)",
    )
    option("--regrade", action="store_true", help="run unchanged notebooks too")
    limits = parser.add_argument_group("limits")
    for name, checker, meaning in (
        ("cell_seconds", check.positive, "for a cell, or for the test of a function"),
        ("notebook_seconds", check.positive, "for all of a notebook's cells"),
        ("memory_mb", check.positive, "for a kernel and its children"),
        ("output_characters", count, "kept of what a cell prints"),
    ):
        limits.add_argument(
            f"--{name.replace('_', '-')}",
            metavar="N",
            type=number("the limit", checker),
            default=getattr(Limits(), name),
            help=f"{meaning} (default: %(default)s)",
        )
    parser.set_defaults(run=_run)


def _run(options: argparse.Namespace) -> str:
    if missing := [name for name in _NEEDED if find_spec(name) is None]:
        raise check.InputError(
            f"grading needs {', '.join(missing)}: install sparekit with its extra, "
            'as in pip install ".[grading]"'
        )
    from ..grading.batch import Settings, grade  # slow to import

    roster = read_roster(options.roster, encoding=options.encoding, id_column=options.id_column)
    settings = Settings(
        course=normalise("course", options.course),
        labs=set(options.lab or ()),
        jobs=options.jobs,
        limits=Limits(*(getattr(options, name) for name in Limits._fields)),
        regrade=options.regrade,
        encoding=options.encoding,
    )
    with _resumable():
        return grade(options.submissions, roster, options.output, settings, ProgressLine())


@contextmanager
def _resumable() -> Iterator[None]:
    """Treat a request to terminate as Ctrl-C, so that the kernels are ended too."""
    main = threading.current_thread() is threading.main_thread()
    before = signal.signal(signal.SIGTERM, signal.default_int_handler) if main else None
    try:
        yield
    except KeyboardInterrupt:
        print("sparekit: the marks so far are saved; run it again to resume", file=sys.stderr)
        raise
    finally:
        if before is not None:
            signal.signal(signal.SIGTERM, before)
