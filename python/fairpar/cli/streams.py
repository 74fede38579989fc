"""The standard streams, made so that output that does not arrive is an error, and is told once."""

import contextlib
import errno
import io
import os
import sys
from collections.abc import Iterator
from typing import Any, TextIO

from fairpar.platforms import code_of_write_error, encoding_for, is_windows_console


class _Output(io.RawIOBase):
    """Standard output, which names itself in an error, and takes nothing more after one."""

    def __init__(self, descriptor: int | None) -> None:
        self._descriptor, self._has_failed = descriptor, False

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._descriptor is not None and os.isatty(self._descriptor)

    def fileno(self) -> int:
        return super().fileno() if self._descriptor is None else self._descriptor

    def write(self, content: Any) -> int:
        if self._has_failed:
            return len(content)
        try:
            if self._descriptor is None:
                raise OSError(errno.EBADF, "it is closed")
            return os.write(self._descriptor, content)
        except OSError as error:
            self._has_failed = True
            raise OSError(code_of_write_error(error), error.strerror, "standard output") from None


def _own_output() -> TextIO:
    """Python's own drops the rest of a short write when it is unbuffered. A buffer tries again."""
    given, is_redirected = sys.stdout, sys.stdout is not sys.__stdout__
    if given is None:
        return io.TextIOWrapper(io.BufferedWriter(_Output(None)), "utf-8")
    if is_redirected or is_windows_console(given):
        return given
    given.flush()
    buffer = io.BufferedWriter(_Output(given.fileno()))
    return io.TextIOWrapper(buffer, encoding_for(given), newline="\n", line_buffering=True)


@contextlib.contextmanager
def checked_streams() -> Iterator[None]:
    """Closing standard error is a way to ask for silence, and so is no error."""
    errors = io.StringIO() if sys.stderr is None else sys.stderr
    if errors is sys.__stderr__ and isinstance(errors, io.TextIOWrapper):
        errors.reconfigure(encoding=encoding_for(errors), errors=errors.errors)
    with contextlib.redirect_stdout(_own_output()), contextlib.redirect_stderr(errors):
        try:
            yield
        finally:
            try:
                errors.flush()
            except OSError:  # Python would try again at exit, and change the exit status to 120
                os.dup2(os.open(os.devnull, os.O_WRONLY), errors.fileno())
