"""Calls a function in a process of its own, which can be ended at any moment.

HiGHS can go for half a minute without looking at its clock or its interrupt, and a thread cannot be
stopped. A helper is kept for the next call, and ends when this process does.
"""

import atexit
import os
import subprocess
import sys
import threading
from collections.abc import Callable
from multiprocessing.connection import Pipe
from typing import TypeVar

from fairpar import platforms
from fairpar.optimum.budget import Deadline
from fairpar.progress import heartbeat

_Result = TypeVar("_Result")

# Its arguments are its end of the pipe, and then this process's search path.
_PROGRAM = f"import sys; sys.path[:] = sys.argv[2:]; import {__name__} as helper; helper.serve()"


class NoHelper(Exception):
    """None can be started, as where Python is built into another program."""


def serve() -> None:
    """The helper's side. Each job has a thread, so that this one sees the pipe close."""
    pipe = platforms.inherited_connection(int(sys.argv[1]))

    def work(job: Callable[[], object]) -> None:
        try:
            pipe.send(job())
        except BaseException:  # the caller sees the pipe close
            os._exit(1)

    try:
        pipe.send("ready")
        while True:
            threading.Thread(target=work, args=[pipe.recv()]).start()
    finally:
        os._exit(0)


class _Helper:
    def __init__(self) -> None:
        name = os.path.basename(sys.executable or "").lower()
        if getattr(sys, "frozen", False) or not name.startswith("python"):
            raise NoHelper
        self.pipe, far_end = Pipe()
        self.is_ready = False
        with far_end:
            try:
                self.process = platforms.start_apart(
                    [sys.executable, "-c", _PROGRAM, str(far_end.fileno()), *map(str, sys.path)],
                    far_end.fileno(),
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                )
            except OSError:
                raise NoHelper from None

    def answers_by(self, deadline: Deadline) -> bool:
        while not self.pipe.poll(min(deadline.seconds_left, 0.1)):
            if deadline.has_passed:
                return False
            heartbeat()
        return True

    def is_ready_by(self, deadline: Deadline) -> bool:
        try:
            if not self.is_ready and self.answers_by(deadline):
                self.is_ready = self.pipe.recv() == "ready"
        except (EOFError, ConnectionError):
            raise NoHelper from None
        return self.is_ready

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        self.pipe.close()


_idle: list[_Helper] = []
platforms.call_in_forked_child(_idle.clear)  # they answer to the parent alone


@atexit.register
def _end_idle_helpers() -> None:
    while _idle:
        _idle.pop().end()


def _take_helper() -> _Helper:
    while True:
        try:
            helper = _idle.pop()
        except IndexError:
            return _Helper()
        if helper.process.poll() is None:
            return helper
        helper.end()


def call(make_job: Callable[[], Callable[[], _Result]], deadline: Deadline) -> _Result | None:
    """The job's result; or None if the deadline comes first, or the helper dies.

    Args:
        make_job: Gives a job that can be pickled. It is called once a helper is ready, so that the
            job can be told how much time is left.

    Raises:
        NoHelper: If none can be started.
    """
    helper, is_idle = _take_helper(), False
    try:
        if not helper.is_ready_by(deadline):
            is_idle = True
            return None
        helper.pipe.send(make_job())
        if not helper.answers_by(deadline):
            return None
        result: _Result = helper.pipe.recv()
        is_idle = True
        return result
    except (EOFError, ConnectionError):
        return None
    finally:
        if is_idle:
            _idle.append(helper)
        else:
            helper.end()
