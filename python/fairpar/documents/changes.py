"""What changed since an earlier assignment, and who could step in, for people to read."""

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from fairpar.documents.document import Table
from fairpar.documents.summary import Summary
from fairpar.messages.message import say
from fairpar.messages.phrases import listing
from fairpar.model.labels import label_in_words
from fairpar.model.names import Name

Naming: TypeAlias = Callable[[Name], str]


def in_brief(summary: Summary) -> Iterator[str]:
    if "added" not in summary.report.allocation.stats:
        return
    added, dropped, gone = (len(summary.changed(x)) for x in ("added", "dropped", "gone"))
    if added or dropped or gone:
        kept = summary.holdings.n_placed - added
        yield say("changes-in-brief", kept=kept, added=added, dropped=dropped, gone=gone)
    else:
        yield say("nothing-changed")


def by_agent(summary: Summary, agent_as: Naming, item_as: Naming) -> Iterator[Table]:
    """A row for each agent whose items changed; those who are gone come last."""
    agents, items = summary.problem.agents, summary.problem.items
    rows: dict[tuple[int, str], tuple[list[str], list[str]]] = {}
    for how in "added", "dropped", "gone":
        for agent, item in summary.changed(how):
            place = agents.find(agent)
            who = say("is-gone", name=str(agent)) if place is None else agent_as(agents[place])
            what = say("is-gone", name=item_as(item)) if items.find(item) is None else item_as(item)
            own = rows.setdefault((agents.count if place is None else place, who), ([], []))
            own[how != "added"].append(what)
    cells = [[key[1], *(listing(x, len(x)) or "-" for x in rows[key])] for key in sorted(rows)]
    if cells:
        yield Table.of_rows(["agent", "added", "dropped"], cells, say("changes"))


def stand_ins(summary: Summary, agent_as: Naming) -> Iterator[Table]:
    problem, sizes, capacity = summary.problem, summary.holdings.sizes, summary.problem.capacity()

    def described(agent: Any, item: Any) -> str:
        i, j = problem.agents.index(agent), problem.items.index(item)
        wish = summary.answers.label(i, j) or summary.for_no_label(summary.answers.value(i, j))
        wish = label_in_words(wish)
        return say("stand-in", name=agent_as(agent), wish=wish, is_full=sizes[i] >= capacity[i])

    if summary.alternates is not None:
        rows = [
            [str(item), ", ".join(described(agent, item) for agent in agents) or "-"]
            for item, agents in summary.alternates.items()
        ]
        yield Table.of_rows(["item", "alternates"], rows, say("alternates"))
