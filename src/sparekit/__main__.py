"""`python -m sparekit` is the `sparekit` command."""

from ._frontends.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
