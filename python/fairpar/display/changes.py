"""What changed since an earlier assignment, and who could step in, for people to read."""

from typing import Any

from fairpar.display.summary import Summary
from fairpar.display.tables import Table
from fairpar.model.names import listing


def changes_by_agent(summary: Summary) -> Table | None:
    """A row for each agent whose items changed; those who are gone come last."""
    agents, items = summary.problem.agents, summary.problem.items
    rows: dict[Any, tuple[list[str], list[str]]] = {}
    for name in "added", "dropped", "gone":
        for agent, item in summary.changed(name):
            place = agents.find(agent)
            key = (
                (agents.count, f"{agent} (gone)") if place is None else (place, str(agents[place]))
            )
            text = f"{item} (gone)" if items.find(item) is None else str(item)
            rows.setdefault(key, ([], []))[name != "added"].append(text)
    cells = [[key[1], *(listing(x, len(x)) or "-" for x in rows[key])] for key in sorted(rows)]
    return Table(["agent", "added", "dropped"], cells) if cells else None


def stand_ins(summary: Summary) -> Table | None:
    if summary.alternates is None:
        return None
    problem, sizes, capacity = summary.problem, summary.holdings.sizes, summary.problem.capacity()

    def described(agent: Any, item: Any) -> str:
        i, j = problem.agents.index(agent), problem.items.index(item)
        wish = problem.label(i, j) or summary.division.show(problem.value(i, j))
        return f"{agent} ({wish}{'' if sizes[i] < capacity[i] else ', full'})"

    rows = [
        [str(item), ", ".join(described(agent, item) for agent in agents) or "-"]
        for item, agents in summary.alternates.items()
    ]
    return Table(["item", "alternates"], rows)


def further_tables(summary: Summary) -> dict[str, Table]:
    """By title; only those that apply."""
    tables = {"Changes": changes_by_agent(summary), "Alternates": stand_ins(summary)}
    return {title: table for title, table in tables.items() if table}
