"""How a long call tells its caller of its progress, and is cancelled.

A method takes ``progress=``, a function of the steps so far and of a share that rises to 1.
It is called at the start, about ten times a second, and at the end. To cancel, it raises. All that
the method calls in turn reports to the same function.
"""

import functools
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import ParamSpec, TypeAlias, TypeVar, cast

from fairpar import _core

Progress: TypeAlias = Callable[[int, float], object]

_FIRST_SHARE = 0.001  # above 0, since a caller may divide by it to estimate the time left
_LEAST_PAUSE = 0.05  # seconds between heartbeats; the kernels, which ask every 0.1, lose none
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class Cancelled(BaseException):
    """Carries what the caller's function raised past all that would catch an error."""

    def __init__(self, reason: Exception) -> None:
        self.reason = reason


class _Meter:
    """Neither figure ever falls. A share counts within ``span``, the present stage's part."""

    def __init__(self, progress: Progress) -> None:
        self._progress, self._steps, self._share = progress, 0, _FIRST_SHARE
        self.span, self.reported_at = (0.0, 1.0), 0.0

    def report(self, steps: int = 0, share: float = 0) -> None:
        (start, end), self.reported_at = self.span, time.monotonic()
        self._steps = max(self._steps, steps)
        self._share = max(self._share, min(start + share * (end - start), end))
        token = _meter.set(None)  # the function may itself call a method
        try:
            self._progress(self._steps, self._share)
        except Exception as reason:
            raise Cancelled(reason) from None
        finally:
            _meter.reset(token)


_meter: ContextVar[_Meter | None] = ContextVar("meter", default=None)


@contextmanager
def reporting_to(progress: Progress | None) -> Iterator[None]:
    if progress is None:
        yield
        return
    if not callable(progress):
        raise TypeError(f"progress must be a function of steps and share, not {progress!r:.60}")
    meter = _Meter(progress)
    token = _meter.set(meter)
    try:
        meter.report()
        yield
        meter.report(share=1)
    except Cancelled as cancelled:
        raise cancelled.reason from None
    finally:
        _meter.reset(token)


def reports_progress(method: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """For a function that has the keyword ``progress``. It need not use that; one that can tell
    how far it is gets a function there whenever anyone listens."""

    @functools.wraps(method)
    def reporting(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        given, meter = cast(Progress | None, keywords.get("progress")), _meter.get()
        if given is None and meter is None:
            return method(*arguments, **keywords)
        is_passed_on = meter is not None and given == meter.report
        with reporting_to(None if is_passed_on else given):
            keywords["progress"] = meter.report if (meter := _meter.get()) else None
            return method(*arguments, **keywords)

    return reporting


def heartbeat() -> None:
    """For a long wait or loop in Python. The kernels do this by themselves."""
    if (meter := _meter.get()) and time.monotonic() >= meter.reported_at + _LEAST_PAUSE:
        meter.report()


_core.set_heartbeat(heartbeat)


@contextmanager
def stage(start: float, end: float) -> Iterator[None]:
    """The block is this part of the whole call."""
    if (meter := _meter.get()) is None:
        yield
        return
    outer, meter.span = meter.span, (start, end)
    try:
        meter.report()
        yield
    finally:
        meter.span = outer
