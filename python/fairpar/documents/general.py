"""The document of a result that belongs to no job, and so speaks of agents and items."""

from collections.abc import Collection, Iterator
from typing import Any

from fairpar.documents import changes, overview, pictures, rules, tables, tiers, verdicts
from fairpar.documents.document import Document, Heading, Part, Section, section
from fairpar.documents.explanation import explanation_lines
from fairpar.documents.summary import FEW_AGENTS, Summary
from fairpar.messages.wording import Wording

NUMBER_FORMATS = {"share": "0.00%", "payment": "#,##0.00"}


@section(Part.VIEWS)
def _views(summary: Summary) -> Iterator[Heading | str]:
    """What the result means for each agent, if they are few."""
    agents = summary.problem.agents
    for agent in agents.all if agents.count <= FEW_AGENTS else []:
        yield Heading(str(agent), level=3)
        yield from explanation_lines(summary.report, agent, with_share=True)


_SECTIONS: tuple[Section, ...] = (
    overview.lack_of_room,
    overview.headline,
    Section(Part.SIDES, lambda summary: overview.sides(summary.problem)),
    overview.loads_and_counts,
    overview.total,
    overview.value_of_a_piece,
    Section(Part.OVERVIEW, lambda x: () if x.kind == "money" else changes.in_brief(x)),
    tiers.envy_by_tier,
    *rules.SECTIONS,
    overview.money,
    overview.with_forced_pairs,
    tables.division,
    Section(Part.DEBTS, overview.debts),
    overview.concerns,
    Section(Part.CHANGES, lambda summary: changes.by_agent(summary, str, str)),
    pictures.picture,
    _views,
    tables.holders,
    Section(Part.LISTS, lambda summary: changes.stand_ins(summary, str)),
    overview.rounding,
    overview.ties,
    overview.remarks,
    tables.sheets,
    tables.pairs,
)


def general_document(
    summary: Summary,
    title: str | None = None,
    checked: Collection[str] | None = None,
    asked: Collection[str] = (),
) -> Document:
    """Its verdicts are on the ``checked`` properties, by default those that are quick. It tells
    those that matter, and those that were ``asked`` for."""
    sections = *_SECTIONS, *verdicts.sections(checked, asked)
    fields: dict[str, Any] = summary.conditions
    return Document(
        summary, sections, Wording(fields=fields), title, NUMBER_FORMATS, summary.bid_words, False
    )
