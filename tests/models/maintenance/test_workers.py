"""However the runs are shared out, the result is the same to the last bit."""

import multiprocessing
import subprocess
import sys
import tracemalloc
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from support.maintenance import EXAMPLE, model, runs

import sparekit as sk
from sparekit import maintenance as m
from sparekit._frontends import progress
from sparekit._frontends.simulation_report import report

RUNS = 203  # chunks of two, and a last one that is short
LAMP = model(m.Element("A", rate=1))


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("workers") / "pumps.toml"
    path.write_text(EXAMPLE.replace("hours = 8760", "hours = 3000"), "utf-8")
    return path


@pytest.fixture(scope="module")
def figures(path):
    return lambda **options: report(m.simulate(m.read_model(path), runs=RUNS, **options))


@pytest.fixture(scope="module")
def alone(figures):
    return figures(jobs=1)


@pytest.mark.parametrize("jobs", [None, 2, 3])
def test_any_number_of_processes(figures, alone, jobs):
    assert figures(jobs=jobs) == alone


def test_a_thread_pool(figures, alone):
    with ThreadPoolExecutor(3) as pool:
        assert figures(executor=pool) == alone


def test_a_standard_process_pool(figures, alone):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert figures(executor=pool, jobs=2) == alone


def test_a_dask_client(figures, alone, tmp_path):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    with (
        distributed.LocalCluster(n_workers=2, processes=False, protocol="tcp://", **local) as own,
        distributed.Client(own) as client,
    ):
        assert figures(executor=client) == alone


def test_a_script_needs_no_main_guard(path, alone):
    script = path.with_name("script.py")
    script.write_text(
        "from sparekit import maintenance as m\n"
        f"print(m.simulate(m.read_model({str(path)!r}), runs={RUNS}, jobs=2).labour.value)\n",
        "utf-8",
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert (float(done.stdout), done.stderr) == (alone["labour"]["value"], "")


def test_a_workers_error_reaches_the_caller(monkeypatch):
    monkeypatch.setattr("sparekit._models.maintenance.history.MAX_EVENTS", 0)
    with ThreadPoolExecutor(2) as pool, pytest.raises(sk.TooLargeError, match="events"):
        m.simulate(LAMP, executor=pool)


def test_progress_counts_up_to_the_whole():
    calls = []
    runs(LAMP, RUNS, progress=lambda *call: calls.append(call))
    assert calls == [(done, RUNS) for done in (*range(2, RUNS, 2), RUNS)]
    calls.clear()
    m.long_run(LAMP, hours=9, warm_up=1, batches=3, progress=lambda *call: calls.append(call))
    assert calls == [(1, 3), (2, 3), (3, 3)]


@pytest.mark.parametrize(("quiet", "lines"), [(1e9, 0), (0, 11)])
def test_a_progress_line_in_a_file_shows_each_tenth(quiet, lines, monkeypatch, capsys):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", quiet)
    runs(LAMP, 100, progress=m.ProgressLine())
    out, error = capsys.readouterr()
    assert (out, error.count("of 100 done")) == ("", lines)


def test_memory_does_not_grow_with_the_runs():
    def peak(count):
        tracemalloc.start()
        try:
            runs(LAMP, count, intervals=200)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    runs(LAMP)  # imports happen here
    assert peak(1000) < peak(200) + 1_000_000  # keeping each run's figures would take 6 MB more
