"""Finds a file's format, and hands it to that format's reader."""

import os
import re
from pathlib import Path
from typing import Any

from fairpar.errors import InputError
from fairpar.files.contents import Axis, Contents
from fairpar.files.formats import preflib
from fairpar.files.formats.arrays import NPY_MAGIC, read_npy, read_npz
from fairpar.files.formats.cmt import bids_as_table
from fairpar.files.formats.json_input import read_json
from fairpar.files.held import has_known_header, is_file
from fairpar.files.options import CONFLICT, TABLE_OPTIONS, WORKBOOKS, Options
from fairpar.files.source import (
    FilePath,
    decode_with_guess,
    open_archive,
    read_bytes,
    start_of,
    suffix_of,
)
from fairpar.files.table import read_table
from fairpar.files.tabular.other_workbooks import xml_text
from fairpar.files.tabular.workbook import Workbook, workbook_format
from fairpar.messages.message import say
from fairpar.model.containers import to_matrix
from fairpar.model.instance import Instance, problem_of
from fairpar.model.limits import Copies, Rules
from fairpar.model.matrix import Matrix


def _is_plain_npy(source: FilePath) -> bool:
    if not Path(source).is_file():
        return False
    with open(source, "rb") as stream:
        return stream.read(len(NPY_MAGIC)) == NPY_MAGIC


def _require_binary(kind: str, formats: tuple[str, ...], options: Options) -> None:
    if options.format not in (None, *formats):
        raise InputError(say("other-format", found=kind, stated=options.format))
    options.refuse(kind, "delimiter", *([] if options.side_files() else ["encoding"]))


def _from_array(matrix: Matrix, options: Options) -> Contents:
    _require_binary("a NumPy array", ("npy", "npz"), options)
    options.refuse("a NumPy array", *TABLE_OPTIONS, "sheet", "duplicates")
    if options.unlisted == CONFLICT:
        options.refuse("a NumPy array", "unlisted")
    options.record.facts.append(
        ("format", "a NumPy array" if matrix.stored is None else "a sparse matrix")
    )
    contents = Contents.of(matrix)
    contents.ranked = bool(options.ranks)
    return contents


def _text_format(content: bytes, kind: str, options: Options) -> str:
    """By the suffix, or else by how the text starts."""
    if kind in (*preflib.FORMATS, "json") or options.format or kind in ("csv", "tsv"):
        return kind
    start = start_of(content)
    if re.match(r"# *(FILE NAME|TITLE|DATA TYPE|NUMBER \w+):", start):
        return "preflib"
    return "json" if start[:1] in ("{", "[") else kind


def _from_text(content: bytes, kind: str, options: Options) -> Contents:
    found = _text_format(content, kind, options)
    if found not in (*preflib.FORMATS, "preflib", "json"):
        options.refuse("a text file", "sheet")
        if re.match("(?s)<.*<submission ", start_of(content)):
            content = (bids_as_table(xml_text(content)) or "").encode() or content
        return read_table(content, options)
    text, _ = decode_with_guess(content, options.encoding, is_main=True)
    options.refuse(
        "JSON" if found == "json" else "a PrefLib file", *TABLE_OPTIONS, "delimiter", "sheet"
    )
    if found != "json":
        return preflib.read_preflib(text, kind, options)
    return read_json(text, options)


def _from_instance(inst: Instance, options: Options) -> Contents:
    problem = problem_of(inst)
    agents, items, metadata = problem.agents, problem.items, problem.particulars
    matrix = Matrix(inst.to_numpy(), problem.values.shape, None, agents.labels, items.labels)
    matrix.labels, options.record.currency = problem.labels, metadata.currency
    sides = Axis.of(agents, metadata.agents), Axis.of(items, metadata.items)
    limits, rules = (
        [x for x in problem.limits.values() if not isinstance(x, Rules)],
        problem.limit(Rules),
    )
    if rules and (implied := rules.implied_copies()) is not None and (implied == inst.copies).all():
        limits = [x for x in limits if not isinstance(x, Copies)]  # they follow the rules
    return Contents(matrix, *sides, limits, answers=metadata.answers, rules=inst.rules)


def _from_python(values: Any, options: Options) -> Contents:
    """Whatever `Instance` takes. Its structure leaves nothing to guess."""
    options.refuse("Python data", *TABLE_OPTIONS, "format", "sheet", "delimiter", "duplicates")
    if options.unlisted == CONFLICT:
        options.refuse("Python data", "unlisted")
    if isinstance(values, Instance):
        contents = _from_instance(values, options)
    else:
        contents = Contents.of(to_matrix(values, None, None))
    contents.ranked = bool(options.ranks)
    return contents


def read_contents(source: Any, options: Options) -> Contents:
    """From what `held_sheet` returns. Binary formats are known by their first bytes, and text by
    the suffix or else its start."""
    if not is_file(source):
        return _from_python(source, options)
    if isinstance(source, str | os.PathLike) and source != "-" and _is_plain_npy(source):
        return _from_array(read_npy(source), options)
    is_unsaid = (options.header, options.header_rows, options.skip_rows, options.sideways) == (
        None,
    ) * 4
    if has_known_header(source) and is_unsaid:
        options.header = True
    content = read_bytes(source)
    kind = options.format or suffix_of(source)
    if content.startswith(NPY_MAGIC) or kind == "npy":
        return _from_array(read_npy(content), options)
    found = workbook_format(content)
    if found is None and kind not in ("npz", "xlsx", "ods"):  # many an .xls file is plain text
        return _from_text(content, kind, options)
    archive = None if found == "xls" else open_archive(content)
    if archive and all(name.endswith(".npy") for name in archive.namelist()):
        return _from_array(read_npz(archive), options)
    _require_binary("a workbook", WORKBOOKS, options)
    return read_table(content, options, Workbook(content), options.sheets_of_items(source))
