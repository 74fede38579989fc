"""The paths that a run is to write, which are checked before any long work."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from fairpar.documents.formats import require_report_path
from fairpar.errors import InputError
from fairpar.files.outputs import require_place
from fairpar.files.saved.document import require_savable
from fairpar.files.source import FilePath
from fairpar.jobs.letters import is_mail_merge
from fairpar.jobs.uploads import system_named
from fairpar.messages.message import say


def _same_file(first: FilePath, second: FilePath) -> bool:
    try:
        return os.path.samestat(os.fstat(0) if first == "-" else os.stat(first), os.stat(second))
    except OSError:  # one does not exist yet
        return os.path.realpath(first) == os.path.realpath(second)


@dataclass(frozen=True)
class Destinations:
    """``paths`` has each with the name of its option."""

    paths: list[tuple[str, FilePath]]

    @classmethod
    def of(
        cls,
        output: FilePath | None,
        report: FilePath | Sequence[FilePath] | None,
        letters: FilePath | None = None,
        upload: tuple[str, FilePath] | None = None,
        **others: FilePath | None,
    ) -> "Destinations":
        if upload:
            system_named(upload[0])
        single = {
            "output": output,
            **others,
            "letters": letters,
            "upload": upload[1] if upload else None,
        }
        reports = [report] if isinstance(report, str | os.PathLike) else report or []
        paths = [(name, path) for name, path in single.items() if path is not None]
        return cls([*paths, *(("report", path) for path in reports)])

    @property
    def reports(self) -> list[FilePath]:
        return [path for name, path in self.paths if name == "report"]

    def require_safe(self, inputs: Iterable[FilePath]) -> None:
        """Each can be written, in a known format, and replaces no input and no other output."""
        taken, named = list(inputs), dict(self.paths)
        folder = (
            named["letters"] if "letters" in named and not is_mail_merge(named["letters"]) else None
        )
        for name, path in self.paths:
            require_place(path, folder, is_folder=path is folder)
            if not Path(path).is_char_device() and any(_same_file(other, path) for other in taken):
                raise InputError(say("would-overwrite", name=name, place=path))
            taken.append(path)
        if "output" in named:
            require_savable(named["output"])
        for path in self.reports:
            require_report_path(path)
