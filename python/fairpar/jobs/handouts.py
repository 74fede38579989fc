"""Lists of people, as tables that are printed one to a page."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from fairpar.documents.document import Part, Table, section
from fairpar.jobs.facts import Facts, remembered
from fairpar.messages.message import say
from fairpar.model.headings import is_word
from fairpar.model.names import folded

_MOST_HANDOUTS = 2_000  # pages
_FEW_PEOPLE = 6  # so many can be read from one line of a table


def in_natural_order(text: str) -> list[Any]:
    """So that class 5a comes before 10a."""
    return [int(x) if k % 2 else x for k, x in enumerate(re.split(r"(\d{1,9})", folded(text)))]


@remembered
def class_heading(facts: Facts) -> str | None:
    """The people's attribute by which they are listed, if they have one such as "class"."""
    headings = facts.problem.particulars.agents.attributes
    usual = (x for x in headings if is_word(x, "school_class"))
    stated = facts.stats.get("lists_by")
    return stated if isinstance(stated, str) and stated in headings else next(usual, None)


@remembered
def classes(facts: Facts) -> list[str]:
    """Of each person; empty for none."""
    heading = class_heading(facts)
    cells = facts.problem.particulars.agents.attributes.get(heading or "", [()] * len(facts.people))
    return [", ".join(map(str, cell)) for cell in cells]


def in_order(facts: Facts, people: Iterable[int]) -> list[int]:
    """Of their classes, and then of their names."""
    own = classes(facts)
    return sorted(people, key=lambda i: list(map(in_natural_order, (own[i], facts.person(i)))))


def list_of(facts: Facts, people: Iterable[int], title: str, series: str) -> Table:
    listed, heading = in_order(facts, people), class_heading(facts)
    columns: dict[str, Sequence[Any]] = {"number": range(1, len(listed) + 1)}
    columns["agent"] = list(map(facts.person, listed))
    if heading:
        columns["class"] = [classes(facts)[i] for i in listed]
    caption = say("list-of-people", count=len(listed))
    return Table(columns, title, caption, {"class": heading or ""}, series)


@remembered
def holders(facts: Facts) -> list[list[int]]:
    found: list[list[int]] = [[] for _ in range(facts.problem.items.count)]
    for agent, item in zip(*(x.tolist() for x in facts.summary.pairs), strict=True):
        found[item].append(agent)
    return found


@section(Part.HANDOUTS)
def by_item(facts: Facts) -> Iterator[Table]:
    """Where a page for each is worth it: the items have more than a few people on average."""
    held = [j for j, people in enumerate(holders(facts)) if people]
    if len(held) <= _MOST_HANDOUTS and facts.summary.holdings.n_placed > _FEW_PEOPLE * len(held):
        for j in held:
            title = " ".join(filter(None, (facts.thing(j), facts.title_of(j))))
            yield list_of(facts, holders(facts)[j], title, say("lists-by-item"))
