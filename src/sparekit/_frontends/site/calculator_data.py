"""Writing every calculator's results into the site."""

import hashlib
import shutil
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from ..calculators import static
from ..calculators.declaration import Calculator
from ..course import declared, find

_PACKAGE = Path(__file__).parents[2]


def script_path(name: str) -> str:
    """Scripts stay out of _static, where each would be added to every page."""
    return f"_calculators/{name}.js"


def write_all(site: Path, cache: Path) -> None:
    """Write the scripts, computing them afresh if the library's code or data has changed."""
    sources = (path for kind in ("py", "csv", "toml") for path in _PACKAGE.rglob(f"*.{kind}"))
    code = b"".join(path.read_bytes() for path in sorted(sources))
    current = cache / hashlib.sha256(code).hexdigest()[:16]
    if not current.exists():
        shutil.rmtree(cache, ignore_errors=True)
        unfinished, names = cache / "unfinished", list(declared(Calculator))
        with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
            for name, text in zip(names, pool.map(_script, names), strict=True):
                path = unfinished / script_path(name)
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(text, encoding="utf-8")
        unfinished.rename(current)
    shutil.copytree(current, site, dirs_exist_ok=True)


def _script(name: str) -> str:
    return static.script(find(Calculator, name))
