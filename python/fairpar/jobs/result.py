"""What a job returns: the allocation, and all that is handed out, in memory."""

import json
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from typing import Any, TextIO

from fairpar.checks.report import Report
from fairpar.documents.checked import Checked
from fairpar.documents.document import Letterhead
from fairpar.documents.formats import report_bytes
from fairpar.documents.summary import Summary
from fairpar.errors import InputError, message_of
from fairpar.files.flags import options_of
from fairpar.files.outputs import Outputs
from fairpar.files.saved.document import saved_bytes, to_json
from fairpar.files.source import FilePath
from fairpar.jobs import uploads
from fairpar.jobs.destinations import Destinations
from fairpar.jobs.flags import JobFlags
from fairpar.jobs.job import Job
from fairpar.jobs.letters import Letter, add_letters, disclosures, letters_of
from fairpar.messages.message import say
from fairpar.messages.notes import Note, keeping, note
from fairpar.messages.wording import Wording, current_wording, speaking
from fairpar.model.names import Name
from fairpar.progress import Cancelled


@contextmanager
def answering(wording: Wording, notes: list[Note]) -> Iterator[None]:
    """A call to a job: it speaks in this wording, and adds its notes to these. Bad input is an
    `InputError`, whoever has found it."""
    try:
        with speaking(wording), keeping(notes, warns=False):
            yield
    except InputError as error:
        error.notes = list(notes)
        raise
    except ValueError as error:
        if isinstance(error.__context__, Cancelled):  # it is the caller's own
            raise
        complaint = InputError(message_of(error))
        complaint.notes = list(notes)
        raise complaint from error


class Result:
    """The result of a job. Nothing is written to disk unless that is asked for.

    Attributes:
        allocation: Its agents are the people, and it has any payments.
        report: The verdicts on that.
        notes: On how the input was read. Making letters or an upload may add to them.
        failures: Any guarantee that did not pass its check, with the reason. There should be none.
    """

    def __init__(
        self,
        job: Job[Any],
        flags: JobFlags,
        letterhead: Letterhead,
        report: Report,
        inputs: list[str],
        notes: list[Note],
    ) -> None:
        self._job, self._solved, self._inputs, own = job, report, inputs, current_wording()
        self._document = job.document(report, flags.title, own.of_documents)
        self._document.letterhead, facts = letterhead, self._document.facts
        self._wording = replace(own, fields=facts.conditions)
        seeks_best_total = facts.seeks_best_total and flags.given("time_limit") is None
        self._checked = Checked(report, seeks_best_total=seeks_best_total)
        if facts.stats.get("note") and not self._document.wording.language.is_english:
            note(say("in-english-alone", note=str(facts.stats["note"])))
        self._summary: Summary = self._document.facts.summary
        self.report, self.allocation = self._summary.report, self._summary.report.allocation
        self.notes, self.failures = notes, self._checked.failures()
        if (count := flags.given("alternates")) is not None:
            self._summary.list_alternates(count)
        _ = self._summary.best_total  # it may take seconds, so it is found while progress is told

    def __repr__(self) -> str:
        return f"<Result of {self._job.name}: {self._summary.problem.summary()}>"

    def _answering(self) -> AbstractContextManager[None]:
        return answering(self._wording, self.notes)

    def text(self, all: bool = False, stream: TextIO | None = None) -> str:
        """What the command prints.

        Args:
            all: Whether to show every person and thing, however many.
            stream: The terminal whose width and colours it is to have. Nothing is written to it.
        """
        from fairpar.documents.terminal import to_text  # its library is slow to import

        return to_text(self._document, all, stream)

    def html(self) -> str:
        """The page for everyone. It needs no network and no scripts, and all names are escaped."""
        return report_bytes(self._document, "report.html").decode()

    def workbook(self) -> bytes:
        """The report as an ``.xlsx`` file."""
        with self._answering():
            return report_bytes(self._document, "report.xlsx")

    def json(self) -> str:
        """What the command prints with ``--json``."""
        with self._answering():
            told = self._checked.as_json(self.allocation, self._summary, self._document)
            return to_json(told | self._summary.alternates_as_json())

    def to_dict(self) -> dict[str, Any]:
        """That JSON, as plain data."""
        return dict(json.loads(self.json()))

    def letters(self) -> dict[Name, Letter]:
        """A letter for each person, by name. `notes` then says what one may give away."""
        with self._answering():
            self._note_disclosures()
            return letters_of(self._job, self._document)

    def _note_disclosures(self) -> None:
        for disclosure in disclosures(self._job, self._document):
            note(disclosure)

    def upload(self, system: uploads.SystemName) -> bytes:
        """An assignment of reviewers, as that conference system takes it."""
        with self._answering():
            if "upload" not in options_of(self._job.flags_class):
                raise InputError(say("job-has-no-upload", job=self._job.name))
            target = uploads.system_named(system)
            content = uploads.to_upload(self._solved, target)
            if target.caveat:
                note(say(target.caveat))
            return content

    def write(
        self,
        output: FilePath | None = None,
        report: FilePath | Sequence[FilePath] | None = None,
        letters: FilePath | None = None,
        upload: tuple[uploads.SystemName, FilePath] | None = None,
    ) -> None:
        """Write all of these, or none. None of them may replace a file that the job has read.

        Args:
            output: The allocation, as `fairpar.save` writes it.
            report: One path or several, each ``.html``, ``.xlsx`` or ``.csv``.
            letters: A folder, which then holds these letters alone; or a ``.csv`` for a mail merge.
            upload: The system, and the path.
        """
        with self._answering():
            wanted, files = Destinations.of(output, report, letters, upload), Outputs()
            wanted.require_safe(self._inputs)
            if upload:
                files.add(upload[1], self.upload(upload[0]))
            if letters:
                add_letters(self._job, self._document, letters, files)
                self._note_disclosures()
            if output:
                files.add(output, saved_bytes(self.allocation, output))
            for path in wanted.reports:
                files.add(path, report_bytes(self._document, path))
            files.write()
