"""A result as it is told: the sentences and tables that the terminal, page and workbook show."""

from collections.abc import Collection
from fractions import Fraction

from fairpar.display import sentences, tables
from fairpar.display.changes import changes_by_agent, stand_ins
from fairpar.display.explanation import envy_in_brief, explanation_lines
from fairpar.display.pictures import Picture, picture_of
from fairpar.display.sentences import Concern
from fairpar.display.summary import FEW_AGENTS, MOST_VIEWS, Summary
from fairpar.display.tables import Table
from fairpar.display.verdicts import Verdict, affordable, main_verdicts, other_verdicts
from fairpar.model.debts import Debt
from fairpar.model.names import Name
from fairpar.model.scale import show_money

MOST_LISTED = 2_000  # names in one cell of a page, or in one list


class Account:
    """This one speaks of agents and items. Each job has a subclass in its own words.

    The headings of its tables are keys, which the page's styles go by; `heading` has their words.
    """

    on_values = "A value is what the items are worth to the agent that gets them."
    verdicts_heading = "Is it fair?"
    on_verdicts = (
        "Each verdict goes by the agents' own values. To envy someone is to value what they get"
        " above what one gets oneself."
    )

    def __init__(self, summary: Summary, title: str | None = None) -> None:
        self.summary, self.given_title = summary, title

    @property
    def title(self) -> str:
        usual = "The assignment" if self.summary.kind == "assignment" else "The division"
        return self.given_title or usual

    def heading(self, key: str) -> str:
        return key

    def number_format(self, key: str) -> str | None:
        """Of a workbook's column."""
        return {"share": "0.00%", "payment": "#,##0.00"}.get(key)

    def person(self, agent: int) -> str:
        return self.summary.problem.agents.spoken(agent)

    def listed(self, name: Name) -> str:
        """A name as it stands in a list."""
        return str(name)

    def full_name(self, agent: Name) -> str:
        """As it stands in a table."""
        return str(agent)

    def money(self, amount: Fraction | float) -> str:
        return show_money(float(amount))

    def caveats(self) -> list[str]:
        """What explains so much that it comes first."""
        return sentences.lack_of_room(self.summary)

    def headline(self) -> str:
        return sentences.headline(self.summary)

    def opening(self) -> list[str]:
        """In the terminal."""
        return [*self.caveats(), self.headline(), *sentences.sides(self.summary.problem)]

    def overview(self) -> list[str]:
        return sentences.overview(self.summary)

    def debt_in_words(self, debt: Debt) -> str:
        amount, summary = self.money(debt.amount), self.summary
        if debt.payer is None:
            assert debt.payee is not None
            source = "the cash" if "cash" in summary.report.allocation.stats else "outside"
            return f"{self.person(debt.payee)} gets {amount} from {source}."
        if debt.payee is None:
            owed = "the rent" if set(summary.loads) == {1} else "what is owed"
            return f"{self.person(debt.payer)} pays {amount} toward {owed}."
        return f"{self.person(debt.payer)} pays {self.person(debt.payee)} {amount}."

    def debts(self) -> list[str]:
        if self.summary.kind != "money":
            return []
        return list(map(self.debt_in_words, self.summary.debts)) or ["No money changes hands."]

    def concerns(self) -> list[Concern]:
        return sentences.concerns(self.summary)

    def verdicts(self, checked: Collection[str], asked: Collection[str] = ()) -> list[Verdict]:
        return main_verdicts(self.summary, checked, also=asked)

    def usual_verdicts(self) -> list[Verdict]:
        """For a report, which checks only what is quick."""
        return self.verdicts(affordable(self.summary.problem))

    def verdicts_for_page(self) -> list[Verdict]:
        return sorted(self.usual_verdicts(), key=lambda verdict: verdict.answer != "yes")

    def on_ties(self) -> list[str]:
        return list(sentences.on_ties(self.summary))

    def remarks(self) -> list[str]:
        """On how the result came about."""
        return list(sentences.remarks(self.summary))

    def small_print(self) -> str:
        return ""

    def closing(self, checked: Collection[str], told: list[Verdict]) -> list[str]:
        """In the terminal."""
        others = other_verdicts(self.summary, checked, [verdict.name for verdict in told])
        return [*([" ".join(others)] if others else []), *self.remarks()]

    def picture(self) -> Picture | None:
        return picture_of(self.summary)

    def views(self) -> list[tuple[Name, list[str]]]:
        """What the result means for each agent, if they are few."""
        agents, report = self.summary.problem.agents, self.summary.report
        explained = agents.all if agents.count <= FEW_AGENTS else []
        return [(agent, explanation_lines(report, agent, with_share=True)) for agent in explained]

    def division(self, count: int, most_items: int | None) -> Table:
        """The first so many agents, with every cell as text."""
        return tables.division_for_showing(self.summary, count, most_items)

    def whole_division(self) -> Table:
        """For the page. Where the agents are many, each one's view is a column."""
        n, findings = self.summary.problem.agents.count, self.summary.findings
        table = self.division(n, MOST_LISTED)
        if not FEW_AGENTS < n <= MOST_VIEWS:
            return table
        rows = [[*row, envy_in_brief(findings, i)] for i, row in enumerate(table.rows)]
        return Table([*table.headings, "own view"], rows)

    def by_item(self, most_agents: int) -> Table | None:
        """For the page."""
        is_wanted = self.summary.kind == "assignment"
        return tables.by_item(self.summary, most_agents) if is_wanted else None

    def further_tables(self) -> dict[str, Table]:
        """By title; only those that apply."""
        found = {
            "Changes": changes_by_agent(self.summary, self.full_name, self.listed),
            "Alternates": stand_ins(self.summary, self.full_name),
        }
        return {title: table for title, table in found.items() if table}

    def flat_table(self) -> Table:
        """For a report that can have only one."""
        return tables.with_payments(self.summary, tables.assignments(self.summary), False)

    def sheets(self, most_listed: int) -> dict[str, Table]:
        """The first ones of the workbook."""
        summary = self.summary
        return {
            "Assignments": tables.with_payments(summary, tables.assignments(summary), True),
            "By agent": tables.by_agent(summary, most_listed),
            "By item": tables.by_item(summary, most_listed),
        }

    def needs_attention(self) -> Table:
        return tables.needs_attention(self.concerns())
