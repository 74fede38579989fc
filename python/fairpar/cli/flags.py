"""Declared options as the flags of a command, and back as keywords."""

import argparse
from collections.abc import Callable, Iterable
from typing import Any

from fairpar.cli.slips import Parser
from fairpar.files.flags import Declared, declared_in
from fairpar.files.reading_flags import LimitFlags, ReadingFlags


def add_flag(add: Callable[..., object], declared: Declared) -> None:
    flag, settings = declared.flag, dict[str, Any]()
    if declared.plain_type is bool:
        settings["action"] = (
            "store_true" if declared.default is False else argparse.BooleanOptionalAction
        )
    else:
        settings |= {
            "action": "append",
            "metavar": flag.takes or None,
            "choices": declared.choices or None,
        }
        settings |= {"type": declared.plain_type, "required": declared.is_required}
        if len(words := flag.takes.split()) > 1:
            settings |= {"nargs": len(words), "metavar": tuple(words)}
    names = ("-o", declared.spelled) if declared.name == "output" else (declared.spelled,)
    settings["help"] = flag.help.replace("%", "%%")  # argparse takes it as a format
    add(*names, dest=flag.stands_for or declared.name, default=None, **settings)


def keywords_of(args: argparse.Namespace, options: Iterable[Declared]) -> dict[str, Any]:
    """Of those that were given. A job's name for a general option has been parsed as that."""
    given = ((x, getattr(args, x.name)) for x in options if not x.flag.stands_for)
    return {
        declared.name: declared.from_texts(texts) if isinstance(texts, list) else texts
        for declared, texts in given
        if texts is not None
    }


def add_file(parser: Parser) -> None:
    formats = "CSV, TSV, xlsx, xls, ods, JSON, PrefLib, .npy or .npz; - for standard input"
    parser.add_argument("file", metavar="FILE", help=formats)


def add_reading(parser: Parser) -> None:
    add_file(parser)
    limits = parser.group(
        "limits",
        "A FILE here may be FILE:SHEET, FILE:COLUMN or FILE:SHEET:COLUMN; or :NAME, for a row or\n"
        "a column of the main file.",
    )
    reading = parser.group(
        "reading FILE (worked out from it unless given)",
        "COLS are headings or letters, with ranges: Surname,B or D:H.",
    )
    for add, group in (limits, LimitFlags), (reading, ReadingFlags):
        for declared in declared_in(group):
            add_flag(add, declared)
