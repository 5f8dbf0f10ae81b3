import json
import os
import subprocess
import sys
from importlib import resources

import pytest
from support import station
from support.precise import close

import sparekit as sk

STATION = str(resources.files("sparekit") / "examples" / "station.csv")


def sparekit(*arguments, **environment):
    command = [sys.executable, "-m", "sparekit", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)


def test_station_as_json():
    report = json.loads(sparekit("evaluate", STATION, "--mission", 10000, "--json").stdout)
    assert report["kit_unavailability"] == close(station.KIT_UNAVAILABILITY)
    assert report["kit_availability"] == close(1 - station.KIT_UNAVAILABILITY)
    assert report["mean_delay"] == close(station.MEAN_DELAY)
    assert report["cost"] == station.COST
    assert [part["name"] for part in report["parts"]] == list(station.PARTS)
    assert [part["spares"] for part in report["parts"]] == [1, 4, 3, 1, 2, 1, 3, 8, 4, 5]
    for part in report["parts"]:
        fields = "kit_unavailability", "unreliability", "long_run_unavailability"
        assert tuple(part[field] for field in fields) == close(station.PARTS[part["name"]])
    assert report["unreliability"] == close(station.UNRELIABILITY)
    assert report["reliability"] == close(1 - station.UNRELIABILITY)
    exact, rough = (method(*sk.example("station")) for method in (sk.exact, sk.approximate))
    assert (report["availability"], report["mttf"]) == close(
        (exact.mean_availability(1e4), exact.mttf)
    )
    assert report["approximate"]["reliability"] == close(rough.reliability(1e4))
    assert report["approximate"]["mttf"] is None


def test_an_infinite_life_is_null(tmp_path):
    path = tmp_path / "parts.csv"
    path.write_text("name,failure_rate,strategy,period\nBolt,0,1,100\n", encoding="utf-8")
    report = json.loads(sparekit("evaluate", path, "--mission", 1, "--json").stdout)
    assert (report["unreliability"], report["availability"], report["mttf"]) == (0, 1, None)


def test_station_as_a_table():
    lines = sparekit("evaluate", STATION, "--mission", "10 000").stdout.splitlines()
    whole = next(line.split() for line in lines if line.startswith("Whole kit"))
    assert whole[2:7] == ["32", "0.02909", "11.81", "12191", "0.03013"]
    assert ["Reliability", "0.9699"] in (line.split()[:2] for line in lines)


def test_no_prices_and_a_console_without_cyrillic(tmp_path):
    path = tmp_path / "parts.csv"
    path.write_text("name,mtbf,strategy,period,spares\nНасос,1000,1,100,1\n", encoding="utf-8")
    report = json.loads(sparekit("evaluate", path, "--mission", 1, "--json").stdout)
    assert (report["cost"], report["parts"][0]["name"]) == (None, "Насос")
    assert sparekit("evaluate", path, "--mission", 1, PYTHONIOENCODING="ascii").returncode == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.csv", "--mission", "1"], "absent.csv: cannot open"),
        ([STATION, "--mission", "0"], "mission must be a positive"),
        ([STATION, "--mission", "nan"], "mission must be a positive"),
        ([STATION, "--mission", "8,760"], "ambiguous"),
        ([STATION, "--mission", "1", "--encoding", "runes"], "'runes'"),
    ],
)
def test_bad_input_exits_with_2(arguments, cause):
    result = sparekit("evaluate", *arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr
    assert "Traceback" not in result.stderr
