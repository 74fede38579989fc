"""One run of the HiGHS solver: repeatable, silent, and stopped by Ctrl-C or a deadline."""

import contextlib
import threading
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from fairpar.model.matrix import row_indices
from fairpar.model.scale import Array
from fairpar.optimum.budget import NEVER, Deadline
from fairpar.progress import heartbeat

_MOST_NODES = 2**31 - 1  # that HiGHS can count
# On a model with no more entries than this, HiGHS soon looks at its interrupt, and is often done
# sooner than a helper process could start.
_MOST_ENTRIES_RUN_HERE = 1_000
# HiGHS is told to stop this long before it is ended, so that it can hand in its best; but it keeps
# at least half of its time.
_GRACE_SECONDS = 0.3

# The statuses at which a search stopped in good order, so that its bound stands. After any other,
# such as a lack of memory or an error, HiGHS still reports a bound, and that means nothing.
_ORDERLY = {"kOptimal", "kTimeLimit", "kIterationLimit", "kSolutionLimit", "kInterrupt"}


@dataclass(frozen=True)
class Model:
    """Maximise ``gains @ x``, with x and each row's sum within their bounds."""

    gains: Array
    lower: Array
    upper: Array
    is_whole: Array
    row_starts: Array
    columns: Array
    coefficients: Array
    at_least: Array
    at_most: Array

    def row_sums(self, x: Array) -> Array:
        terms = self.coefficients * x[self.columns]
        return np.bincount(row_indices(self.row_starts), terms, len(self.at_most))

    def charges(self, duals: Array) -> Array:
        """What each variable's entries come to at these prices."""
        terms = self.coefficients * np.repeat(duals, np.diff(self.row_starts))
        return np.bincount(self.columns, terms, len(self.gains))

    def largest_entries(self) -> Array:
        """The size of each row's; 1 if it has none."""
        largest = np.zeros(len(self.at_most))
        np.maximum.at(largest, row_indices(self.row_starts), np.abs(self.coefficients))
        return np.where(largest > 0, largest, 1)

    def breaches(self, sums: Array) -> Array:
        """By how much each of these is out of its row's bounds."""
        return np.asarray(np.maximum(self.at_least - sums, sums - self.at_most).clip(min=0))


@dataclass(frozen=True)
class Finding:
    """What HiGHS found, in floating point.

    Attributes:
        x: The best solution, or None.
        bound: No solution gains more; -inf if there is none, and inf if nothing is known.
        work: As for `Limits`.
        is_finished: Whether the search came to its end, and ``x`` is the best that HiGHS can tell.
    """

    x: Array | None
    bound: float
    nodes: int = 0
    is_finished: bool = False
    work: int = 0


class Limits(NamedTuple):
    """Counts at which a run stops, so that no clock changes a result.

    Attributes:
        work: The entries of the model, times how often HiGHS looks at its interrupt. It does so
            after each round of cuts and each node; a million take about a second.
        gap: The distance from the bound that is near enough.
    """

    nodes: int = _MOST_NODES
    work: float = np.inf
    gap: float = 0


NOTHING_KNOWN, _NO_LIMITS = Finding(None, np.inf), Limits()


def _run_until_interrupted(highs: Any, most_looks: float) -> int:
    """HiGHS gets a thread of its own, which leaves this one free to take the signal.

    Returns how often it looked at its interrupt.
    """
    stop, done, looks = threading.Event(), threading.Event(), 0

    def poll(event: Any) -> None:
        nonlocal looks
        if (looks := looks + 1) > most_looks or stop.is_set():
            event.interrupt()

    def work() -> None:
        try:
            with contextlib.suppress(MemoryError):  # the status then says that nothing is known
                highs.run()
        finally:
            done.set()

    for callback in highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt:
        callback.subscribe(poll)
    worker = threading.Thread(target=work)
    worker.start()
    try:
        while not done.wait(0.05):
            heartbeat()
    finally:
        stop.set()
        worker.join()
    return looks


def _outcome(highs: Any, is_linear: bool) -> Finding:
    import highspy

    status, info, solution = highs.getModelStatus().name, highs.getInfo(), highs.getSolution()
    if not info.valid:
        return NOTHING_KNOWN
    if status == "kInfeasible":
        return Finding(None, -np.inf)
    if status not in _ORDERLY or (is_linear and status != "kOptimal"):
        return NOTHING_KNOWN
    is_found = info.primal_solution_status == int(highspy.kSolutionStatusFeasible)
    x = np.array(solution.col_value) if is_found else None
    if is_linear:
        return Finding(x, info.objective_function_value, is_finished=True)
    bound = info.mip_dual_bound if np.isfinite(info.mip_dual_bound) else np.inf
    return Finding(x, bound, max(1, info.mip_node_count), is_finished=status == "kOptimal")


def _run(model: Model, start: Array | None, limits: Limits, seconds: float) -> Finding:
    import highspy

    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    is_linear = not model.is_whole.any()
    options = {
        "output_flag": False,
        "threads": 1,
        "mip_rel_gap": 0.0,
        "mip_abs_gap": float(limits.gap),
        "mip_max_nodes": min(limits.nodes, _MOST_NODES),
        "time_limit": float(seconds),
    }
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.passModel(
        len(model.gains),
        len(model.at_most),
        len(model.columns),
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMaximize),
        0.0,
        *(x.astype(float) for x in (model.gains, model.lower, model.upper)),
        *(x.astype(float) for x in (model.at_least, model.at_most)),
        model.row_starts.astype(np.int32),
        model.columns.astype(np.int32),
        model.coefficients.astype(float),
        model.is_whole.astype(np.int32),
    )
    if start is not None and not is_linear:
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start.astype(float))
    entries = max(1, len(model.columns))
    looks = _run_until_interrupted(highs, np.inf if is_linear else limits.work / entries)
    return replace(_outcome(highs, is_linear), work=looks * entries)


def solve(
    model: Model,
    start: Array | None = None,
    limits: Limits = _NO_LIMITS,
    deadline: Deadline = NEVER,
) -> Finding:
    """``start`` is a solution, if one is known."""
    if not len(model.gains):
        fits = (model.at_least <= 0).all() and (model.at_most >= 0).all()
        return Finding(np.zeros(0), 0) if fits else Finding(None, -np.inf)
    if deadline.has_passed:
        return NOTHING_KNOWN

    def job() -> partial[Finding]:
        seconds = deadline.seconds_left
        return partial(_run, model, start, limits, max(seconds - _GRACE_SECONDS, seconds / 2))

    if len(model.columns) > _MOST_ENTRIES_RUN_HERE:
        from fairpar.optimum import helper_process  # few callers need it, and it is slow to import

        with contextlib.suppress(helper_process.NoHelper):
            return helper_process.call(job, deadline) or NOTHING_KNOWN
    return job()()
