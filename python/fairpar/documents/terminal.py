"""A document as text for the terminal, laid out by rich."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, TextIO

from rich import box, table
from rich.console import Console, JustifyMethod
from rich.text import Text

from fairpar.documents.document import Block, Concern, Document, Part, Table, Verdict
from fairpar.messages.message import say
from fairpar.messages.phrases import printable
from fairpar.messages.wording import speaking

MOST_ROWS = 20  # that fit on a screen, with the lines around them
MOST_ITEMS = 6
_WIDTH = 160  # of text that goes to no terminal
_STYLES = {"yes": "green", "no": "yellow", "unknown": "dim"}
_CLOSING = Part.OTHER_VERDICTS, Part.BASIS, Part.TIES, Part.REMARKS, Part.SMALL_PRINT


def grid(
    headings: Sequence[str], rows: Iterable[Sequence[Any]], are_words: Iterable[bool]
) -> table.Table:
    """Columns of words go to the left, and the rest to the right."""
    drawn = table.Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading, is_words in zip(headings, are_words, strict=True):
        side: JustifyMethod = "left" if is_words else "right"
        drawn.add_column(Text(printable(heading)), justify=side, overflow="fold")
    for row in rows:
        drawn.add_row(*(cell if isinstance(cell, Text) else Text(printable(cell)) for cell in row))
    return drawn


def laid_out(pieces: Iterable[str | table.Table], stream: TextIO | None) -> str:
    """In the width and the colours of this stream, or in plain text. No line ends in a space."""
    console = Console(
        file=stream or io.StringIO(),
        color_system="auto" if stream and not Console().legacy_windows else None,
        legacy_windows=False,  # it would change the widths and the lines, even in a file
        width=None if stream and stream.isatty() else _WIDTH,
        highlight=False,
        markup=False,
        emoji=False,
    )
    with console.capture() as captured:
        for piece in pieces:
            if isinstance(piece, str):
                console.print(printable(piece), soft_wrap=True)
            else:
                console.print(piece)
    return "".join(f"{line.rstrip()}\n" for line in captured.get().splitlines())


def _division(whole: Table, everything: bool) -> Iterable[str | table.Table]:
    shown = replace(whole, columns={key: x for key, x in whole.columns.items() if key != "view"})
    count = shown.n_rows if everything or shown.n_rows <= MOST_ROWS else MOST_ROWS // 2
    rows = shown.rows(None if everything else 2 * MOST_ITEMS, count)
    yield grid(
        shown.headings,
        rows,
        (key.startswith(("agent", "items", "class", "day")) for key in shown.columns),
    )
    if count < shown.n_rows:
        yield say("more-agents", count=shown.n_rows - count)


def _pieces(blocks: Iterable[Block], everything: bool) -> Iterable[str | table.Table]:
    for block in blocks:
        if isinstance(block, str):
            yield block
        elif isinstance(block, Concern):
            most = MOST_ROWS // 2 if block.is_expected else 2 * MOST_ROWS
            yield block.in_a_line(None if everything else most)
        elif isinstance(block, Table):
            count = block.n_rows if everything or block.n_rows <= 2 * MOST_ROWS else MOST_ROWS
            rows = block.rows(None if everything else 2 * MOST_ITEMS, count)
            yield from (
                "",
                f"{block.title}:",
                grid(block.headings, rows, [True] * len(block.columns)),
            )
            if count < block.n_rows:
                yield say("more-rows", count=block.n_rows - count)


def _verdicts(verdicts: list[Verdict]) -> table.Table:
    rows = (
        [x.statement, Text(say("answer", answer=x.answer), _STYLES[x.answer]), x.reason]
        for x in verdicts
    )
    return grid([say("column-checked"), say("column-holds"), ""], rows, [True] * 3)


def to_text(document: Document, everything: bool = False, stream: TextIO | None = None) -> str:
    """The summary, the division, and the verdicts. Long lists are cut, unless ``everything``."""
    with speaking(document.wording):
        debts = document.blocks(Part.DEBTS)
        if not everything and len(debts) > MOST_ROWS:
            debts[MOST_ROWS // 2 :] = [say("more-payments", count=len(debts) - MOST_ROWS // 2)]
        overview = [*debts, *document.blocks(Part.OVERVIEW, Part.CONCERNS)]
        opening = document.blocks(Part.CAVEATS, Part.HEADLINE, Part.SIDES)
        pieces = [*filter(None, [document.given_title]), *_pieces(opening, everything), ""]
        for division in document.all(Table, Part.DIVISION):
            pieces += _division(division, everything)
        pieces += _pieces(["", *overview] if overview else [], everything)
        pieces += _pieces(document.blocks(Part.CHANGES, Part.LISTS), everything)
        pieces += ["", _verdicts(document.all(Verdict, Part.VERDICTS)), ""]
        return laid_out([*pieces, *_pieces(document.blocks(*_CLOSING), everything)], stream)
