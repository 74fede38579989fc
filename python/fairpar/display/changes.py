"""What changed since an earlier assignment, and who could step in, for people to read."""

from collections.abc import Callable
from typing import Any, TypeAlias

from fairpar.display.summary import Summary
from fairpar.display.tables import Table
from fairpar.model.names import Name, listing

Naming: TypeAlias = Callable[[Name], str]


def changes_by_agent(summary: Summary, agent_as: Naming, item_as: Naming) -> Table | None:
    """A row for each agent whose items changed; those who are gone come last."""
    agents, items = summary.problem.agents, summary.problem.items
    rows: dict[Any, tuple[list[str], list[str]]] = {}
    for name in "added", "dropped", "gone":
        for agent, item in summary.changed(name):
            place = agents.find(agent)
            key = (agents.count, f"{agent} (gone)")
            if place is not None:
                key = place, agent_as(agents[place])
            text = item_as(item) + (" (gone)" if items.find(item) is None else "")
            rows.setdefault(key, ([], []))[name != "added"].append(text)
    cells = [[key[1], *(listing(x, len(x)) or "-" for x in rows[key])] for key in sorted(rows)]
    return Table(["agent", "added", "dropped"], cells) if cells else None


def stand_ins(summary: Summary, agent_as: Naming) -> Table | None:
    if summary.alternates is None:
        return None
    problem, sizes, capacity = summary.problem, summary.holdings.sizes, summary.problem.capacity()

    def described(agent: Any, item: Any) -> str:
        i, j = problem.agents.index(agent), problem.items.index(item)
        wish = summary.answers.label(i, j) or summary.for_no_label(summary.answers.value(i, j))
        return f"{agent_as(agent)} ({wish}{'' if sizes[i] < capacity[i] else ', full'})"

    rows = [
        [str(item), ", ".join(described(agent, item) for agent in agents) or "-"]
        for item, agents in summary.alternates.items()
    ]
    return Table(["item", "alternates"], rows)
