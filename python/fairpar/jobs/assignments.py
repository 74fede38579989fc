"""What reviewers, courses and projects have in common: many people, and several to each thing."""

from collections.abc import Iterator, Sequence
from typing import Any

from fairpar.documents import changes
from fairpar.documents.document import Blocks, Heading, Listing, Part, Section, Table
from fairpar.jobs.facts import Facts, listed, remembered
from fairpar.jobs.sections import USUAL, debts, tables
from fairpar.messages.message import say

ENTRIES = """
verdicts-heading = What was checked
since-earlier = Since the earlier assignment
nothing-changed-for-you = Nothing has changed for you.
own-added = New: {ALL($names)}.
own-dropped = No longer yours: {ALL($names)}.
own-gone = Withdrawn: {ALL($names)}.
"""
_CHANGES = {"added": "own-added", "dropped": "own-dropped", "gone": "own-gone"}

changes_in_brief = Section(Part.OVERVIEW, lambda facts: changes.in_brief(facts.summary))


@remembered
def _changes_by_person(facts: Facts) -> dict[int, dict[str, list[str]]]:
    found: dict[int, dict[str, list[str]]] = {}
    for how in _CHANGES:
        for agent, item in facts.summary.changed(how):
            if (place := facts.problem.agents.find(agent)) is not None:
                found.setdefault(place, {}).setdefault(how, []).append(listed(item))
    return found


def is_kept(facts: Facts, agent: int, item: int) -> bool:
    """Whether the agent had it in an earlier assignment too."""
    added = _changes_by_person(facts).get(agent, {}).get("added", ())
    return "added" in facts.stats and facts.thing(item) not in added


def own_changes(facts: Facts, agent: int) -> Blocks:
    if "added" in facts.stats:
        changed = _changes_by_person(facts).get(agent, {})
        lines = [say(_CHANGES[how], names=names) for how, names in changed.items()]
        yield Heading(say("since-earlier"))
        yield from lines or [say("nothing-changed-for-you")]


def _fillings(facts: Facts) -> Blocks:
    placed, things = facts.summary.holdings.copies_placed(), range(facts.problem.items.count)
    counts = {"copies": facts.problem.copies().tolist(), "holders": placed.tolist()}
    yield Table({"item": list(map(facts.thing, things)), **counts}, say("by-item"))


fillings = Section(Part.BY_ITEM, _fillings)  # where handouts have the names


def sections(shows_wishes: bool = False) -> tuple[Section, ...]:
    """With ``shows_wishes``, each holder of a thing is listed with their bid."""

    def holders(facts: Facts, title: str) -> Iterator[Table]:
        (agents, items), things = facts.summary.pairs, range(facts.problem.items.count)
        names: list[list[str]] = [[] for _ in things]
        for k, (agent, item) in enumerate(zip(agents.tolist(), items.tolist(), strict=True)):
            wish = f" ({facts.wishes_in_words[k]})" if shows_wishes and facts.wishes else ""
            names[item].append(facts.person(agent) + wish)
        columns: dict[str, Sequence[Any]] = {
            "item": [" ".join(filter(None, (facts.thing(j), facts.title_of(j)))) for j in things],
            "copies": facts.problem.copies().tolist(),
            "holders": list(map(len, names)),
            "agents": list(map(Listing, names)),
        }
        yield Table(columns, title)

    def on_the_page(facts: Facts) -> Blocks:
        return holders(facts, say("who-has-each")) if facts.summary.has_few_items else ()

    sheet = Section(Part.SHEETS, lambda facts: holders(facts, say("by-item")))
    return *USUAL, *tables(), debts, Section(Part.BY_ITEM, on_the_page), sheet
