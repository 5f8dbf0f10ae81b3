import json
import os
import subprocess
import sys
from importlib import resources

import pytest
from support import station
from support.precise import close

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
        assert part["kit_unavailability"] == close(station.PARTS[part["name"]][0])


def test_station_as_a_table():
    lines = sparekit("evaluate", STATION, "--mission", "10 000").stdout.splitlines()
    assert ["Whole", "kit", "32", "0.9709", "0.02909", "11.81", "12191"] in map(str.split, lines)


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
