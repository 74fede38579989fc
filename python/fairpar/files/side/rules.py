"""Rules from flags and files: a rule on each line, or on each row of a sheet."""

import csv
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from fairpar.errors import InputError, located
from fairpar.files.formats.json_input import parse_json
from fairpar.files.held import HeldFile
from fairpar.files.options import split_path
from fairpar.files.side.table import open_side_file
from fairpar.files.source import Source, decode, name_of, naming, read_bytes
from fairpar.files.tabular.workbook import workbook_format
from fairpar.messages.message import say
from fairpar.model.limits.rules import named_as_in
from fairpar.model.names import folded
from fairpar.model.rules.attributes import Attributes
from fairpar.model.rules.forms import STARTS, OnlyIf, Quota, Rule
from fairpar.model.rules.text import read_rule


class GivenRule(NamedTuple):
    rule: Rule | str
    place: str = ""  # its file and line

    def _located(self, error: InputError) -> Exception:
        return located(error, self.place) if self.place else error

    def roughly(self) -> Rule:
        """Read without the attributes, so that a bound may run on into what is summed."""
        try:
            return (
                read_rule(self.rule, lambda name: False)
                if isinstance(self.rule, str)
                else self.rule
            )
        except InputError as error:
            raise self._located(located(error, f"the rule {self.rule!r:.200}")) from None

    def among(self, attributes: Attributes) -> Rule:
        try:
            return named_as_in(self.rule, attributes)
        except InputError as error:
            raise self._located(error) from None


def _unquoted(line: str) -> str:
    """A spreadsheet saves a cell that has a comma in quotes, and pads a row with empty cells."""
    line = line.strip().rstrip(",;\t")
    return next(csv.reader([line]))[0] if re.fullmatch(r'"([^"]|"")*"', line) else line


def _lines(source: Source, encoding: str | None) -> Iterator[tuple[Any, str]]:
    """Each with its place."""
    path, sheet_name = split_path(source) if isinstance(source, str | os.PathLike) else (source, "")
    if sheet_name or workbook_format(content := read_bytes(path)):
        sheet, _ = open_side_file(source, encoding, spaces=False)
        for row in range(sheet.n_rows):
            yield ", ".join(filter(None, sheet.row(row))), sheet.place(row)
    elif (text := decode(content, encoding)).lstrip().startswith("["):
        yield from ((x, f"entry {k}") for k, x in enumerate(parse_json(text), 1))
    else:
        yield from ((_unquoted(x), f"line {k}") for k, x in enumerate(text.splitlines(), 1))


def _from_file(source: Source, encoding: str | None) -> list[GivenRule]:
    with naming(source):
        lines = [
            x for x in _lines(source, encoding) if x[0] != "" and not str(x[0]).startswith("#")
        ]
        if lines and folded(str(lines[0][0])) in ("rule", "rules"):
            del lines[0]
        if odd := [line for line, _ in lines if not isinstance(line, str)]:
            raise InputError(say("rules-form", given=odd[0]))
    return [GivenRule(line, f"{name_of(source)}: {place}") for line, place in lines]


def is_file_of_rules(given: Any) -> bool:
    """Text is a rule, unless there is such a file, or it looks like the name of one."""
    if not isinstance(given, str):
        return isinstance(given, os.PathLike | HeldFile)
    looks_so = re.search(r"^\S*$|\.[A-Za-z]\w+$", given) and not folded(given).startswith(STARTS)
    return bool(looks_so) or os.path.exists(split_path(given)[0])


def given_rules(rule: Any, rules: Any, encoding: str | None) -> list[GivenRule]:
    """From the options of those names. Each takes one, or several; ``rules`` takes files too."""
    found = []
    for given, takes_files in (rules, True), (rule, False):
        are_several = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
        for part in given if are_several else [] if given is None else [given]:
            if takes_files and is_file_of_rules(part):
                found += _from_file(part, encoding)
            elif isinstance(part, GivenRule):
                found.append(part)
            elif isinstance(part, str | Quota | OnlyIf):
                found.append(GivenRule(part))
            else:
                raise InputError(say("rules-form", given=part))
    return found
