"""Rosters: all the agents or all the items, so that those with no values are not lost."""

import contextlib
import os
import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from fairpar.errors import InputError
from fairpar.files.contents import Axis, Move
from fairpar.files.held import is_file
from fairpar.files.options import Options, is_own_line, split_path
from fairpar.files.side.counts import name_column
from fairpar.files.side.hotcrp import HotcrpRow
from fairpar.files.side.table import (
    Finder,
    SideTable,
    open_side_file,
    open_side_table,
    paths_in,
    to_side_table,
)
from fairpar.files.source import Source, naming
from fairpar.files.tabular.delimited import clean
from fairpar.files.tabular.lists import name_key
from fairpar.files.tabular.numerals import says_yes
from fairpar.files.tabular.sheet import Sheet
from fairpar.messages.message import say
from fairpar.messages.notes import note, unheard
from fairpar.messages.wording import noun
from fairpar.model.headings import ID_ROLES, Role, has_word, is_word
from fairpar.model.names import Name, Names, folded, names_a_person, plain
from fairpar.model.particulars import Detail, Details
from fairpar.model.rules.attributes import side_called

_JUDGED_BY = 2_000  # rows


class _Roster(NamedTuple):
    """``deleted`` has those that it marks so, as EasyChair does; they are not among the names."""

    names: list[Name]
    deleted: list[Name]
    details: Details
    attributes: Sequence[tuple[str, dict[str, str]]] = ()  # each heading, with its cells by name


class RosterMove(NamedTuple):
    """The attributes have a cell for each of the new names."""

    move: Move
    details: Details
    attributes: list[tuple[str, list[Any]]]


def _head_by_shape(table: SideTable) -> None:
    """EasyChair's list of reviewers has no header, but an ID, a name and an email on each row."""
    if any(table.headings) or len(table.columns) < 3:
        return
    if all(row[0].isdigit() and row[1] and names_a_person(row[2]) for row in table.rows):
        table.headings[:3] = "reviewer id", "name", "email"


def _id_column(table: SideTable, column: int, axis: Axis) -> int | None:
    """EasyChair has two. Only one that agrees with the main file's IDs is taken."""
    finder, known = Finder(axis), axis.details.get("id", {})
    places = ((row, finder.find(row[column])) for row in table.rows)
    ids = [
        (row, known[axis.names[k]]) for row, k in places if k is not None and axis.names[k] in known
    ]
    columns = [k for k in table.columns if table.role(k) in ID_ROLES]
    agreeing = [k for k in columns if all(row[k] == x for row, x in ids)]
    if columns and not agreeing:
        row, own = next((row, x) for row, x in ids if row[columns[0]] != x)
        table.tell(say("roster-ids-differ", name=row[column], listed=row[columns[0]], own=own))
    return agreeing[0] if len(agreeing) == 1 else None


def _details(table: SideTable, column: int, axis: Axis) -> Details:
    """By the names in that column."""
    own = [k for k in table.columns if not has_word(table.headings[k], "someone_else")]
    titles = (
        k
        for k in own
        if table.role(k) in (Role.AGENT, Role.NAME) or is_word(table.headings[k], "title")
    )
    columns: dict[Detail, int | None] = {
        "email": next((k for k in own if table.role(k) is Role.EMAIL), None),
        "id": _id_column(table, column, axis),
        "title": next(titles, None),
    }
    return {
        detail: {row[column]: row[k] for row in table.rows if row[k]}
        for detail, k in columns.items()
        if k is not None
    }


def _attributes(table: SideTable, column: int, axis: Axis) -> list[tuple[str, dict[str, str]]]:
    """A column such as "Project", beside IDs, only names them again."""

    def names_them(k: int) -> bool:
        is_noun = side_called(folded(table.headings[k])) == (axis.headed_as or axis.names.kind)
        is_noun &= not is_word(table.headings[k], "venue")
        return k == column or (is_noun and len({row[k] for row in table.rows}) == len(table.rows))

    others = (k for k in table.columns if table.headings[k] and not names_them(k))
    return [(table.headings[k], {row[column]: row[k] for row in table.rows}) for k in others]


def _drop_repeated_people(table: SideTable) -> None:
    """Two may share a name, but rows that agree in everything, an email too, are of one person."""
    emails = [k for k in table.columns if table.role(k) is Role.EMAIL]
    first: dict[tuple[str, ...], int] = {}
    kept = [
        first.setdefault(tuple(row), k) == k or not any(row[x] for x in emails)
        for k, row in enumerate(table.rows)
    ]
    if repeats := kept.count(False):
        table.tell(say("roster-repeats", count=repeats))
        table.keep_rows(kept)


def _from_file(path: Source, axis: Axis, encoding: str | None) -> _Roster:
    finder = Finder(axis)
    found, stated = open_side_file(path, encoding, spaces=False)
    if not isinstance(found, Sheet):
        if not all(isinstance(name, str | int) for name in found):
            raise InputError(say("roster-json-form"))
        return _Roster([clean(name) if isinstance(name, str) else name for name in found], [], {})
    if found.n_rows == 1 and len(found.columns) > 1 and not stated:  # all on one line
        return _Roster(list(found.row(0)), [], {})
    table = to_side_table(path, found, [finder], stated)

    _head_by_shape(table)
    _drop_repeated_people(table)
    found_in = [[finder.find(cell) for cell in row] for row in table.rows[:_JUDGED_BY]]

    def merit(k: int) -> tuple[bool, bool, int, int, bool]:
        """Numbers of another kind match by chance, but not the names that stand beside them."""
        indices = [finder.names.find(cell) for cell in table.cells(k)]
        by_alias = {finder.find(cell) for cell in table.cells(k)} - {None}
        agreeing = sum(row[k] is not None and row.count(row[k]) > 1 for row in found_in)
        counts, is_headed = (
            table.role(k) in (Role.COPIES, Role.CAPACITY),
            table.role(k) in finder.roles,
        )
        is_borne_out = 2 * agreeing > sum(row[k] is not None for row in found_in)
        return not counts, is_borne_out, len(by_alias), len(set(indices) - {None}), is_headed

    column = max(table.columns, key=merit) if table.stated is None else table.stated
    for place, row in zip(table.places, table.rows, strict=True):
        if not row[column]:
            raise InputError(say("no-name", place=place))
    marks = [k for k in table.columns if is_word(table.headings[k], "deleted")]
    deleted: list[Name] = [
        row[column] for row in table.rows if any(says_yes(row[k]) for k in marks)
    ]
    if deleted:
        table.tell(say("roster-deleted", names=deleted))
    names = [row[column] for row in table.rows if row[column] not in deleted]
    return _Roster(names, deleted, _details(table, column, axis), _attributes(table, column, axis))


def names_with_separators(options: Options) -> frozenset[str]:
    """From the roster of items, or the file of copies: those that a list must not split."""
    given: Any = options.items if options.items is not None else options.parts("copies")[-1]
    names: Iterable[Any] = given if isinstance(given, Collection) and options.items else ()
    if is_file(given):
        names = _cells_of(given, options.encoding)
    return frozenset(name_key(x) for x in names if isinstance(x, str) and re.search("[,;|>/]", x))


def _cells_of(path: Source, encoding: str | None) -> Iterable[Any]:
    """A first look. What there is to note or refuse comes when the file is read in earnest."""
    if isinstance(path, str | os.PathLike) and not os.path.isfile(split_path(path)[0]):
        return ()  # a pipe can be read only once
    with contextlib.suppress(ValueError), unheard():
        found, _ = open_side_file(path, encoding, spaces=False)
        if not isinstance(found, Sheet):
            return list(found)
        return [cell for row in range(found.n_rows) for cell in found.row(row)]
    return ()


def roster_in_counts(parts: list[Any], axis: Axis, encoding: str | None) -> list[Name] | None:
    """A file of seats may list projects that nobody chose. If it also lacks some that were chosen,
    the new names may be slips for those, and it is no roster."""
    if len(parts) != 1 or not paths_in(parts) or is_own_line(parts[0]) or not axis.names.labels:
        return None
    finder = Finder(axis)
    with naming(parts[0]):
        found = open_side_table(parts[0], [finder], encoding)
        if isinstance(found, SideTable):
            column = name_column(found, finder)
            found = dict.fromkeys(row[column] for row in found.rows if row[column])
    if not isinstance(found, dict):
        return None
    new = [name for name in found if finder.find(name) is None and not finder.is_left_out(name)]
    has_all = len(set(map(finder.find, found)) - {None}) == axis.names.count
    return [*axis.names.all, *new] if new and has_all else None


def with_silent_reviewers(
    roster: list[Name] | None, reviewers: Axis, papers: Axis, earlier: Iterable[HotcrpRow]
) -> list[Name] | None:
    """HotCRP's preferences have no row for a member who has stated none, and who has not left."""
    known, has_paper = Finder(reviewers), Finder(papers).knows
    if not any(map(names_a_person, [*reviewers.names.all, *reviewers.aliases])):
        return roster
    members = (x for x in earlier if not x.bars_a_review and x.kind != "external")
    emails = dict.fromkeys(folded(x.email) for x in members if has_paper(x.paper))
    listed = reviewers.names.all if roster is None else roster
    silent = [x for x in emails if known.find(x) is None and x not in listed]
    if staying := [email for email in silent if not known.is_left_out(email)]:
        note(say("silent-reviewers-stay", names=staying, first=staying[0]))
    return [*listed, *silent] if silent else roster


def roster_move(given: Any, axis: Axis, keyword: str, options: Options) -> RosterMove:
    """Puts one side in the roster's order, with the details and attributes that it gives.

    ``keyword`` is the option that gave the roster.
    """
    names, finder = axis.names, Finder(axis)
    from_file = is_file(given)
    if from_file:
        with naming(given):
            listed, deleted, details, columns = _from_file(given, axis, options.encoding)
    elif isinstance(given, Iterable):
        listed, deleted, details, columns = _Roster([plain(name) for name in given], [], {})
    else:
        raise TypeError(f"{keyword} must be a list of names or a path, not {given!r:.60}")

    def attributes() -> list[tuple[str, list[Any]]]:
        return [(x, [cells.get(str(name), "") for name in listed]) for x, cells in columns]

    kind = keyword.removesuffix("s")
    all_are_new = all(finder.find(name) is None for name in listed)
    if names.labels is None and listed and all_are_new and len(listed) == names.count:
        # The roster names what had no names.
        return RosterMove(Move(listed, np.arange(names.count)), details, attributes())
    if ignored := [name for name in listed if finder.is_left_out(name)]:
        options.ignored.has(*map(str, ignored))  # marks the picks as found
        listed = [name for name in listed if not finder.is_left_out(name)]
        note(say("roster-ignored", names=ignored))
    found = [finder.find(name) for name in listed]
    if names.labels is None and None in found:
        if not all(str(name).isdigit() for name in listed):
            raise InputError(
                say(
                    "roster-count",
                    count=names.count,
                    kind=noun(kind),
                    name=keyword,
                    listed=len(listed),
                )
            )
        listed = [int(name) for name in listed]
    elif names.labels and all(isinstance(name, str) for name in names.labels):
        listed = [str(name) for name in listed]

    roster = [name if k is None else names[k] for name, k in zip(listed, found, strict=True)]
    with naming(given if from_file else keyword):
        Names(kind, len(roster), roster)  # refuses a name that is listed twice
        places = np.full(names.count, -1)
        places[[k for k in found if k is not None]] = [
            p for p, k in enumerate(found) if k is not None
        ]
        gone = set(map(finder.find, deleted))
        if missing := [k for k in np.flatnonzero(places < 0).tolist() if k not in gone]:
            absent = [str(name) for name in names.take(missing)]
            raise InputError(
                say(
                    "roster-lacks",
                    count=len(absent),
                    kind=noun(kind),
                    names=absent,
                    picks=",".join(absent[:20]),
                )
            )
    added = [name for name, k in zip(roster, found, strict=True) if k is None]
    if added and not (keyword == "items" and options.expects_new_items):
        note(say("roster-adds", count=len(added), kind=noun(kind), names=added))
    axis.left_out |= {folded(str(name)) for name in deleted}
    own_name = dict(zip(map(str, listed), roster, strict=True))
    details = {
        detail: {own_name[name]: text for name, text in texts.items() if name in own_name}
        for detail, texts in details.items()
    }
    return RosterMove(Move(roster, places), details, attributes())
