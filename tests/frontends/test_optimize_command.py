import json
import signal
import subprocess
import sys
from importlib import resources

import pytest

import sparekit as sk
from sparekit._frontends.cli import main

EXAMPLES = resources.files("sparekit") / "examples"
STATION = str(EXAMPLES / "station.csv")
YEAR = ["--index", "reliability", "--mission", "8760"]


@pytest.fixture
def optimize(capsys):
    def run(*arguments):
        try:
            status = main(["optimize", *map(str, arguments)])
        except SystemExit as refusal:
            status = refusal.code
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("name", "index", "target", "field"),
    [
        ("kit-availability", sk.KitAvailability(), 0.99, "kit_availability"),
        ("mean-delay", sk.MeanDelay(), 2, "mean_delay"),
        ("reliability", sk.Reliability(10_000), 0.95, "reliability"),
        ("availability", sk.Availability(10_000), 0.99, "availability"),
        ("long-run-availability", sk.LongRunAvailability(), 0.99, "long_run_availability"),
        ("mttf", sk.MTTF(), 50_000, "mttf"),
    ],
)
@pytest.mark.parametrize("method", ["exact", "marginal"])
def test_the_command_gives_what_the_library_does(optimize, name, index, target, field, method):
    for goal in {"target": target}, {"budget": 9000}:
        best = sk.optimize(sk.example("station").system, index, method=method, **goal)
        options = [f"--{key}={value}" for key, value in {**goal, "method": method}.items()]
        status, out, _ = optimize(STATION, "--index", name, "--mission", 1e4, "--json", *options)
        report = json.loads(out)
        assert (status, report["cost"], report["optimal"]) == (0, best.cost, method == "exact")
        assert {part["name"]: part["spares"] for part in report["parts"]} == best.kit
        assert report[field] == pytest.approx(best.value, rel=1e-9)


def test_figures_that_need_a_mission_are_null_without_one(optimize):
    report = json.loads(optimize(STATION, "--index", "mttf", "--budget", 9000, "--json")[1])
    for figures in report, report["approximate"], report["parts"][0]:
        assert figures["reliability"] is figures["availability"] is None
        assert 0 < figures["long_run_availability"] < 1


def test_the_table_shows_the_kit_the_proof_and_any_steps(optimize):
    assert optimize(STATION, *YEAR, "--target", "0,95")[1].split()[-2:] == ["Optimal", "proven"]
    out = optimize(STATION, *YEAR, "--target", 0.95, "--method", "marginal")[1]
    assert "Gain / cost" in out and "not proven" in out


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_output_reads_back_with_its_reorder_levels(optimize, tmp_path, suffix):
    path, more = tmp_path / f"kit{suffix}", ["--choose-reorder-levels", "--max-mass", 90, "--json"]
    report = json.loads(optimize(STATION, *YEAR, "--target", 0.95, "--output", path, *more)[1])
    system, kit = sk.read_parts(path)
    assert sk.exact(system, kit).reliability(8760) == report["reliability"] >= 0.95
    assert system["Relay"].strategy.reorder_level == report["parts"][7]["reorder_level"] != 2
    assert report["mass"] <= 90


def test_the_spares_column_is_ignored(optimize, tmp_path):
    path = tmp_path / "parts.csv"
    header = "name,mtbf,price,strategy,delivery_time,reorder_level,spares"
    path.write_text(f"{header}\n=1+1,1e6,5,level,24,2,none\n", encoding="utf-8")
    report = json.loads(optimize(path, *YEAR, "--target", 0.5, "--json")[1])
    assert (report["parts"][0]["name"], report["parts"][0]["spares"]) == ("=1+1", 3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--index", "reliability", "--target", 0.9], "needs --mission"),
        (YEAR, "--target --budget is required"),
        ([*YEAR, "--target", 95], "from 0 to 1, not 95"),
        ([*YEAR, "--budget", "9,000"], "ambiguous"),
        ([*YEAR, "--budget", 10], "the least is 576"),
        ([*YEAR, "--target", 1], "cannot be reached: the best is"),
        ([*YEAR, "--target", 0.9, "--cost", "volume"], "column 'volume'"),
        ([*YEAR, "--target", 0.9, "--max-price", 5], "use --budget"),
    ],
)
def test_a_refusal_exits_with_2_and_leaves_the_output_alone(optimize, tmp_path, arguments, words):
    path = tmp_path / "kit.csv"
    path.write_text("earlier work", encoding="utf-8")
    status, out, error = optimize(STATION, *arguments, "--output", path)
    assert (status, out) == (2, "") and words in error
    assert [file.read_text("utf-8") for file in tmp_path.iterdir()] == ["earlier work"]


@pytest.mark.skipif(sys.platform == "win32", reason="a child cannot be sent Ctrl-C alone")
def test_ctrl_c_keeps_the_best_kit_so_far(tmp_path):
    # The search is held at its first report of a gap, so that it cannot finish first.
    script = """
import sys, time
from sparekit._frontends import cli
from sparekit._frontends.commands import optimize
from sparekit._models.optimization import record
def hold(progress, show=optimize._show_progress):
    if progress.gap:
        show(progress)
        time.sleep(60)
optimize._show_progress, optimize._QUIET_SECONDS, record._REPORT_EVERY = hold, 0, -1
sys.exit(cli.main())
"""
    path = tmp_path / "kit.csv"
    problem = ["optimize", STATION, "--index", "mttf", "--target", "3e4", "--output", path]
    with subprocess.Popen(
        [sys.executable, "-c", script, *problem],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        assert "of the optimum" in child.stderr.readline()
        child.send_signal(signal.SIGINT)
        assert "not proven; gap" in child.stdout.read()
    assert child.returncode == 0
    assert sk.exact(*sk.read_parts(path)).mttf >= 3e4


def test_a_column_that_would_change_the_answer_is_not_ignored(optimize, tmp_path):
    path = tmp_path / "parts.csv"
    path.write_text(
        "name,mtbf,price,strategy,period,Replacement time\nPump,1e4,5,1,8760,24\n", "utf-8"
    )
    status, _, error = optimize(path, *YEAR, "--target", 0.9)
    assert status == 2 and "cannot set 'replacement_time'" in error
