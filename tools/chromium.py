"""Finding and starting a Chromium for the browser tests and benchmarks."""

import os
import shutil
from pathlib import Path

from playwright.sync_api import Browser, Playwright

MISSING = (
    "no Chromium, Chrome or Edge was found: install one, or set SPAREKIT_CHROMIUM to its program"
)
_PROGRAMS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


def find() -> Path | None:
    chosen = os.environ.get("SPAREKIT_CHROMIUM")
    found = filter(None, map(shutil.which, [chosen] if chosen else _PROGRAMS))
    return next(map(Path, found), None)


def launch(playwright: Playwright) -> Browser:
    return playwright.chromium.launch(executable_path=find(), args=_OFFLINE)
