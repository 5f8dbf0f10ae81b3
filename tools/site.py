"""Building the site, and serving it on this computer alone."""

import contextlib
import hashlib
import shutil
import subprocess
import sys
import webbrowser
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from . import ROOT, CommandError

HTML = ROOT / "_build" / "html"
_SOURCES = ("_config.yml", "_toc.yml", "requirements.txt", "book", "labs", "notebooks", "src")
_CACHES = {"__pycache__", ".ipynb_checkpoints"}
_USUAL_PORT = 8000


def build(root: Path = ROOT) -> None:
    """Build from scratch, since Sphinx does not repeat old warnings, unless nothing has changed."""
    output = root / "_build"
    stamp, digest = output / "sources.sha256", _digest(root)
    if (output / "html").exists() and stamp.exists() and stamp.read_text("ascii") == digest:
        print(f"The site in {output / 'html'} is up to date.", flush=True)
        return
    stamp.unlink(missing_ok=True)
    for folder in ("html", ".doctrees", "jupyter_execute"):
        shutil.rmtree(output / folder, ignore_errors=True)
    print("Building the site and computing its calculators.", flush=True)
    jupyter_book = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
    command = [*jupyter_book, "build", str(root), "--warningiserror", "--keep-going", "--quiet"]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if result.returncode:
        shutil.rmtree(output / "html", ignore_errors=True)  # so that it cannot be published
        raise CommandError(f"{result.stdout}{result.stderr}\nThe site did not build.")
    stamp.write_text(digest, encoding="ascii")
    print(f"The site is in {output / 'html'}.", flush=True)


def server(folder: Path, port: int = 0) -> ThreadingHTTPServer:
    """Return a server for the folder. Port 0 means any free one."""
    return ThreadingHTTPServer(("127.0.0.1", port), partial(_QuietHandler, directory=str(folder)))


def serve(port: int | None, browser: bool) -> None:
    try:
        running = server(HTML, _USUAL_PORT if port is None else port)
    except (OSError, OverflowError) as error:
        if port is not None:
            raise CommandError(f"Cannot serve on port {port}: {error}") from None
        running = server(HTML)
    address = f"http://127.0.0.1:{running.server_port}/"
    print(f"The book is at {address}  Press Ctrl+C to stop.", flush=True)
    if browser:
        webbrowser.open(address)
    with running, contextlib.suppress(KeyboardInterrupt):
        running.serve_forever()


class _QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        """Keep the terminal for the address."""

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):  # the reader left the page while it loaded
            super().handle()


def _digest(root: Path) -> str:
    digest = hashlib.sha256()
    for source in (root / name for name in _SOURCES):
        for path in sorted([source, *source.rglob("*")]):
            if path.is_file() and not _CACHES & set(path.parts):
                digest.update(path.relative_to(root).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()
