"""The threads and the instruction set that the kernels use, and what more threads would gain."""

import operator
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from fairpar import _core

MAX_THREADS = 4096


def thread_count() -> int:
    """The most threads that kernels called from this Python thread use."""
    return _core.thread_count()


def instruction_set() -> str:
    """The vector code in use: ``"avx512"``, ``"avx2"`` or ``"baseline"``."""
    return _core.instruction_set


@contextmanager
def threads(count: int) -> Iterator[None]:
    """Use ``count`` threads inside the block, in this Python thread. Results never depend on it.

    >>> with fp.threads(3):
    ...     fp.thread_count()
    3
    """
    if not 1 <= operator.index(count) <= MAX_THREADS:
        raise ValueError(f"the number of threads must be from 1 to {MAX_THREADS}, not {count}")
    before = _core.set_thread_count(count)
    try:
        yield
    finally:
        _core.set_thread_count(before)


@dataclass(frozen=True)
class WorkSpan:
    """What `work_span` measured.

    Attributes:
        work: The seconds that the call takes on one thread, with its steps cut for ``processors``.
        time: The seconds that it would take on ``processors``. With no bound, this is the span.
        steps: The parallel steps, each of which ends in a barrier. A loop that is too short to be
            shared among threads is none.
        processors: The number that was simulated, or None for no bound.
    """

    work: float
    time: float
    steps: int
    processors: int | None

    @property
    def speedup(self) -> float:
        """Work over time. With no bound on the processors, this is the parallelism."""
        return self.work / self.time if self.time else 1.0


def work_span(
    call: Callable[[], object], processors: int | None = None, repeats: int = 3
) -> WorkSpan:
    """Measure how a call would scale, on any machine.

    The call runs on this thread alone, with its steps cut as they would be for so many processors.
    Each task is timed, and so is all that lies between the steps, Python included. The time is then
    that of the serial stretches, plus a greedy schedule of each step. It is simulated: it leaves
    out memory bandwidth, which is what holds back a real machine on the one-pass kernels.

    Args:
        call: A function of no arguments. `threads` has no effect in it, and whatever it waits for
            in another thread or process counts as serial.
        processors: How many to simulate, or None for as many as the call can use.
        repeats: How often to call it. Each task counts with its least time, since one interrupt
            would otherwise set the span.

    >>> values = fp.generate.uniform(8, 100_000)
    >>> cost = fp.work_span(lambda: fp.max_welfare(values), processors=4)
    >>> 1 <= cost.speedup <= 4
    True
    """
    if not callable(call):
        raise TypeError(
            "work_span takes a function of no arguments, such as lambda: fp.verify(inst, alloc),"
            f" and not {call!r:.60}"
        )
    if processors is not None and (processors := operator.index(processors)) < 1:
        raise ValueError(f"processors must be at least 1, or None for no bound, not {processors}")
    if operator.index(repeats) < 1:
        raise ValueError(f"repeats must be at least 1, not {repeats}")
    found = _core.work_span(call, processors and min(processors, sys.maxsize), repeats)
    return WorkSpan(found.work, min(found.time, found.work), found.steps, processors)
