"""What one notebook may use."""

from typing import NamedTuple


class Limits(NamedTuple):
    cell_seconds: float = 60
    notebook_seconds: float = 900
    memory_mb: float = 2000
    output_characters: int = 20_000  # kept from each cell
