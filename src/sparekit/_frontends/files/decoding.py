"""Turn the bytes of a text file into text."""

import codecs
import re

from ..._models.validation import InputError

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes, encoding: str | None = None) -> str:
    """Decode as told, or as the bytes themselves show. Refuse when they leave it open."""
    encoding = encoding or detect(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"{encoding!r} is not the name of a text encoding") from None
    except UnicodeError:
        raise InputError(f"the file is not {encoding} text; save it as UTF-8") from None
    if "\0" in text:
        raise InputError("the file is neither text nor an xlsx workbook")
    return text.lstrip("\ufeff")


def detect(data: bytes) -> str:
    """Return the encoding that the bytes show."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) > max(len(data) / 16, 8 * min(even, odd)):  # the high bytes of digits
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return _code_page(data)
    return "utf-8"


def _code_page(data: bytes) -> str:
    """Russian words are all high bytes; Western ones have a few among plain letters."""
    words = re.findall(rb"[A-Za-z\xc0-\xff]{2,}", data)
    well_cased = rb"[\xc0-\xff][\xe0-\xff]{2,}|[\xc0-\xdf]{3,}"  # other scripts jumble the case
    russian_letters = sum(len(word) for word in words if re.fullmatch(well_cased, word))
    russian = russian_letters > len(re.findall(rb"[\x80-\xff]", data)) / 2
    western = any(re.search(rb"[A-Za-z]", word) and not word.isascii() for word in words)
    mixed_with_utf8 = re.search(rb"\xc3[\x80-\xbf]|(?:[\xd0\xd1][\x80-\xbf]){2}", data)
    if not mixed_with_utf8:
        if russian != western:
            return "cp1251" if russian else "cp1252"
        if data.decode("cp1251", "replace") == data.decode("cp1252", "replace"):
            return "cp1252"
    raise InputError(
        "the file is not UTF-8, and its letters do not show which encoding it has; save it as "
        "UTF-8, or name the encoding (such as --encoding cp1251 or --encoding cp1252)",
        "encoding",
    )
