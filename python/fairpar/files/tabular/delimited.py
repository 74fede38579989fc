"""Delimited text as cells: which delimiter it has, and what a cell's text is once cleaned."""

import re
import unicodedata
from collections import Counter

from fairpar import _core

_DELIMITERS = "\t;|,"  # on a tie the comma loses, since it may be a decimal mark
_SAMPLE_LINES = 60
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))
_QUOTED = re.compile(r'(?<![^\t;|, \r\n])"[^"]*(?:""[^"]*)*"')  # a quote that opens a cell
_NAME_AND_LIST = re.compile(r"[^,;\t]*[^,;\t0-9],[0-9]+(;[0-9]+)+")  # as in "Ann,3;1;2"
_LEFTOVER = re.compile(r"\s*([^;\r\n]+;+\r?\n){2}")
_WRAPPED = re.compile(r'(?m)^"((?:[^"\r\n]*,)""(?:[^"\r\n]|"")*)"(?=\r?$)')
_BARE_LIST = (
    r"(?<![^,\r\n])( *(?:\{[^{}\r\n]*,[^{}\r\n]*\}|\[[^][\r\n]*,[^][\r\n]*\]) *)(?![^,\r\n])"
)
_START = 20_000  # characters, in which such damage shows
_ENDS_IN_NUMBER = re.compile(r"(?<!\S)\W?[0-9][0-9.,]*([eE][-+]?[0-9]+)?%?\s*$")


def clean(name: str) -> str:
    """A name without stray spaces or invisible marks, and with its accents in one form."""
    if not name.isascii():
        name = unicodedata.normalize("NFC", name.translate(_INVISIBLE).replace("\xa0", " "))
    return name.strip()


def unguarded(cell: str) -> str:
    """Without the apostrophes that keep a spreadsheet from converting a saved name."""
    return cell[1:].removesuffix("'") if cell.startswith("'") else cell


def _guess_delimiter(text: str, spaces: bool) -> str:
    """The one that, outside quotes, splits most lines into the same number of cells."""
    start = "\n".join(text[: 2**22].split("\n", 20 * _SAMPLE_LINES)[: 20 * _SAMPLE_LINES])
    lines = (_QUOTED.sub("q", start) if '"' in start else start).splitlines()
    sample = [line for line in lines if line.strip()][:_SAMPLE_LINES]

    def agreement(delimiter: str) -> int:
        counts = (
            len(line[:20_000].split()) - 1 if delimiter == " " else line.count(delimiter)
            for line in sample
        )
        return max(Counter(min(count, 200) for count in counts if count).values(), default=0)

    if sample and all(map(_NAME_AND_LIST.fullmatch, sample)):
        return ","
    # One that only ends the lines is a leftover, if another parts them.
    inner = [x for x in _DELIMITERS if any(x in line.rstrip(x + " ") for line in sample)]
    best = max(_DELIMITERS, key=lambda x: (agreement(x), x in inner))
    if spaces and 2 * agreement(best) < len(sample) and _ENDS_IN_NUMBER.search(sample[-1][-100:]):
        return " " if 2 * agreement(" ") > len(sample) else best
    return best


def _as_first_saved(text: str) -> str:
    """A spreadsheet that expects semicolons takes each line of commas for one cell. When it saves
    them, it may add semicolons at the ends, and quotes around each line that had some."""
    if _LEFTOVER.match(text) and not re.search(r";[^;\r\n]", text):
        text = re.sub(r"(?m);+(?=\r?$)", "", text)
    if _WRAPPED.search(text, 0, _START):
        text = _WRAPPED.sub(lambda line: line[1].replace('""', '"'), text)
    return text


def _with_lists_quoted(text: str) -> str:
    """A list in braces or brackets is one cell, even where its writer left out the quotes."""
    if not re.search(r"(?m)(^|,) *[\[{]", text[:_START]):
        return text

    def quoted(match: re.Match[str]) -> str:
        return '"' + match[1].strip().replace('"', '""') + '"' if match[1] else match[0]

    return re.sub(f"{_QUOTED.pattern}|{_BARE_LIST}", quoted, text)


def split_cells(
    text: str, delimiter: str | None = None, skip_rows: int | None = None, spaces: bool = True
) -> tuple[_core.Cells, str]:
    """The cells, and the delimiter that was used. ``spaces`` lets that be a run of spaces."""
    if declared := re.match(r'"?sep=([\t -~])"?(?=[\r\n])', text):  # Excel's own convention
        delimiter, text = delimiter or declared[1], text[declared.end() :]
    if skip_rows:  # the lines are blanked, so that the others keep their numbers
        *skipped, rest = re.split(r"\r\n?|\n", text + "\n", maxsplit=skip_rows)
        text = "\n" * len(skipped) + rest
    delimiter = delimiter or _guess_delimiter(text, spaces)
    if delimiter == ",":
        text = _with_lists_quoted(_as_first_saved(text))
    return _core.Cells(text, delimiter), delimiter
