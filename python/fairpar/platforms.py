"""All that differs between Windows and the others. No other module asks which one it is on."""

import contextlib
import errno
import os
import re
import shlex
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, TextIO

if TYPE_CHECKING:
    from subprocess import Popen

# PowerShell hands on what follows this word as cmd would. cmd hands on the word too.
STOP_PARSING = "--%"
_PLAIN_WORD = re.compile(r"[\w+=:./\\-]+")
_READ_BY_POWERSHELL = re.compile(r'[$`"“”„]|\\$|^$')  # even within double quotes


def windows_command(words: Iterable[str]) -> str:
    """The words, quoted so that both cmd and PowerShell hand them to fairpar as they are."""
    parts: list[str] = []
    for word in words:
        if _PLAIN_WORD.fullmatch(word):
            parts.append(word)
            continue
        if _READ_BY_POWERSHELL.search(word) and STOP_PARSING not in parts:
            parts.append(STOP_PARSING)
        inside = re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""')
        parts.append(f'"{inside}"')
    return " ".join(parts)


def command_line(words: Iterable[str]) -> str:
    """For the user to paste into a shell."""
    return windows_command(words) if sys.platform == "win32" else shlex.join(words)


def own_arguments() -> list[str]:
    return [x for x in sys.argv[1:] if x != STOP_PARSING or sys.platform != "win32"]


def is_windows_console(stream: TextIO) -> bool:
    """Python writes any character to one, but only through its own stream."""
    return sys.platform == "win32" and stream.isatty()


def encoding_for(stream: TextIO) -> str:
    """For a pipe or a file, Windows would choose a code page that lacks most of the letters."""
    if sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING"):
        return "utf-8"
    return stream.encoding


def code_of_write_error(error: OSError) -> int | None:
    """Windows calls a write to a pipe that has been closed invalid."""
    return errno.EPIPE if sys.platform == "win32" and error.errno == errno.EINVAL else error.errno


def is_held_open(path: str | os.PathLike[str]) -> bool:
    """Whether another program keeps others from changing this file, as Excel does on Windows."""
    if sys.platform == "win32":
        try:
            open(path, "r+b").close()
        except PermissionError:
            return True
    return False


def is_forbidden_name(name: str) -> bool:
    """Windows takes ``a:b`` for a hidden part of the file ``a``, and ``CON.html`` for a device."""
    pattern = r'(?i)[<>:"|?*]|^(con|prn|aux|nul|com[1-9]|lpt[1-9]) *\.'
    return sys.platform == "win32" and re.search(pattern, name) is not None


def call_in_forked_child(handler: Callable[[], object]) -> None:
    if sys.platform != "win32":
        os.register_at_fork(after_in_child=handler)


def start_apart(command: list[str], pipe_end: int, **options: Any) -> "Popen[bytes]":
    """A process that inherits this end of a pipe, has no window, and does not get Ctrl-C."""
    import subprocess

    if sys.platform == "win32":
        os.set_handle_inheritable(pipe_end, True)
        options["startupinfo"] = subprocess.STARTUPINFO(lpAttributeList={"handle_list": [pipe_end]})
        options["creationflags"] = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
    else:
        options |= {"pass_fds": [pipe_end], "start_new_session": True}
    return subprocess.Popen(command, **options)


def inherited_connection(pipe_end: int) -> Any:
    from multiprocessing import connection

    if sys.platform == "win32":
        return connection.PipeConnection(pipe_end)
    return connection.Connection(pipe_end)


if sys.platform == "win32":

    @contextlib.contextmanager
    def memory_limit(most_bytes: int) -> Iterator[None]:
        """By a job object, which a process cannot leave: so the limit is lifted afterwards."""
        import ctypes

        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = kernel.GetCurrentProcess.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))

        def set_flags(flags: int) -> None:
            limits = (ctypes.c_uint64 * 18)()  # a JOBOBJECT_EXTENDED_LIMIT_INFORMATION, or class 9
            limits[2], limits[14] = flags, most_bytes  # its LimitFlags and ProcessMemoryLimit
            kernel.SetInformationJobObject(job, 9, limits, ctypes.sizeof(limits))

        set_flags(0x100)  # JOB_OBJECT_LIMIT_PROCESS_MEMORY
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(kernel.GetCurrentProcess()))
        try:
            yield
        finally:
            set_flags(0)
            kernel.CloseHandle(job)

else:

    @contextlib.contextmanager
    def memory_limit(most_bytes: int) -> Iterator[None]:
        """For the whole process, where the system allows it."""
        import resource

        before = resource.getrlimit(resource.RLIMIT_DATA)
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, before[1]))
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_DATA, before)
