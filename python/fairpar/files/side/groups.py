"""Groups from files: a row for each item with its group, and columns for the groups' limits."""

import re
from dataclasses import replace
from typing import Any

from fairpar.errors import InputError
from fairpar.files.side.counts import whole_number
from fairpar.files.side.table import Finder, SideTable, open_side_table, paths_in
from fairpar.files.source import Source, naming
from fairpar.messages.message import say
from fairpar.messages.phrases import listing
from fairpar.model.headings import COUNT_ROLES, Role, plain_words
from fairpar.model.limits.groups import Group, to_group
from fairpar.model.names import Name, folded

_EACH = r"( (per|for each|each)( \w+)?)"
_LIMIT_HEADINGS = {
    "at_most": re.compile(rf"at most{_EACH}?|(max(imum)?|limit){_EACH}|per \w+"),
    "at_least": re.compile(rf"at least{_EACH}?|min(imum)?{_EACH}"),
    "total": re.compile(r"(group |max(imum)? )?total( \w+)?|(at most )?in (all|total)"),
}
# "At most for each group" bounds all the agents together.
_OF_THE_GROUP = re.compile(r"\b(per|each) (group|supervisor|institution|department)")


def _limit_columns(table: SideTable) -> dict[str, int]:
    columns: dict[str, int] = {}
    for k in table.columns:
        words = plain_words(table.headings[k])
        limit = next(
            (x for x, pattern in _LIMIT_HEADINGS.items() if pattern.fullmatch(words)), None
        )
        if limit and _OF_THE_GROUP.search(words):
            limit = "total" if limit == "at_most" else None
        if limit and columns.setdefault(limit, k) != k:
            raise InputError(say("group-limit-twice", limit=limit))
    if not columns:
        raise InputError(say("groups-without-limit"))
    return columns


def _name_columns(table: SideTable, items: Finder, others: list[int]) -> tuple[int, int]:
    """The column of the items, and that of their groups."""
    headed = [k for k in others if re.fullmatch("groups?( name)?", plain_words(table.headings[k]))]
    headed = headed if table.stated is None else [table.stated]
    candidates = [k for k in others if k not in headed[:1]]
    if len(others) < 2:
        raise InputError(say("groups-columns"))
    of_items = max(
        candidates, key=lambda k: (table.role(k) not in COUNT_ROLES, table.hits(k, items))
    )
    rest = [
        k for k in candidates if k != of_items and table.role(k) not in (*COUNT_ROLES, Role.NOTE)
    ]
    if len(found := headed or rest) != 1:
        titles = listing([repr(table.headings[k]) for k in found], joint="or") or "no column"
        raise InputError(say("groups-column-unclear", titles=titles))
    return of_items, found[0]


def _from_table(table: SideTable, items: Finder) -> list[Group]:
    limit_columns = _limit_columns(table)
    others = [k for k in table.columns if k not in limit_columns.values() and table.cells(k)]
    of_items, of_groups = _name_columns(table, items, others)
    table.note_unused([k for k in others if k not in (of_items, of_groups)])
    names: dict[str, str] = {}
    members: dict[str, list[Name]] = {}
    limits: dict[str, dict[str, int]] = {}
    for place, row in zip(table.places, table.rows, strict=True):
        with naming(place):
            listed = items.names.take(items.indices(row[of_items]))
            stated = {x: whole_number(row[k]) for x, k in limit_columns.items() if row[k]}
            if stated and not row[of_groups]:
                raise InputError(say("limit-without-group"))
            if not row[of_groups]:
                continue
            name = names.setdefault(folded(row[of_groups]), row[of_groups])
            members.setdefault(name, []).extend(listed)
            for limit, count in stated.items():
                if (before := limits.setdefault(name, {}).setdefault(limit, count)) != count:
                    raise InputError(
                        say(
                            "group-limits-differ",
                            name=name,
                            limit=str(limit),
                            count=count,
                            before=before,
                        )
                    )
    if empty := [name for name in members if not members[name]]:
        raise InputError(say("group-empty", name=empty[0]))
    if unlimited := [name for name in members if name not in limits]:
        table.tell(say("groups-unlimited", names=unlimited))
    if loose := sum(not row[of_groups] for row in table.rows):
        table.tell(say("items-in-no-group", count=loose))
    return [Group(name, members[name], **limits.get(name, {})) for name in members]


def _from_file(path: Source, items: Finder, encoding: str | None) -> list[Group]:
    found = open_side_table(path, [items], encoding)
    if isinstance(found, SideTable):
        return _from_table(found, items)
    if not isinstance(found, list):
        raise InputError(say("groups-json-form"))
    return [
        replace(group, items=[items.names[items.index(item)] for item in group.items])
        for group in map(to_group, found)
    ]


def read_groups(given: Any, items: Finder, encoding: str | None) -> list[Any]:
    """From a list of groups, a file, or a list of files."""
    if not (paths := paths_in(given)):
        return list(given)
    groups = []
    for path in paths:
        with naming(path):
            groups += _from_file(path, items, encoding)
    return groups
