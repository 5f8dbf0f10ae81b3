"""From an example or a file to the text that the designer edits."""

import contextlib
from importlib import resources

from ..._models import validation as check
from ..files.decoding import decode, detect
from ..files.parts_list import parse_system
from ..files.parts_writer import parts_text
from ..files.sheets import is_workbook

EXAMPLES = {"station": "10 types", "ship": "100 types", "plant": "1,000 types"}
ENCODINGS = {
    "Detect it": "",
    "Windows-1251 (Cyrillic)": "cp1251",
    "Windows-1252 (Western)": "cp1252",
    "Windows-1250 (Central European)": "cp1250",
    "KOI8-R (Cyrillic)": "koi8-r",
    "DOS 866 (Cyrillic)": "cp866",
}


def example_text(name: str) -> str:
    return (resources.files("sparekit") / "examples" / f"{name}.csv").read_text("utf-8")


def file_text(data: bytes, encoding: str | None = None) -> str:
    """Return a sound parts list as CSV text: a CSV file's own, or a workbook's known columns.

    A file that shows itself to be Unicode is read as such, whatever `encoding` was left chosen.
    """
    with contextlib.suppress(check.InputError):
        encoding = None if detect(data).startswith("utf") else encoding
    try:
        system = parse_system(data, encoding=encoding)
    except check.InputError as error:
        if error.field != "encoding":
            raise
        raise check.InputError(
            "its letters do not show which encoding it has; choose one under Encoding", "encoding"
        ) from None
    text = parts_text(system.parts) if is_workbook(data) else decode(data, encoding)
    return text.replace("\r\n", "\n")  # as a browser's text box would
