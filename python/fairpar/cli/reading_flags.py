"""The flags for reading a file and its limits, which every command that reads one has."""

import argparse
import os
import re
from pathlib import Path
from typing import Any

from fairpar.cli.slips import Parser
from fairpar.files.options import CHOICES, split_picks


def _number_or_path(text: str) -> int | str:
    return int(text) if text.lstrip("-").isdigit() else text


COUNTS: dict[str, Any] = {"type": _number_or_path, "action": "append", "metavar": "N|FILE"}


def name_list(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def _roster(text: str) -> str | list[str]:
    return name_list(text) if "," in text and not os.path.exists(text) else text


def _weighted_file(text: str) -> tuple[str, str]:
    path, equals, weight = text.rpartition("=")
    return (path, weight) if equals and not os.path.exists(text) else (text, "1")


def add_reading(parser: Parser) -> None:
    def choice(name: str) -> dict[str, Any]:
        return {"choices": [value for value in CHOICES[name] if value is not None]}

    parser.add_argument(
        "file",
        metavar="FILE",
        help="CSV, TSV, xlsx, xls, ods, JSON, PrefLib, .npy or .npz; - for standard input",
    )
    add = parser.group(
        "limits",
        "A FILE here may be FILE:SHEET, FILE:COLUMN or FILE:SHEET:COLUMN; or :NAME, for a row or\n"
        "a column of the main file.",
    )
    add("--copies", **COUNTS, help="copies of each item; give both for a default and exceptions")
    add("--capacity", **COUNTS, help="the most items for each agent, likewise")
    add("--conflicts", action="append", metavar="FILE", help="pairs that must not be assigned")
    add("--min-load", **COUNTS, help="the fewest items for each agent")
    add("--min-copies", **COUNTS, help="the fewest holders for each item")
    add("--forced", action="append", metavar="FILE", help="pairs that must be assigned")
    add("--clashes", action="append", metavar="FILE", help="items that nobody may hold together")
    add(
        "--groups",
        action="append",
        metavar="FILE",
        help="each item's group, and the groups' limits",
    )
    add("--min-if-open", **COUNTS, help="an item has at least so many holders, or none")
    add("--together", action="append", metavar="FILE", help="agents who get the same items")
    add("--shares", metavar="FILE|2,1,1|A=50%,...", help="the agents' entitlements, if unequal")
    add("--unlisted", **choice("unlisted"), help="what a pair means that FILE leaves out")

    add = parser.group(
        "reading FILE (worked out from it unless given)",
        "COLS are headings or letters, with ranges: Surname,B or D:H.",
    )
    add("--names", metavar="COLS", help="who each row is; several columns are joined")
    add("--choices", metavar="COLS", help="the first choice, the second and so on; or one list")
    add(
        "--values",
        metavar="COLS",
        help="a column for each item; or one that lists ticked items",
    )
    add(
        "--columns",
        metavar="AGENT,ITEM,VALUE",
        help="the columns of a long table; A+B joins two, and without VALUE each pair is worth 1",
    )
    either = argparse.BooleanOptionalAction
    add("--scores", help="the values of categories or ranks (2,1,0), or words (yes=2,maybe=1)")
    add(
        "--plus",
        type=_weighted_file,
        action="append",
        metavar="FILE=WEIGHT",
        help="add another file's values, by name; its conflicts count too",
    )
    add("--ranks", action=either, help="whether the numbers are ranks, of which 1 is the best")
    add("--transpose", action=either, help="whether the columns are the agents; or swap the sides")
    add(
        "--agents",
        type=_roster,
        metavar="FILE|A,B,...",
        help="all agents, also those with no values",
    )
    add("--items", type=_roster, metavar="FILE|A,B,...", help="all items, likewise")
    picks: dict[str, Any] = {"type": split_picks, "action": "extend", "metavar": "NAMES"}
    add("--ignore", **picks, help="rows and columns to leave out: by name, 'line 7' or 'column 3'")
    add("--keep", **picks, help="rows and columns to read as values, whatever they look like")
    add(
        "--negatives",
        **choice("negatives"),
        help="keep negative values, as chores; or count them as 0",
    )
    add("--format", **choice("format"), metavar="SUFFIX", help="the format, if the name hides it")
    add("--layout", **choice("layout"), help="a matrix; a pair and its value a row; or choices")
    add("--header", action=either, help="whether the first row holds names")
    add("--header-rows", type=int, metavar="N", help="the rows of the header, which are joined")
    add("--row-names", action=either, help="whether the first column holds names")
    add("--skip-rows", type=int, metavar="N", help="the number of lines above the table")
    add("--sideways", action="store_const", const=True, help="turn the columns into rows first")
    add("--totals", **choice("totals"), help='what to do with rows and columns named like "Total"')
    add("--duplicates", **choice("duplicates"), help="what to do with repeated names or pairs")
    add("--decimal", **choice("decimal"), metavar="MARK", help="the decimal mark: . or ,")
    add("--delimiter", metavar="CHAR", help="the character between cells, or tab")
    add("--encoding", help="the text encoding, such as cp1250")
    add("--sheet", help="the sheet of a workbook")


def cap_or_path(text: str) -> str | Path:
    return text if re.fullmatch(r"[-+]?[\d.]+(e-?\d+|/\d+|%)?", text) else Path(text)
