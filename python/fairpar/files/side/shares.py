"""The agents' shares, from a file or from the text of a flag."""

import os
import re
from typing import Any

from fairpar.errors import InputError
from fairpar.files.held import is_file
from fairpar.files.options import is_own_line, split_path
from fairpar.files.side.counts import name_column
from fairpar.files.side.table import Finder, SideTable, open_side_table
from fairpar.files.source import Source, naming
from fairpar.messages.message import say
from fairpar.model.headings import ID_ROLES, Role
from fairpar.model.limits import Shares
from fairpar.model.limits.shares import to_share
from fairpar.model.names import Name, Names

_LISTED = re.compile(r"[^,:]*=.*|[-+0-9./% ]+([,:][-+0-9./% ]+)+")


def _share_in_cell(cell: str) -> str | None:
    """With a decimal point for a comma, unless that may separate thousands. None if it is empty."""
    return (cell if re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell) else cell.replace(",", ".")) or None


def _is_share(cell: str) -> bool:
    try:
        to_share(_share_in_cell(cell))
    except ValueError:
        return False
    return True


def _share_column(table: SideTable, names: int) -> int:
    if table.stated is not None:
        return table.stated
    others = [k for k in table.columns if k != names and table.cells(k)]
    headed = [k for k in others if table.role(k) is Role.SHARE]
    numeric = [
        k for k in others if table.role(k) not in ID_ROLES and any(map(_is_share, table.cells(k)))
    ]
    found = headed or numeric or others
    if len(found) != 1:
        raise InputError(say("shares-column-unclear", count=len(found)))
    return found[0]


def _by_name(pairs: list[tuple[str, Name, Any]], finder: Finder) -> dict[Name, Any]:
    """From the place, the name and the share of each entry."""
    shares = {}
    for place, name, share in pairs:
        with naming(place):
            agent = finder.names[finder.index(name)]
            if agent in shares:
                raise InputError(say("share-twice", name=name))
        shares[agent] = share
    return shares


def _from_file(path: Source, finder: Finder, encoding: str | None) -> Any:
    table = open_side_table(path, [finder], encoding)
    if isinstance(table, dict):
        return _by_name([(repr(name), name, share) for name, share in table.items()], finder)
    if not isinstance(table, SideTable):
        return table
    names = name_column(table, finder)
    column = _share_column(table, names)
    rows = zip(table.places, table.rows, strict=True)
    return _by_name([(at, row[names], _share_in_cell(row[column])) for at, row in rows], finder)


def _from_text(text: str, finder: Finder) -> Any:
    if "=" not in text:
        return re.split("[,:]", text)
    entries = [part.rpartition("=") for part in text.split(",")]
    return _by_name([("shares", name.strip(), share) for name, _, share in entries], finder)


def read_shares(given: Any, finder: Finder, encoding: str | None) -> Any:
    """In a form that `Instance` takes: from that, a path, ``2,1,1`` or ``Ann=50%,Bo=50%``."""
    is_text = isinstance(given, str) and _LISTED.fullmatch(given) and not is_own_line(given)
    if is_text and not os.path.exists(split_path(given)[0]):
        return _from_text(given, finder)
    if not is_file(given):
        return given
    with naming(given):
        stated = _from_file(given, finder, encoding)
        return Shares.parse(stated, finder.names, Names("item", 0)).data.tolist()
