"""Name a file after a student."""

import hashlib
import json
import re

_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def file_stem(identifier: str) -> str:
    """Return a name that every platform accepts, and that no other identifier gets.

    >>> file_stem("ИУ5-21"), file_stem("../x")
    ('ИУ5-21', '___x~407cf666')
    """
    stem = re.sub(r"[^\w@ -]", "_", identifier) if identifier.startswith(".") else identifier
    stem = re.sub(r"[^\w@ .-]", "_", stem)[:60]
    if stem == identifier and not _DEVICE.fullmatch(stem):
        return stem
    mark = hashlib.sha256(json.dumps([identifier]).encode()).hexdigest()[:8]
    return f"{stem.replace('.', '_')}~{mark}"
