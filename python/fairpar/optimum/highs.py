"""One run of the HiGHS solver: repeatable, silent, and stopped by Ctrl-C or a deadline."""

import contextlib
import threading
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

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


@dataclass(frozen=True)
class Finding:
    """What HiGHS found, in floating point.

    Attributes:
        x: The best solution, or None.
        bound: No solution gains more; -inf if there is none, and inf if nothing is known.
        reduced_costs, duals: Of the variables and of the rows, if no variable had to be whole.
        is_finished: Whether the search came to its end, and ``x`` is the best that HiGHS can tell.
    """

    x: Array | None
    bound: float
    nodes: int = 0
    reduced_costs: Array | None = None
    is_finished: bool = False
    duals: Array | None = None


NOTHING_KNOWN = Finding(None, np.inf)


def _run_until_interrupted(highs: Any) -> None:
    """HiGHS gets a thread of its own, which leaves this one free to take the signal."""
    stop, done = threading.Event(), threading.Event()

    def poll(event: Any) -> None:
        if stop.is_set():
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
        return Finding(
            x,
            info.objective_function_value,
            0,
            np.array(solution.col_dual),
            duals=np.array(solution.row_dual),
        )
    bound = info.mip_dual_bound if np.isfinite(info.mip_dual_bound) else np.inf
    return Finding(x, bound, max(1, info.mip_node_count), is_finished=status == "kOptimal")


def _run(
    model: Model, start: Array | None, max_nodes: int, seconds: float, gap: float = 0
) -> Finding:
    import highspy

    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    is_linear = not model.is_whole.any()
    options = {
        "output_flag": False,
        "threads": 1,
        "mip_rel_gap": float(gap),
        "mip_abs_gap": 0.0,
        "mip_max_nodes": min(max_nodes, _MOST_NODES),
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
    _run_until_interrupted(highs)
    return _outcome(highs, is_linear)


def solve(
    model: Model,
    start: Array | None = None,
    max_nodes: int = _MOST_NODES,
    deadline: Deadline = NEVER,
    gap: float = 0,
) -> Finding:
    """``start`` is a solution, if one is known. It may stop at a relative ``gap``."""
    if not len(model.gains):
        fits = (model.at_least <= 0).all() and (model.at_most >= 0).all()
        return (
            Finding(np.zeros(0), 0, 0, np.zeros(0), duals=np.zeros(len(model.at_most)))
            if fits
            else Finding(None, -np.inf)
        )
    if deadline.has_passed:
        return NOTHING_KNOWN

    def job() -> partial[Finding]:
        seconds = deadline.seconds_left
        return partial(
            _run, model, start, max_nodes, max(seconds - _GRACE_SECONDS, seconds / 2), gap
        )

    if len(model.columns) > _MOST_ENTRIES_RUN_HERE:
        from fairpar.optimum import helper_process  # few callers need it, and it is slow to import

        with contextlib.suppress(helper_process.NoHelper):
            return helper_process.call(job, deadline) or NOTHING_KNOWN
    return job()()
