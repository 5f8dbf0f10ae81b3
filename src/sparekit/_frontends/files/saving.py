"""Save a file whole or not at all."""

import errno
import os
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..._models.validation import InputError


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise now the InputError that `save` would raise after a long computation."""
    with _draft(path):
        pass


def save(path: str | os.PathLike[str], data: bytes) -> None:
    """Write beside the file, then replace it, so that no failure leaves it half written."""
    with _draft(path) as (draft, target):
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)


@contextmanager
def _draft(path: str | os.PathLike[str]) -> Iterator[tuple[Path, Path]]:
    """Yield an empty file with the target's permissions, and the target. Remove the first after."""
    if "\0" in os.fspath(path):
        raise InputError(f"cannot write {os.fspath(path)!r}: no file can have such a name")
    target = Path(os.path.realpath(path))  # a link keeps pointing at the file
    draft = target.parent / f".sparekit-{secrets.token_hex(8)}.tmp"
    try:
        mode = _existing_mode(target)
        draft.touch(exist_ok=False)
        if mode is not None:
            with suppress(OSError):  # some file systems have no permissions
                draft.chmod(mode)
        yield draft, target
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {_cause(error, target)}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _existing_mode(target: Path) -> int | None:
    try:
        mode = target.stat().st_mode
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(mode):
        what = "a folder" if stat.S_ISDIR(mode) else "a device or a pipe"
        raise OSError(errno.EINVAL, f"it is {what}, not a file")
    target.open("r+b").close()  # replacing alone would override a read-only file
    return stat.S_IMODE(mode)


def _cause(error: OSError, target: Path) -> str:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return f"the folder {target.parent} does not exist"
    if isinstance(error, PermissionError):
        return "no permission; the file or its folder is read-only, or another program has it open"
    return error.strerror or str(error)
