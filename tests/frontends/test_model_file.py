import copy
import json
import re
import tomllib
from dataclasses import replace

import pytest
from support.maintenance import EXAMPLE, runs

import sparekit as sk
from sparekit import maintenance as m

TABLES = tomllib.loads(EXAMPLE)


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **options):
        path = tmp_path / "model.toml"
        path.write_bytes(text.encode(encoding))
        return m.read_model(path, **options)

    return read


def written(value):
    """A value as inline TOML. Bytes stand for raw text."""
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{key}" = {written(v)}' for key, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(written, value)) + "]"
    return value.decode() if isinstance(value, bytes) else json.dumps(value)


def changed(path, value):
    """The example with one value set, or with None, removed."""
    holder = tables = copy.deepcopy(TABLES)
    for key in path[:-1]:
        holder = holder[key]
    if value is None:
        del holder[path[-1]]
    else:
        holder[path[-1]] = value
    return "\n".join(f"{key} = {written(v)}" for key, v in tables.items())


def places(value, path=()):
    yield path, value
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from places(inner, (*path, key))


def shown(path):
    keys = (f"[{k}]" if isinstance(k, int) else f'."{k}"' if " " in k else f".{k}" for k in path)
    return "".join(keys).lstrip(".")


def test_the_example_in_the_manual_is_the_model_that_python_would_build(read):
    pump = {
        "type": "Pump",
        "rate": {"day": 2e-4, "night": 5e-5, "check": 0},
        "life": m.Weibull(scale=4000, shape=3),
        "repair": m.Repair(remove=1, install=m.Lognormal(mean=3, deviation=1)),
    }
    reserve = m.Element("Reserve pump", idle_rate=2e-5, indicator=False, detection=0.9, **pump)
    pumps = [m.Element("Main pump", **pump), reserve]
    assert read(EXAMPLE) == m.Model(
        m.Block("Pumps", pumps, required=1, standby="cold", indicator=True),
        hours=8760,
        crews=1,
        modes=[m.Mode("day"), m.Mode("night", repairs=False), m.Mode("check", inspection=True)],
        plan=[
            m.Repeat((5, 7), [m.Step("day", 16), m.Step("night", 8)]),
            m.Step("check", m.Uniform(low=1, high=3)),
        ],
        dependencies=[m.Dependency("Main pump", "Reserve pump", probability=0.05)],
        replacements=[m.Replacement("Main pump", age=2500, mode="check")],
        stocks={"Pump": m.Stock(2, sk.Continuous(delivery_time=336))},
    )


def test_an_elements_own_value_overrides_its_types(read):
    elements = read(changed(("elements", "Main pump", "life"), 7)).elements
    assert [e.life for e in elements.values()] == [7, m.Weibull(scale=4000, shape=3)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_files_as_windows_saves_them(read, encoding):
    text = EXAMPLE.replace("Main pump", "Основной насос")
    assert read(text.replace("\n", "\r\n"), encoding) == read(text)


@pytest.mark.parametrize(
    "path", [path for path, value in places(TABLES) if isinstance(value, dict)], ids=shown
)
def test_an_unknown_key_is_an_error_at_every_level(read, path):
    with pytest.raises(sk.InputError, match=re.escape(f"toml: {shown(path)}") + ".*colour"):
        read(changed((*path, "colour"), 1))


@pytest.mark.parametrize(
    "path", [path for path, value in places(TABLES) if type(value) in (int, float)], ids=shown
)
def test_a_negative_number_is_refused_with_the_path_to_its_key(read, path):
    key = shown(path[:-1] if isinstance(path[-1], int) else path)
    with pytest.raises(sk.InputError, match=re.escape(f"toml: {key} must be") + ".*not -1"):
        read(changed(path, -1))


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        (("hours",), None, "is missing"),
        (("plan",), None, "is needed"),
        (("system",), "Pump", "did you mean 'Pumps'"),
        (("plan", 0, "steps", 1, "mode"), "nihgt", "did you mean 'night'"),
        (("plan", 1, "hours", "law"), "gamma", "'weibull'"),
        (("types", "Pump", "rate"), {"day": 1}, "lacks a value for the mode 'night'"),
        (("blocks", "Pumps", "requried"), 1, "did you mean required"),
        (("blocks", "Pumps", "required"), 3, "from 1 to 2"),
        (("blocks", "Pumps", "parts"), ["Main pump", "Main pump"], "already in"),
        (("blocks", "Pumps", "parts"), ["Pumps"], "already in"),
        (("elements", "Spare"), {}, "not in the system"),
        (("elements", "Pumps"), {}, "same name as a block"),
        (("elements", "Main pump", "type"), "Fan", "no entry of [types]"),
        (("elements", "Main pump", "replaced_with"), "Pumps", "needs a repair"),
        (("dependencies", 0, "targets"), "Fan", "no part"),
        (("dependencies", 0, "cause"), "", "[0].cause must be a name"),
        (("replacements", 0), {"parts": "Pump"}, "either age or every"),
        (("stocks", "Fan"), TABLES["stocks"]["Pump"], "no type"),
        (("stocks", "Pump", "delivery_time"), None, "is missing"),
    ],
)
def test_a_fault_is_explained(read, path, value, words):
    with pytest.raises(sk.InputError) as error:
        read(changed(path, value))
    assert f"model.toml: {shown(path)}" in str(error.value) and words in str(error.value)


ODD = [None, 0, True, "", "day", [], [[1]], {}, {"law": []}, 10**400, b"nan", b"2026-01-01"]


@pytest.mark.parametrize("value", ODD, ids=lambda value: repr(value)[:12])
def test_any_change_to_a_file_is_refused_or_runs(read, value):
    refused = 0
    for path, _ in list(places(TABLES))[1:]:
        try:
            model = read(changed(path, value))
        except sk.InputError as error:
            refused += 1
            assert re.search(rf"model\.toml: ({'|'.join(TABLES)})\b", str(error))
        else:
            assert 0 <= runs(replace(model, hours=3000), intervals=1).availability.value <= 1
    assert refused > 30


CHAIN = "".join(f'blocks.b{n} = {{parts = "b{n + 1}"}}\n' for n in range(3000))


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        ("", sk.InputError, "system is missing|empty"),
        (EXAMPLE.replace("8760", "8,760"), sk.InputError, "not valid TOML.*line 2"),
        ("hours = " + "9" * 5000, sk.InputError, "too many digits"),
        ("plan = " + "[" * 5000, sk.TooLargeError, "nested too deeply"),
        ('system = "b0"\n' + CHAIN, sk.TooLargeError, "20 levels"),
        (
            changed(("plan",), b"[{times = 1, steps = " * 30 + b"[]" + b"}]" * 30),
            sk.TooLargeError,
            "10 nested",
        ),
        (EXAMPLE.ljust(2_000_001), sk.TooLargeError, "2 MB"),
    ],
    ids=["empty", "comma", "digits", "brackets", "levels", "repeats", "bytes"],
)
def test_files_that_cannot_be_read(read, text, kind, words):
    with pytest.raises(kind, match=words):
        read(text)
