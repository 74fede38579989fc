"""An allocation's document from a table that someone has made by hand."""

import re
from collections import Counter
from typing import Any

from fairpar.errors import InputError
from fairpar.files.contents import Axis
from fairpar.files.saved.as_csv import record_payment
from fairpar.files.side import hotcrp
from fairpar.files.side.counts import whole_number
from fairpar.files.side.pairs import PairColumns, assignment_columns, clear_nobodies, named_rows
from fairpar.files.side.table import Finder, SideTable, to_side_table
from fairpar.files.source import Source, naming
from fairpar.files.tabular.delimited import unguarded
from fairpar.files.tabular.sheet import Sheet
from fairpar.messages.message import say
from fairpar.model.headings import AGENT_ROLES, ITEM_ROLES, Role, plain_words
from fairpar.model.limits import Units
from fairpar.model.names import Name, Names
from fairpar.model.problem import Problem


def _own_names(table: SideTable) -> tuple[Finder, Finder, PairColumns]:
    """With no instance to go by, the headings must say which column is which."""
    finders, found = [], []
    for kind, roles in ("agent", (*AGENT_ROLES, Role.NAME)), ("item", ITEM_ROLES):
        column = next((k for k in table.columns if table.role(k) in roles), None)
        if column is None:
            raise InputError(say("allocation-header-lacking"))
        cells = [row[column] for row in table.rows if row[column]]
        if plain_words(table.headings[column]).endswith("s"):  # a plural heads lists
            cells = [name.strip() for cell in cells for name in re.split("[,;]", cell)]
        labels = list(dict.fromkeys(unguarded(name) for name in cells if name))
        finders.append(Finder(Axis(Names(kind, len(labels), labels))))
        found.append([column])
    return finders[0], finders[1], PairColumns(*found)


def read(source: Source, sheet: Sheet, problem: Problem | None) -> dict[str, Any]:
    if problem is None:
        table = to_side_table(source, sheet, [])
        agents, items, columns = _own_names(table)
        clear_nobodies(table, columns, agents, items)
    else:
        agents, items = Finder.for_sides(problem)
        table = to_side_table(source, sheet, [agents, items])
        if hotcrp.is_download(table.headings):
            table.keep_rows(["conflict" not in row for row in table.rows])
        columns = assignment_columns(table, agents, items)
    others = columns.others(table)
    money = next(
        (k for k in others if plain_words(table.headings[k]) in ("payment", "payments")), None
    )
    has_units = problem is not None and Units in problem.limits
    count = next((k for k in others if has_units and table.role(k) is Role.COPIES), None)
    table.note_unused([k for k in others if k != money and table.role(k) is None])

    bundles: dict[Name, list[Name]] = {}
    counts: dict[Name, Counter[Name]] = {}
    paid: dict[Name, int | float] = {}
    unowned = []
    for place, row, who, what in named_rows(table, columns, agents, items):
        if not who and what and columns.agents < columns.items:
            unowned.append(place)
        for agent in agents.names.take(who):
            bundles.setdefault(agent, []).extend(items.names.take(what))
            if count is not None and what:
                with naming(place):
                    pieces = dict.fromkeys(items.names.take(what), whole_number(row[count] or "1"))
                counts.setdefault(agent, Counter()).update(pieces)
            if money is not None and row[money]:
                with naming(place):
                    record_payment(paid, agent, row[money])
    if unowned:
        table.tell(say("unowned-items", places=unowned))
    own_items = {} if problem else {"items": items.names.all}
    return {
        "bundles": bundles | {agent: dict(own) for agent, own in counts.items()},
        "payments": paid or None,
        **own_items,
    }
