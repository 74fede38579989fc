"""For a table that is refused: tries the remedies on it, and shows those that work."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, islice

from fairpar.errors import InputError, message_of
from fairpar.files.advice import FEW_ROWS, Doubt, Remedy, Unclear
from fairpar.files.contents import Contents
from fairpar.files.options import Options, Record
from fairpar.files.ranks import looks_ranked
from fairpar.files.reading_flags import split_picks
from fairpar.files.refusal import BLANKS, Reading, Refusal
from fairpar.files.sniff.bids import rise_with_liking
from fairpar.files.tabular.letters import letter
from fairpar.files.tabular.sheet import Sheet
from fairpar.messages.notes import unheard
from fairpar.messages.phrases import counted, printable
from fairpar.model.headings import has_word

_MOST_READINGS = 3
_MOST_STEPS = 5  # one remedy may only bring the next refusal to light
_MOST_LIMITS = 4  # columns of numbers in a list of items: fewest, most, and an ID or two
_FEW_AGENTS = 8  # with enough flags, a sheet of so few rows fits by chance
_MOST_TRIALS = 40
_TRIAL_BYTES = 2**28  # all trials together read about this much, and a large file gets two
_PREVIEW_ROWS, _PREVIEW_WIDTH, _CELL_WIDTH = 4, 100, 18


def _first_rows(sheet: Sheet) -> list[str]:
    """Under their letters. A wide table goes on below, as far as three such blocks."""
    rows = range(min(sheet.n_rows, _PREVIEW_ROWS))
    margin = ["", *(str(sheet.line(row)) for row in rows)]
    blocks: list[list[str]] = []
    for column in sheet.columns[:100]:
        cells = [letter(column), *(printable(sheet.at(row, column)) for row in rows)]
        cells = [x if len(x) <= _CELL_WIDTH else f"{x[:8]}…{x[9 - _CELL_WIDTH :]}" for x in cells]
        width = max(map(len, cells))
        if not blocks or len(blocks[-1][0]) + width > _PREVIEW_WIDTH:
            if len(blocks) == 3:
                blocks[-1][0] += f"  and on to {letter(sheet.columns[-1])}"
                break
            blocks.append([number.rjust(len(margin[-1]) + 2) for number in margin])
        blocks[-1] = [f"{line}  {x:{width}}" for line, x in zip(blocks[-1], cells, strict=True)]
    return [line.rstrip() for block in blocks for line in block]


def _outcome(contents: Contents, remedy: Remedy, options: Options) -> str:
    sides = []
    for names in contents.agents.names, contents.items.names:
        first = [f"{name!s:.30}" for name in (names.labels or ())[:3]]
        shown = ", ".join(first) + (", …" if names.count > 3 else "") if first else "numbered"
        sides.append(f"{counted(names.count, names.noun)} ({shown})")
    values = "values by those scores" if "scores" in remedy else "values, so more is better"
    if options.expects and options.expects.ranks is False:
        values = "burdens, so more is worse"
        if rise_with_liking(options.scoring.words, options.record.questions):
            values = "likings, so more is better"
    values = "ranks, with the first as the best" if contents.ranked else values
    return f"gives {' and '.join(sides)}; {values}"


def _is_side_table(contents: Contents) -> bool:
    """Whether it is a list of people or of limits, as a workbook's other sheets often are."""
    fewer = min(contents.agents.names, contents.items.names, key=lambda names: names.count)
    headings = map(str, (fewer.labels or ()) if fewer.count <= _MOST_LIMITS else ())
    words = "copies", "capacity", "lower_limit"
    return fewer.count < 2 or any(has_word(x, word) for x in headings for word in words)


def _loses_too_much(contents: Contents, remedy: Remedy, record: Record) -> bool:
    """Whether it drops the values, or more than a few rows."""
    ignored = remedy.get("ignore", [])
    lost_rows = sum(bool(re.fullmatch(r"(line|row) \d+", place)) for place in ignored)
    if lost_rows > min(FEW_ROWS, record.n_rows):
        return True
    matrix = contents.matrix
    if lost_rows < len(ignored) and matrix.shape[not contents.swapped] < 2:
        return True  # one column is all that is left
    is_merged = remedy.get("duplicates") in ("first", "last")
    n_counted = matrix.shape[contents.swapped] if record.has_row_each else len(matrix.entries()[0])
    n_lost = record.n_rows - n_counted if is_merged else 0
    return n_lost > n_counted or n_lost == n_counted > FEW_ROWS


def _joined(earlier: Remedy, remedy: Remedy) -> Remedy:
    joined = earlier | remedy
    if "ignore" in earlier and "ignore" in remedy:
        joined["ignore"] = earlier["ignore"] + remedy["ignore"]
    return joined


class _Trials:
    def __init__(self, read: Callable[[Options], Contents], options: Options, size: int) -> None:
        self.read, self.options = read, options
        self.left = max(2, min(_MOST_TRIALS, _TRIAL_BYTES // max(size, 1)))
        given = options.ignore
        picks = split_picks(given) if isinstance(given, str) else list(given or ())
        self._stated_picks = {"ignore": picks}

    def _options(self, remedy: Remedy) -> Options:
        """Raises ValueError if the remedy goes against what the caller has stated."""
        for name in remedy.keys() - {"scores", "ignore"}:
            if getattr(self.options, name) not in (None, "refuse"):
                raise ValueError(name)
        merged = _joined(self._stated_picks, remedy)
        if "scores" in remedy:
            merged["scores"] = BLANKS.sub("=0", remedy["scores"])
        return replace(self.options, **merged)

    def readings(self, remedy: Remedy, steps: int = _MOST_STEPS) -> Iterator[Reading]:
        if self.left == 0 or steps == 0:
            return
        self.left -= 1
        try:
            options = self._options(remedy)
            contents = self.read(options)
        except Unclear as further:
            for more in further.remedies:
                if (joined := _joined(remedy, more)) != remedy:
                    yield from self.readings(joined, steps - 1)
            return
        except ValueError:
            return
        if _loses_too_much(contents, remedy, options.record):
            return
        is_scrap = len(remedy) > 1 and contents.agents.names.count < _FEW_AGENTS
        if "sheet" in remedy and (is_scrap or _is_side_table(contents)):
            return
        is_scored = options.scoring.places or options.scoring.gives_words_a_value
        may_be_ranks = options.ranks is None and not contents.ranked and not is_scored
        if may_be_ranks and looks_ranked(contents.matrix):
            remedy, contents = remedy | {"ranks": True}, replace(contents, ranked=True)
        keywords = _joined(self._stated_picks, remedy) if "ignore" in remedy else remedy
        yield Reading(remedy, keywords, _outcome(contents, remedy, options), contents.ranked)


def _in_turn(streams: list[Iterator[Reading]]) -> Iterator[Reading]:
    """The first of each, and then the rest."""
    yield from (reading for stream in streams for reading in islice(stream, 1))
    yield from chain.from_iterable(streams)


def _is_about_roles(error: Unclear) -> bool:
    """Whether its remedies would mend the table, as against choose a sheet or an encoding."""
    return any(not remedy.keys() <= {"sheet", "encoding"} for remedy in error.remedies)


def refusal(
    error: Unclear,
    read: Callable[[Options], Contents],
    open_sheet: Callable[[Options], Sheet],
    options: Options,
    size: int,
) -> ValueError:
    """The error to raise in place of this one. ``size`` is the file's, in bytes."""
    trials, readings = _Trials(read, options, size), list[Reading]()
    with unheard():
        streams = list(map(trials.readings, error.remedies))
        are_sheets = all("sheet" in remedy for remedy in error.remedies)
        for reading in _in_turn(streams) if are_sheets else chain.from_iterable(streams):
            is_alike = any(
                other.outcome == reading.outcome and other.remedy.keys() != reading.remedy.keys()
                for other in readings
            )
            if reading not in readings and not is_alike:
                readings.append(reading)
            if len(readings) == _MOST_READINGS:
                break
        readings.sort(key=lambda reading: "sheet" in reading.remedy and len(reading.remedy) > 1)
        if not readings and not isinstance(error, Doubt) and not _is_about_roles(error):
            return InputError(message_of(error))
        try:
            rows = _first_rows(open_sheet(options))
        except ValueError:  # its sheet or its encoding is what is in doubt
            rows = []
    refused = Refusal(message_of(error), rows, readings)
    if are_sheets and trials.left and len(readings) == 1 and readings[0].is_ranked:
        refused.only_sheet = None if len(readings[0].remedy) > 1 else readings[0].remedy["sheet"]
    return refused
