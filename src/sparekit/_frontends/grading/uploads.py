"""The files in a folder or a zip. A zip is read in memory, so it can write nowhere."""

import io
import os
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from ..._models.validation import InputError
from .text import tidy

MAX_FILE_BYTES = 100_000_000
MAX_INNER_BYTES = 500_000_000  # all that one student's zip unpacks to
MAX_INNER_FILES = 20_000
MAX_DEPTH = 3
_CLUTTER = {"__MACOSX", ".ipynb_checkpoints", ".virtual_documents", ".git", ".venv", "__pycache__"}
_CLUTTER |= {".DS_Store", "Thumbs.db", "desktop.ini"}
_UTF8_FLAG = 0x800

Names = tuple[str, ...]
_Opener = Callable[[], IO[bytes]]


class Upload(NamedTuple):
    """A file with its content, or with the reason why it cannot be read."""

    names: Names
    saved: str = ""  # the local time, in ISO form
    data: bytes = b""
    fault: str = ""


def uploads(source: Path, *, skip: Path) -> Iterator[Upload]:
    """Yield every file but the clutter of editors and systems, and those in the folder `skip`."""
    if source.is_dir():
        yield from _folder(source, skip.resolve())
    elif not source.is_file():
        raise InputError(f"there is no folder or file {source}")
    elif source.suffix.lower() == ".zip" or zipfile.is_zipfile(source):
        try:
            archive = zipfile.ZipFile(source)
        except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
            raise InputError(f"{source} is not a readable zip ({error})") from None
        with archive:
            yield from _members(archive, (), 1)
    else:
        yield from _on_disk(source, source.parent)


def _folder(root: Path, skip: Path) -> Iterator[Upload]:
    errors: list[OSError] = []
    for folder, inner, files in os.walk(root, onerror=errors.append):
        inner[:] = sorted(n for n in inner if _wanted(n) and Path(folder, n).resolve() != skip)
        links = [name for name in inner if Path(folder, name).is_symlink()]
        for name in sorted(filter(_wanted, files + links)):
            yield from _on_disk(Path(folder, name), root)
    for error in errors:
        yield Upload(_names(Path(error.filename), root), fault=f"cannot be read ({error.strerror})")


def _on_disk(path: Path, root: Path) -> Iterator[Upload]:
    names = _names(path, root)
    if path.is_symlink() or not path.is_file():
        yield Upload(names, fault="is a link or a device, which is not followed")
    else:
        saved = datetime.fromtimestamp(path.stat().st_mtime).isoformat(timespec="seconds")
        yield from _file(names, saved, lambda: path.open("rb"), 0)


def _names(path: Path, root: Path) -> Names:
    return tuple(decode_name(os.fsencode(name)) for name in path.relative_to(root).parts)


def _members(archive: zipfile.ZipFile, above: Names, depth: int) -> Iterator[Upload]:
    for entry in archive.infolist():
        legacy = not entry.flag_bits & _UTF8_FLAG and entry.filename == entry.orig_filename
        name = decode_name(entry.filename.encode("cp437" if legacy else "utf-8"))
        names = tuple(re.split(r"[/\\]", name))
        if names[-1] and all(map(_wanted, names)):
            saved = "{:04}-{:02}-{:02}T{:02}:{:02}:{:02}".format(*entry.date_time)
            yield from _file(above + names, saved, partial(archive.open, entry), depth)


def _file(names: Names, saved: str, opener: _Opener, depth: int) -> Iterator[Upload]:
    try:
        with opener() as file:
            data = file.read(MAX_FILE_BYTES + 1)
        if len(data) > MAX_FILE_BYTES:
            raise InputError(f"it is larger than {MAX_FILE_BYTES // 10**6} MB")
        if not names[-1].lower().endswith(".zip"):
            yield Upload(names, saved, data)
            return
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield from _bounded(_members(archive, names, depth + 1), depth)
    except Exception as error:  # each compression method has errors of its own
        cause = "it has a password" if "password required" in str(error) else tidy(str(error))
        yield Upload(names, saved, fault=f"cannot be read ({cause})")


def _bounded(members: Iterator[Upload], depth: int) -> Iterator[Upload]:
    if depth >= MAX_DEPTH:
        raise InputError(f"zips are nested more than {MAX_DEPTH} deep")
    size = 0
    for count, upload in enumerate(members, 1):
        size += MAX_FILE_BYTES if upload.fault else len(upload.data)
        if size > MAX_INNER_BYTES or count > MAX_INNER_FILES:
            raise InputError("it holds too much, or too many damaged files")
        yield upload


def _wanted(name: str) -> bool:
    return name not in _CLUTTER and not name.startswith(("._", "~$"))


def decode_name(raw: bytes) -> str:
    """Decode a file name. An old zip does not say which code page it uses.

    >>> [decode_name("Пётр_1".encode(page)) for page in ("utf-8", "cp866", "cp1251")]
    ['Пётр_1', 'Пётр_1', 'Пётр_1']
    >>> decode_name("Müller".encode("cp437"))
    'Müller'
    """
    try:
        name = raw.decode("utf-8")
    except UnicodeDecodeError:
        pages = ("cp437", "cp866", "cp1251")
        name = max((raw.decode(page, "replace") for page in pages), key=_russian_letters)
    return tidy(unicodedata.normalize("NFC", name), 1000)


def _russian_letters(name: str) -> int:
    words = re.split(r"[ -@\[-`]", name)
    return sum(len(word) for word in words if re.fullmatch("[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+", word))
