"""Numbers as people write them: decimal commas, grouped thousands, exponents."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from ..._models.validation import InputError

_PLAIN = r"[+-]?(?:\d+(?:{mark}\d*)?|{mark}\d+)(?:e[+-]?\d+)?"
_GROUPED = r"[+-]?[1-9]\d{{0,2}}(?:{group}\d{{3}})+(?:{mark}\d*)?"
_PATTERNS = {
    mark: [
        re.compile(form.format(mark=f"[{mark}]", group=f"[ '{other}]"), re.ASCII)
        for form in (_PLAIN, _GROUPED)
    ]
    for mark, other in (".,", ",.")
}
# Most numerals: digits alone, or with a point that cannot be grouping thousands.
_SIMPLE = re.compile(r"(?![1-9]\d{0,2}\.\d{3}$)\d+(\.\d+)?(?:[eE][+-]?\d+)?", re.ASCII)


@lru_cache(maxsize=4096)
def readings(text: str) -> Mapping[str, float]:
    """Return the value of the text under each decimal mark that makes it a number.

    >>> readings("0,95"), readings("8,760"), readings("1 200.5"), readings("many")
    ({',': 0.95}, {'.': 8760.0, ',': 8.76}, {'.': 1200.5}, {})
    """
    if simple := _SIMPLE.fullmatch(text):
        return dict.fromkeys("." if simple[1] else ".,", float(text))
    text = " ".join(text.split()).lower().replace("−", "-").replace("’", "'")
    text = text.replace("е", "e")  # the Cyrillic letter, as typed on a Russian keyboard
    return {
        mark: float(re.sub(rf"[^\de+\-{mark}]", "", text).replace(mark, "."))
        for mark, patterns in _PATTERNS.items()
        if any(pattern.fullmatch(text) for pattern in patterns)
    }


def typed_number(text: str) -> float | str:
    """Read a number that stands alone. Text that is no number is returned, for a check to quote."""
    found = readings(text)
    if "," in text and len(set(found.values())) > 1:
        raise InputError(f"{text!r} is ambiguous; write it with no comma")
    return next(iter(found.values()), text)


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """Return the decimal marks that these texts prove to be in use."""
    return {next(iter(found)) for found in map(readings, set(texts)) if len(found) == 1}
