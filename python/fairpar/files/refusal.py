"""The error for a table that was not read, with the readings that would fit it."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from fairpar.errors import InputError
from fairpar.files.advice import Remedy
from fairpar.messages.message import Message, say
from fairpar.messages.phrases import printable
from fairpar.messages.wording import current_wording

BLANK_SCORE = "N"  # in advice, for a word whose meaning is unknown
BLANKS = re.compile(rf"={BLANK_SCORE}(?=,|$)")


@dataclass(frozen=True)
class Reading:
    """Options that have been tried on the file, and what they gave.

    Attributes:
        remedy: As flags to add to a command, where a second ``--ignore`` adds to the first.
        keywords: The same for a call, where it takes the place of the first.
    """

    remedy: Remedy
    keywords: Remedy
    outcome: str
    is_ranked: bool = False

    @property
    def has_blanks(self) -> bool:
        return bool(BLANKS.search(self.remedy.get("scores", "")))


class Refusal(InputError):
    """A table that was not read, with its first rows and the readings that fit it.

    Attributes:
        only_sheet: The sheet of a workbook that holds choices or ranks, if no other can be read.
    """

    only_sheet: str | None = None

    def __init__(self, cause: Message, rows: list[str], readings: list[Reading]) -> None:
        super().__init__(cause, rows, readings)
        self.cause, self.rows, self.readings = cause, rows, readings
        self.suggestions = [dict(reading.keywords) for reading in self.ready_readings]
        job = current_wording().job
        self._function = f"fp.jobs.{job}" if job else "fp.read"
        self._other_ways = [say("template-advice", job=job)] if job else []

    def at(self, place: str) -> "Refusal":
        return Refusal(self.cause.at(place), self.rows, self.readings)

    @property
    def ready_readings(self) -> list[Reading]:
        """Those that can be run as they are."""
        return [reading for reading in self.readings if not reading.has_blanks]

    def lines(self, spell: Callable[[Reading, bool], str], are_numbered: bool = False) -> list[str]:
        """``spell`` writes the options to add, as a whole call or on their own."""
        lines = [self.cause, *([""] if self.rows else []), *self.rows, ""]
        if self.readings:
            lines.append("This fits:" if len(self.readings) == 1 else "Choose among these:")
        for reading in self.readings:
            spelled = spell(reading, not reading.has_blanks)
            if reading.has_blanks:
                spelled = f"Put a number, or conflict, for each {BLANK_SCORE}, and add: {spelled}"
            elif are_numbered:
                spelled = f"{self.ready_readings.index(reading) + 1}. {spelled}"
            lines += [f"  {spelled}", f"    {reading.outcome}"]
        if self.rows:
            roles = "--names with --choices or --values; or --columns, if each row is a pair"
            lines.append(f"{'Or say' if self.readings else 'Say'} what the columns hold: {roles}.")
        return list(map(printable, [*lines, *self._other_ways]))

    def __str__(self) -> str:
        def keywords(reading: Reading, is_whole: bool) -> str:
            listed = ", ".join(f"{name}={value!r}" for name, value in reading.keywords.items())
            return f"{self._function}(..., {listed})" if is_whole else listed

        return "\n".join(self.lines(keywords))
