"""Writes files so that a failure or an interrupt leaves all of the old ones, or all of the new."""

import contextlib
import errno
import os
import secrets
import signal
import threading
from collections.abc import Iterator
from pathlib import Path

from fairpar.errors import InputError
from fairpar.files.source import FilePath
from fairpar.messages.message import say
from fairpar.platforms import is_forbidden_name, is_held_open


def _is_stream(path: FilePath) -> bool:
    return Path(path).is_char_device() or Path(path).is_fifo()


def _fault(code: int, path: FilePath, cause: str | None = None) -> OSError:
    return OSError(code, cause or os.strerror(code), os.fspath(path))


def _require_unprotected(path: FilePath) -> None:
    """Replacing a file needs no right to the file itself, so its protection is checked here."""
    target = Path(path)
    if target.is_file() and not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
        raise _fault(errno.EACCES, path, "it is write-protected")
    if target.is_file() and is_held_open(target):
        raise _fault(errno.EACCES, path, "it is open in another program, such as Excel; close it")


def require_place(
    path: FilePath, new_folder: FilePath | None = None, is_folder: bool = False
) -> None:
    """Refuses a path that cannot be written. ``new_folder`` is made first, with those above it."""
    if is_forbidden_name(Path(path).name):
        raise _fault(errno.EINVAL, path, "Windows allows no file of this name")
    if _is_stream(path):
        return
    target = Path(path).resolve()
    made = [] if new_folder is None else [x := Path(new_folder).resolve(), *x.parents]
    if not is_folder and (target.is_dir() or target in made):
        raise _fault(errno.EISDIR, path)
    _require_unprotected(path)
    folder = target if is_folder else target.parent
    while folder in made and not folder.exists():
        folder = folder.parent
    if not folder.is_dir():
        raise _fault(errno.ENOTDIR if folder.exists() else errno.ENOENT, path)
    if not os.access(folder, os.W_OK | os.X_OK):
        raise _fault(errno.EACCES, path)


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    """Holds back Ctrl-C and a request to end until the block is over."""
    if threading.current_thread() is not threading.main_thread():  # no signal is handled here
        yield
        return
    came: list[int] = []
    numbers = [x for x in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(x) is not None]
    usual = {x: signal.signal(x, lambda number, _: came.append(number)) for x in numbers}
    try:
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
        for caught in came[:1]:
            signal.raise_signal(caught)


@contextlib.contextmanager
def _named(path: FilePath) -> Iterator[None]:
    """An error names the caller's path, and not a draft."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None


def _beside(target: Path) -> Path:
    return target.with_name(f".fairpar-{secrets.token_hex(8)}")


def _write_draft(draft: Path, content: bytes, target: Path) -> None:
    with draft.open("xb") as stream:
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())
    if target.exists():
        draft.chmod(target.stat().st_mode)


def _move_all(moves: list[tuple[Path, Path]], paths: dict[Path, FilePath]) -> None:
    """Each source to its target, in order; or, after a failure, all back again."""
    try:
        for source, target in moves:
            with _named(paths.get(target, source)):
                source.replace(target)
    except BaseException:
        for source, target in reversed(moves):
            if not source.exists() and target.exists():
                target.replace(source)
        raise


class Outputs:
    """Files that are written together, once each has been made in memory.

    Attributes:
        folder: One to make, if it is not there.
        obsolete: Files to remove. They go before any new one comes, so that not even a crash
            leaves old and new side by side.
    """

    def __init__(self) -> None:
        self._files: dict[Path, tuple[FilePath, bytes]] = {}
        self.folder: Path | None = None
        self.obsolete: list[Path] = []

    def add(self, path: FilePath, content: bytes) -> None:
        if not _is_stream(path) and Path(path).resolve() in self._files:
            raise InputError(say("written-twice", path=path))
        key = _beside(Path("stream")) if _is_stream(path) else Path(path).resolve()
        self._files[key] = path, content

    def _replace(self, drafts: dict[Path, Path]) -> None:
        """One file takes the place of its old self at a stroke. Several need a way back."""
        old = [x.resolve() for x in self.obsolete]
        old += [x for x in drafts if x.exists()] if len(drafts) > 1 or old else []
        backups = {path: _beside(path) for path in old}
        moves = [*backups.items(), *((draft, target) for target, draft in drafts.items())]
        with _uninterrupted():
            _move_all(moves, {target: path for target, (path, _) in self._files.items()})
            for backup in backups.values():
                backup.unlink()

    def write(self) -> None:
        for path in [*(path for path, _ in self._files.values()), *self.obsolete]:
            require_place(path, self.folder)
        above = [self.folder, *self.folder.parents] if self.folder else []
        new_folders, drafts = [x for x in above if not x.exists()], dict[Path, Path]()
        try:
            if self.folder:
                self.folder.mkdir(parents=True, exist_ok=True)
            for target, (path, content) in self._files.items():
                with _named(path):
                    if _is_stream(path):  # nothing there to replace
                        Path(path).write_bytes(content)
                    else:
                        drafts[target] = _beside(target)
                        _write_draft(drafts[target], content, target)
            self._replace(drafts)
        finally:
            with _uninterrupted():
                for draft in drafts.values():
                    draft.unlink(missing_ok=True)
                for folder in new_folders:
                    with contextlib.suppress(OSError):  # it goes only if it has stayed empty
                        folder.rmdir()


def write_atomically(path: FilePath, content: bytes) -> None:
    """After a failure or a crash, the path holds its old contents or the new, never a part."""
    outputs = Outputs()
    outputs.add(path, content)
    outputs.write()
