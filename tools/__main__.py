"""Carry out the command given to run.py."""

import sys

from run import parser

from . import ROOT, CommandError, checks, jupyterlab, notebooks, site, workbook


def main() -> None:
    options = parser().parse_args()
    serving = {"port": options.port, "browser": not options.no_browser}
    match options.command:
        case None:
            site.build()
            site.serve(**serving)
        case "build":
            site.build()
        case "lab":
            jupyterlab.run(workbook.FOLDER, workbook.prepare(options.number), **serving)
        case "edit":
            jupyterlab.run(ROOT, None, **serving)
        case "refresh":
            notebooks.refresh(options.notebooks)
        case "test":
            checks.run_all()


try:
    main()
except CommandError as error:
    sys.exit(str(error))
except KeyboardInterrupt:
    sys.exit(130)
