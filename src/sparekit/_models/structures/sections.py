"""Cutting a structure into sections in series that have no part type in common."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from .base import Item, Structure, leaves
from .elements import type_of
from .gates import Functions, KOutOfN, Series


class Section(NamedTuple):
    """Items in series, and every type that they hold or are tied to."""

    items: list[Item]
    types: list[str]

    @property
    def structure(self) -> Structure:
        return Series(*self.items)

    @property
    def goals(self) -> list[Structure]:
        """What the section is there to do: each of its functions, or else just to work."""
        return list(functions(self.structure).values()) or [self.structure]


def in_series(item: Item) -> list[Item]:
    """Return the items that must all work, with nested series opened out."""
    if isinstance(item, KOutOfN) and item.required == len(item._free):  # not Functions
        return [inner for child in item.items for inner in in_series(child)]
    return [item]


def sections(structure: Structure, ties: Iterable[Collection[str]] = ()) -> list[Section]:
    """Return the sections. The types in each of `ties` are kept in one section."""
    items = in_series(structure)
    held = [[type_of(leaf) for leaf in leaves(item)] for item in items]
    leaders: dict[str, str] = {}

    def leader(name: str) -> str:
        while leaders.setdefault(name, name) != name:
            leaders[name] = leaders[leaders[name]]
            name = leaders[name]
        return name

    for first, *others in (*held, *ties):
        for name in (first, *others):
            leaders[leader(name)] = leader(first)
    found: dict[str, Section] = {}
    for item, types in zip(items, held, strict=True):
        found.setdefault(leader(types[0]), Section([], [])).items.append(item)
    for name in leaders:
        if section := found.get(leader(name)):
            section.types.append(name)
    return list(found.values())


def functions(structure: Structure) -> dict[str, Structure]:
    """Return what each named function needs, together with whatever is in series with it."""
    items = in_series(structure)
    return {
        name: Series(*items[:index], item[name], *items[index + 1 :])
        for index, item in enumerate(items)
        if isinstance(item, Functions)
        for name in item.names
    }
