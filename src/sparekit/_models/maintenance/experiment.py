"""Many runs, two models on common random numbers, or one long run."""

import time
from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

import numpy as np

from .. import validation as check
from ..simulation.workers import Executor, cores, in_order, processes
from .history import History
from .layout import Layout
from .model import Model
from .results import Comparison, LongRun, Replications
from .samples import Chunk, Outcome, Sample, run_chunk

MAX_RUNS = 10_000_000
MAX_INTERVALS = 200
MAX_BATCHES = 10_000
MAX_JOBS = 256
_CHUNKS, _LARGEST_CHUNK = 100, 50  # never a function of the workers, or sums would round apart
_WORTH_SHARING = 2.0  # seconds of work, below which starting processes costs more than it saves

#: Called with the runs or batches done so far, and their whole number.
OnProgress: TypeAlias = Callable[[int, int], None] | None


def simulate(
    model: Model,
    *,
    runs: int = 1000,
    seed: int = 0,
    intervals: int = 24,
    confidence: float = 0.95,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: OnProgress = None,
) -> Replications:
    """Play out a model many times from its start.

    Args:
        model: What to simulate, for its own `hours`.
        runs: The number of independent runs.
        seed: The same seed gives the same result, whatever `jobs` and `executor` are.
        intervals: Into how many equal parts a run is cut, for the figures against time.
        confidence: The level of the confidence intervals.
        jobs: The number of processes. By default, one for each core if the work is worth it.
            With an executor, the number of its workers to keep busy.
        executor: Anything with the `submit` of :mod:`concurrent.futures`, such as a Dask client.
        progress: Called with the runs done and in all, such as a :class:`ProgressLine`.

    Raises:
        InputError: If a value is out of range.
        TooLargeError: If a run needs over ten million events.
    """
    options = runs, seed, intervals, confidence, jobs, executor, progress
    return _replicate([checked_model("model", model)], *options)[0][0]


def compare(
    first: Model,
    second: Model,
    *,
    runs: int = 1000,
    seed: int = 0,
    intervals: int = 24,
    confidence: float = 0.95,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: OnProgress = None,
) -> Comparison:
    """Run two models on common random numbers, and estimate the change from the paired runs.

    Parts with the same name get the same draws. The other arguments are as for :func:`simulate`.
    """
    models = [checked_model("first", first), checked_model("second", second)]
    if first.hours != second.hours:
        raise check.refuse("second", f"a model of the first's {first.hours:g} hours", second.hours)
    options = runs, seed, intervals, confidence, jobs, executor, progress
    (before, after), outcome = _replicate(models, *options)
    return Comparison(before, after, outcome.changes)


def long_run(
    model: Model,
    *,
    hours: float,
    warm_up: float,
    batches: int = 20,
    seed: int = 0,
    confidence: float = 0.95,
    progress: OnProgress = None,
) -> LongRun:
    """Estimate the steady state from one long run, by the means of its batches.

    Args:
        model: What to simulate. Its own `hours` are not used.
        hours: The time that is measured, in all.
        warm_up: The time before that, which is thrown away.
        batches: Into how many equal parts the measured time is cut. Each should be much longer
            than the lives, periods and queues of the model.
        seed: The same seed gives the same result.
        confidence: The level of the confidence intervals.
        progress: Called with the batches done and the batches in all.
    """
    layout, sample, rows = Layout(checked_model("model", model)), Sample(), []
    hours, warm_up = check.positive("hours", hours), check.duration("warm_up", warm_up)
    batches, confidence = check.whole("batches", batches, 2, MAX_BATCHES), _level(confidence)
    history, length = History(layout, checked_seed(seed), 0, warm_up + hours), hours / batches
    _check_progress(progress)
    for _ in range(batches if warm_up else 0):  # in pieces, since the limit on events is for each
        history.advance(warm_up / batches, 1)
    for batch in range(batches):
        figures = sample.add(history.advance(length, 1))
        middle = warm_up + (batch + 0.5) * length
        rows.append((middle, 1 - figures["unavailability"][0], figures["frequency"][0]))
        if progress:
            progress(batch + 1, batches)
    return LongRun(layout, sample, length, confidence, np.array(rows))


def checked_model(field: str, model: object) -> Model:
    if not isinstance(model, Model):
        raise check.refuse(field, "a Model", model)
    return model


def checked_seed(seed: object) -> int:
    return check.whole("seed", seed, high=2**53)


def _level(confidence: object) -> float:
    return check.number("confidence", confidence, 0.5, 0.999999)


def _check_progress(progress: object) -> None:
    if progress is not None and not callable(progress):
        raise check.refuse("progress", "a function, such as ProgressLine()", progress)


def _replicate(
    models: Sequence[Model],
    runs: int,
    seed: int,
    intervals: int,
    confidence: float,
    jobs: int | None,
    executor: Executor | None,
    progress: OnProgress,
) -> tuple[list[Replications], Outcome]:
    runs, seed = check.whole("runs", runs, 2, MAX_RUNS), checked_seed(seed)
    intervals = check.whole("intervals", intervals, 1, MAX_INTERVALS)
    confidence, total = _level(confidence), Outcome(len(models))
    jobs = None if jobs is None else check.whole("jobs", jobs, 1, MAX_JOBS)
    _check_progress(progress)
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise check.refuse("executor", "an executor or a Dask client", executor)
    size = max(1, min(runs // _CHUNKS, _LARGEST_CHUNK))
    starts = range(0, runs, size)
    chunks = (Chunk(models, seed, range(s, min(s + size, runs)), intervals) for s in starts)
    for outcome in _outcomes(chunks, len(starts), jobs, executor):
        total.merge(outcome)
        if progress:
            progress(total.samples[0].moments.count, runs)
    results = [
        Replications(Layout(model), sample, model.hours, confidence)
        for model, sample in zip(models, total.samples, strict=True)
    ]
    return results, total


def _outcomes(
    chunks: Iterator[Chunk], count: int, jobs: int | None, executor: Executor | None
) -> Iterator[Outcome]:
    if executor is not None:
        yield from in_order(executor, run_chunk, chunks, ahead=4 * (jobs or 16))
        return
    if jobs is None:
        start = time.perf_counter()
        first = run_chunk(next(chunks))
        seconds_left = (time.perf_counter() - start) * (count - 1)
        jobs = cores() if seconds_left > _WORTH_SHARING else 1
        yield first
    if (jobs := min(jobs, count)) == 1:
        yield from map(run_chunk, chunks)
        return
    with processes(jobs) as pool:
        yield from in_order(pool, run_chunk, chunks, ahead=4 * jobs, cancel=False)
