"""Making students' text safe to store and print, and cheap to compare."""

import hashlib
import json
import re

_UNPRINTABLE = re.compile(r"[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def tidy(text: str, longest: int = 300) -> str:
    """Replace control characters, and cut what is too long."""
    text = _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n")).strip()
    return text if len(text) <= longest else text[: longest - 1] + "…"


def digest(*data: object) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()
