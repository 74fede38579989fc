"""Teams from files: rows that list partners, or each agent's team by a label."""

import re
from typing import Any

from fairpar.files.side.counts import name_column
from fairpar.files.side.table import Finder, SideTable, open_side_table, paths_in
from fairpar.files.source import Source, naming
from fairpar.messages.message import say
from fairpar.model.headings import Role
from fairpar.model.limits.together import agent_lists
from fairpar.model.names import Name, folded

_LABEL_HEADING = re.compile(r":?(team|group|pair)( (name|id|number|no\.?))?")
_NOBODY = ("", "-", "none", "no", "nobody", "no one", "n/a", "alone")
_ASIDES = (Role.NOTE, Role.DETAIL, Role.TIME)


def _label_column(table: SideTable, agents: Finder) -> int | None:
    """One that is headed as a team; or else the only other, if it names no agent."""
    if table.stated is not None:
        heading = table.headings[table.stated] or table.source
        has_labels = _LABEL_HEADING.fullmatch(folded(heading)) or not table.hits(
            table.stated, agents
        )
        return (
            table.stated if has_labels and not _lists_names(table, table.stated, agents) else None
        )
    filled = [k for k in table.columns if table.cells(k) and table.role(k) not in _ASIDES]
    headed = [k for k in table.columns if _LABEL_HEADING.fullmatch(folded(table.headings[k]))]
    nameless = [k for k in filled if not table.hits(k, agents)] if len(filled) == 2 else []
    found = [k for k in headed or nameless if not _lists_names(table, k, agents)]
    return found[0] if len(found) == 1 and len(table.columns) > 1 else None


def _lists_names(table: SideTable, column: int, agents: Finder) -> bool:
    """Or slips for them. A number is a label, even if an agent has it too."""
    cells = [cell for cell in table.cells(column) if not cell.isdigit()]
    return any(agents.knows(cell) or agents.resembles(cell) for cell in cells[:100])


def _by_label(table: SideTable, column: int, agents: Finder) -> list[list[int]]:
    table.stated = column
    names = name_column(table, agents)
    teams: dict[str, list[int]] = {}
    for place, row in zip(table.places, table.rows, strict=True):
        if folded(row[column]) not in _NOBODY:
            with naming(place):
                teams.setdefault(folded(row[column]), []).extend(agents.indices(row[names]))
    return list(teams.values())


def _by_row(table: SideTable, agents: Finder, joins: bool) -> list[list[int]]:
    columns = [k for k in table.columns if table.role(k) not in _ASIDES]
    if table.stated is not None:
        columns = [name_column(table, agents), table.stated]
    teams = []
    for place, row in zip(table.places, table.rows, strict=True):
        cells = [row[k] for k in columns if agents.knows(row[k]) or folded(row[k]) not in _NOBODY]
        with naming(place):
            teams.append(sorted({i for cell in cells for i in agents.indices(cell)}))
    teams_of: dict[int, set[tuple[int, ...]]] = {}
    for team in filter(lambda team: len(team) > 1, teams):
        for i in team:
            teams_of.setdefault(i, set()).add(tuple(team))
    if joins and (links := [agents.names.spoken(i) for i, own in teams_of.items() if len(own) > 1]):
        table.tell(say("teams-joined", names=links))
    return teams


def _from_file(path: Source, agents: Finder, encoding: str | None, keyword: str) -> list[list[int]]:
    found = open_side_table(path, [agents], encoding)
    if not isinstance(found, SideTable):
        return agent_lists(found, agents.names, keyword)
    if not found.rows:
        return []
    column = _label_column(found, agents)
    joins = keyword == "together"
    teams = _by_row(found, agents, joins) if column is None else _by_label(found, column, agents)
    if all(len(team) < 2 for team in teams):
        found.tell(say("no-teams" if joins else "nobody-apart"))
    return teams


def read_teams(given: Any, agents: Finder, encoding: str | None, keyword: str) -> Any:
    """From lists of agents, a file, or a list of files; for ``together`` or for ``apart``."""
    if not (paths := paths_in(given)):
        return given
    teams: list[list[Name]] = []
    for path in paths:
        with naming(path):
            teams += map(agents.names.take, _from_file(path, agents, encoding, keyword))
    return teams
