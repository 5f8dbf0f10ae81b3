import json
import signal
import subprocess
import sys
from dataclasses import replace

import pytest
from support.maintenance import EXAMPLE

from sparekit import maintenance as m
from sparekit._frontends.cli import main


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "pumps.toml"
    path.write_text(EXAMPLE, "utf-8")
    return path


@pytest.fixture
def simulate(path, capsys):
    def run(options):
        try:
            status = main(["simulate", str(path), *options.split()])
        except SystemExit as refusal:
            status = refusal.code
        return status, *capsys.readouterr()

    return run


def test_the_text_has_the_tree_the_spares_and_the_headline(simulate, path):
    status, out, _ = simulate("--runs 20")
    result = m.simulate(m.read_model(path), runs=20)
    assert status == 0 and out.endswith(f"{result!r}\n")
    rows = [" ".join(line.split()) for line in out.splitlines()]
    name = "Main pump"
    assert f". {name} {result.availabilities[name]!r} {result.failures[name]!r}" in rows
    assert f"Pump {result.demand['Pump']!r} {result.labour!r}" in rows


def test_json_of_many_runs_obeys_every_option(simulate, path):
    options = "--runs 20 --hours 6000 --intervals 3 --seed 5 --confidence 0.8 --jobs 1 --json"
    found = json.loads(simulate(options)[1])
    model = replace(m.read_model(path), hours=6000)
    result = m.simulate(model, runs=20, intervals=3, seed=5, confidence=0.8)
    assert (found["runs"], found["hours"], found["seed"], found["batches"]) == (20, 6000, 5, None)
    assert found["labour"] == result.labour._asdict()
    assert found["frequency"]["times"] == [1000, 3000, 5000]
    assert found["reliability"]["value"] == result.reliability.value.tolist()
    assert [part["name"] for part in found["parts"]] == list(model.parts)
    assert found["types"][0]["wear"] == result.causes["Pump"]["wear"]._asdict()
    assert found["spares"][0]["distribution"] == result.demand_distribution("Pump").tolist()


@pytest.mark.parametrize(("option", "warm_up"), [("", 10_000), ("--warm-up 0", 0)])
def test_json_of_a_long_run(simulate, path, option, warm_up):
    found = json.loads(simulate(f"--long-run 40000 --batches 4 --json {option}")[1])
    result = m.long_run(m.read_model(path), hours=40_000, warm_up=warm_up, batches=4)
    assert found["reliability"] is None and found["labour"] == result.labour._asdict()
    assert found["batches"]["times"][0] == warm_up + 5000


def test_a_long_run_warns_of_batches_that_are_too_short(simulate, path):
    assert "correlation" not in simulate("--long-run 200000")[1]
    path.write_text('system = "A"\nhours = 1\nelements.A = {life = 50, repair = 50}', "utf-8")
    assert "may be too narrow" in simulate("--long-run 100")[1]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--runs 1", "runs must be"),
        ("--runs many", "--runs"),
        ("--hours 0", "--hours"),
        ("--hours nan", "--hours"),
        ("--seed -1", "--seed"),
        ("--confidence 95", "confidence must be"),
        ("--intervals 201", "intervals must be"),
        ("--jobs 0", "jobs must be"),
        ("--encoding nonsense", "nonsense"),
        ("--warm-up 5", "--warm-up needs --long-run"),
        ("--long-run 100 --runs 5", "--runs does not go with --long-run"),
        ("--long-run 100 --batches 0", "batches must be"),
    ],
)
def test_a_bad_option_exits_with_2(simulate, options, words):
    status, out, error = simulate(options)
    assert (status, out) == (2, "") and words in error


def test_a_faulty_or_missing_file_exits_with_2(simulate, path):
    path.write_text(EXAMPLE.replace("hours = 8 ", "hours = -8 "), "utf-8")
    status, out, error = simulate("--json")
    assert (status, out) == (2, "") and "pumps.toml: plan[0].steps[1].hours must be" in error
    path.unlink()
    status, out, error = simulate("")
    assert (status, out) == (2, "") and "pumps.toml" in error


@pytest.mark.skipif(sys.platform == "win32", reason="a child cannot be sent Ctrl-C alone")
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_exits_with_130_and_no_traceback(path, jobs):
    script = (
        "import sys; from sparekit._frontends import cli, progress;"
        "progress._QUIET_SECONDS = 0; sys.exit(cli.main())"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script, "simulate", path, "--runs", "100000", "--jobs", jobs],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        assert "of 100,000 done" in child.stderr.readline()
        child.send_signal(signal.SIGINT)
        out, error = child.communicate()  # ends only when the workers have let go of the pipes
    assert (child.returncode, out) == (130, "")
    assert error == "sparekit: interrupted before there was a result\n"
