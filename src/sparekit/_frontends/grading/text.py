"""Making students' text safe to store, print and name a file by."""

import hashlib
import json
import re

_UNPRINTABLE = re.compile(r"[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def tidy(text: str, longest: int = 300) -> str:
    """Replace control characters, and cut what is too long."""
    text = _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n")).strip()
    return text if len(text) <= longest else text[: longest - 1] + "…"


def digest(*data: object) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()


def file_stem(identifier: str) -> str:
    """Return a name that every platform accepts, and that no other identifier gets.

    >>> file_stem("ИУ5-21"), file_stem("../x")
    ('ИУ5-21', '___x~407cf666')
    """
    stem = re.sub(r"[^\w@ -]", "_", identifier) if identifier.startswith(".") else identifier
    stem = re.sub(r"[^\w@ .-]", "_", stem)[:60]
    if stem == identifier and not _DEVICE.fullmatch(stem):
        return stem
    return f"{stem.replace('.', '_')}~{digest(identifier)[:8]}"
