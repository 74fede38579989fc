"""A letter for each person: in memory, as pages in a folder, or as one table for a mail merge."""

import os
import re
import unicodedata
from dataclasses import replace
from pathlib import Path
from typing import Any

from fairpar.documents.document import (
    Aside,
    Block,
    Blocks,
    Closing,
    Document,
    Heading,
    Points,
    Sums,
    Table,
)
from fairpar.errors import InputError
from fairpar.files.outputs import Outputs
from fairpar.files.saved import as_csv
from fairpar.files.source import FilePath, is_gzip_path, suffix_of
from fairpar.jobs.calendars import PRODUCT, to_calendar
from fairpar.jobs.facts import Facts
from fairpar.jobs.job import Job
from fairpar.messages.message import Message, say
from fairpar.messages.notes import note
from fairpar.messages.phrases import printable
from fairpar.messages.style import long_date
from fairpar.messages.wording import Wording, speaking
from fairpar.model.names import Name
from fairpar.progress import heartbeat

_MARK = b'<meta name="generator" content="fairpar letter">'
_MOST_NAME_BYTES = 100  # file systems allow 255, and a number and the suffix must fit
_FORMULA = re.compile(r"""['"\s]*[-+=@]""")
_INNER_FORMULA = re.compile(rf"([;\t\r\n])(?={_FORMULA.pattern})")  # where a cell may be split
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d")  # Windows keeps these names for itself


def is_mail_merge(path: FilePath) -> bool:
    """Refuses a path that can be neither that nor a folder."""
    if Path(path).is_dir() or (suffix_of(path) == "csv" and not is_gzip_path(path)):
        return not Path(path).is_dir()
    if Path(path).exists() or suffix_of(path) in ("csv", "html", "htm", "xlsx", "pdf", "json"):
        raise InputError(say("letters-path", place=path))
    return False


def _stem(name: Name) -> str:
    """Letters, their accents and digits alone, so that it can lead to no other folder."""
    text = unicodedata.normalize("NFKC", str(name))
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text)
    stem = "-".join(kept.split()).encode()[:_MOST_NAME_BYTES].decode(errors="ignore") or "letter"
    return f"{stem}-" if _DEVICES.fullmatch(stem.casefold()) else stem


def file_names(names: list[Name]) -> list[str]:
    """They differ even where letter case does not count, and do not depend on the order."""

    def key(stem: str) -> str:
        return unicodedata.normalize("NFKD", stem.upper().casefold())

    taken, found = set[str](), [""] * len(names)
    for k in sorted(
        range(len(names)), key=lambda k: (str(names[k]) != _stem(names[k]), str(names[k]))
    ):
        stem, count = _stem(names[k]), 1
        while key(stem) in taken:
            count += 1
            stem = f"{_stem(names[k])}_{count}"
        taken.add(key(stem))
        found[k] = f"{stem}.html"
    return found


def _is_letter(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as stream:
        return (PRODUCT.encode() if path.suffix == ".ics" else _MARK) in stream.read(1000)


def _as_text(blocks: Blocks) -> str:
    """A bullet keeps a line that starts like a formula from being one."""
    lines: list[str] = []
    for block in blocks:
        if isinstance(block, Heading | Closing):
            lines += ["", block.text]
        elif isinstance(block, Points):
            lines += [f"• {line}" for line in block.lines]
        elif isinstance(block, Sums):
            sums = [f"{label}: {amount}" for label, amount in block.rows]
            lines += [f"• {line}" for line in sums] if any(map(_FORMULA.match, sums)) else sums
        elif isinstance(block, Table):
            lines += [f"• {x[0]}: {', '.join(filter(None, x[1:]))}" for x in block.rows(None)]
        else:
            lines.append(block.text if isinstance(block, Aside) else str(block))
    return "\n".join(map(printable, lines))


class Letter:
    """One person's own result, and the reasons for it.

    Attributes:
        name: As a greeting would have it.
        email: From the sheet or a roster; None if neither has one.
        text: The letter as plain text.
        calendar: The person's shifts as an iCalendar file; None if the result has no dates.
    """

    def __init__(self, job: Job[Any], document: Document, agent: int) -> None:
        heartbeat()
        facts: Facts = document.facts
        blocks = [block for write in job.letter for block in write(facts, agent)]
        (date, sender, contact), self._wording = document.letterhead, document.wording
        blocks = [*([Aside(long_date(date))] if date else []), *blocks]
        blocks += [Closing(say("ask-contact", contact=contact))] if contact else []
        blocks += [Closing(sender)] if sender else []
        person, email = facts.person(agent), facts.email(agent)
        events = job.events(facts, agent)
        self.calendar = None if events is None else to_calendar(events, person, date)
        self.name = (
            facts.problem.particulars.agents.get("title", facts.problem.agents[agent]) or person
        )
        self.email, self.subject, self.text = email, str(document.title), _as_text(blocks)
        address = say(
            "addressed-to", name=person, email=email if email and email not in person else ""
        )
        self._blocks: list[Block] = [Aside(address), *blocks]

    def __repr__(self) -> str:
        return f"<Letter to {self.name}: {self.subject}>"

    @property
    def html(self) -> str:
        """A whole page, which needs no network and no scripts."""
        from fairpar.documents.page import render  # its library is slow to import

        with speaking(self._wording):
            return render("letter", self.subject, self._blocks)


def letters_of(job: Job[Any], document: Document) -> dict[Name, Letter]:
    with speaking(document.wording):
        return {
            x: Letter(job, document, i) for i, x in enumerate(document.facts.problem.agents.all)
        }


def _for_notes(job: Job[Any], document: Document) -> Wording:
    is_english = document.wording.language.is_english
    return document.wording if is_english else replace(job.wording, fields=document.wording.fields)


def disclosures(job: Job[Any], document: Document) -> list[Message]:
    """They are for the organiser, and in the words of the notes."""
    with speaking(_for_notes(job, document)):
        return [told for find in job.disclosures for told in find(document.facts)]


def _add_pages(letters: dict[Name, Letter], folder: Path, outputs: Outputs) -> None:
    paths = []
    for name, letter in zip(file_names(list(letters)), letters.values(), strict=True):
        page = folder / name
        for path, content in (
            (page, letter.html.encode()),
            (page.with_suffix(".ics"), letter.calendar),
        ):
            if content is None:
                continue
            if os.path.lexists(path) and not _is_letter(path):
                raise InputError(say("not-a-letter", place=path))
            outputs.add(path, content)
            paths.append(path)
    earlier = [*folder.glob("*.html"), *folder.glob("*.ics")]
    outputs.folder, outputs.obsolete = folder, list(filter(_is_letter, earlier))
    if stale := sorted(path.name for path in set(outputs.obsolete) - set(paths)):
        note(say("stale-letters", place=folder, names=stale))


def _guarded(text: str) -> str:
    """Against spreadsheets. A guard would show in the mail, so within the text it is invisible."""
    text = _INNER_FORMULA.sub("\\1\N{WORD JOINER}", text.encode(errors="backslashreplace").decode())
    return f"'{text}" if _FORMULA.match(text) else text


def _mail_merge(letters: list[Letter], facts: Facts) -> bytes:
    if lacking := [facts.person(i) for i, letter in enumerate(letters) if not letter.email]:
        note(say("emails-lacking", count=len(lacking), names=lacking))
    rows = [["name", "email", "subject", "result", "letter"]]
    for i, letter in enumerate(letters):
        cells = (
            letter.name,
            letter.email,
            letter.subject,
            facts.things_of(i),
            letter.text,
        )
        rows.append([_guarded(text or "") for text in cells])
    return as_csv.to_bytes(rows)


def add_letters(job: Job[Any], document: Document, path: FilePath, outputs: Outputs) -> None:
    """A folder then holds these letters, and no others."""
    is_one_table, letters = is_mail_merge(path), letters_of(job, document)
    with speaking(_for_notes(job, document)):
        if is_one_table:
            if any(letter.calendar for letter in letters.values()):
                note(say("calendars-need-a-folder"))
            outputs.add(path, _mail_merge(list(letters.values()), document.facts))
        else:
            _add_pages(letters, Path(path), outputs)
