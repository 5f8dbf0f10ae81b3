"""Where the students' editions of the labs are: inside a wheel, or in the repository."""

from pathlib import Path

from ..._models.validation import InputError

_PACKAGE = Path(__file__).parents[2]


def editions() -> dict[int, Path]:
    """Return each lab's notebook, by its number."""
    for folder in (_PACKAGE / "_labs", _PACKAGE.parents[1] / "labs"):
        if found := sorted(folder.glob("lab[0-9][0-9]_*.ipynb")):
            return {int(path.name[3:5]): path for path in found}
    raise InputError("this installation of sparekit has no labs: install it again")
