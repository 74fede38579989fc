"""The sections that any job may list, and the parts that they are made of."""

from collections.abc import Callable, Iterator, Sequence
from itertools import compress
from typing import Any

from fairpar.checks.feasibility import feasible_witness
from fairpar.checks.findings import Findings
from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.documents import changes, overview, rules
from fairpar.documents.document import Lazy, Listing, Part, Section, Table, Verdict, section
from fairpar.documents.tables import with_payments
from fairpar.jobs.facts import Facts, listed
from fairpar.messages.message import say
from fairpar.messages.wording import current_wording, speaking
from fairpar.model.scale import show_share

Columns = dict[str, Sequence[Any]]


def on_limits(facts: Facts, statement: str) -> Verdict:
    wording = current_wording()
    with speaking(wording.transposed() if facts.is_turned else wording):
        breach = feasible_witness(facts.judged.division)
    return Verdict.unless(breach.message if breach else None, "feasible", statement)


def _envy_in_words(facts: Facts, name: str, findings: Findings) -> str | None:
    if (witness := PROPERTY_TABLE[name].witness(findings)) is None:
        return None
    envious, envied = (
        listed(x) if facts.is_turned else facts.person(facts.problem.agents.index(x))
        for x in (witness.agent, witness.other)
    )
    amount = witness.amount if facts.has_amounts and witness.item is None else None
    by = None if amount is None else facts.money(amount)
    return say("envy-fault", envious=envious, envied=envied, amount=by)


def on_envy(facts: Facts, name: str, claim: str) -> Iterator[Verdict]:
    """With a second verdict if it holds only because forced pairs are not counted."""
    findings, statement = facts.judged.findings, say("claim-on-envy", claim=claim)
    own = _envy_in_words(facts, name, findings)
    with_forced = findings.counting_forced
    counting = _envy_in_words(facts, name, with_forced) if with_forced else None
    if with_forced is None or not (own or counting):
        yield Verdict.unless(own, name, statement)
        return
    yield Verdict.unless(own, name, say("claim-apart-from-fixed", claim=statement))
    if not own:
        yield Verdict.unless(counting, name, say("holds-counting-fixed"))


def on_ties(facts: Facts) -> list[str]:
    """Between unlike people the method may favour one of several equally good results."""
    if "seed" not in facts.stats or "order" in facts.stats or "lottery" in facts.stats:
        return []
    if facts.report.allocation.method == "stable":
        return [say("lot-among-equals")]
    aims = list(
        compress((say("aim-of-even-loads"), say("aim-of-even-filling")), facts.summary.evened_out)
    )
    return [say("aims-and-lot", aims=aims) if aims else say("decided-by-lot")]


@section(Part.SMALL_PRINT)
def _small_print(facts: Facts) -> Iterator[str]:
    """The one line for those who know the methods and the properties by name."""
    report, stats = facts.judged.report, facts.stats
    method, guarantees = report.allocation.method, report.allocation.guarantees
    held = sorted(x for x in facts.checked if x in guarantees and getattr(report, x))
    parts: list[str] = [say("print-method", method=method)] if method else []
    parts += [say("print-seed", seed=str(stats["seed"]))] if "seed" in stats else []
    parts += [say("print-checked", names=", ".join(held))] if held else []
    parts += [] if report.instance.is_exact else [say("print-rounded")]
    parts += [facts.method_note] if facts.method_note and facts.summary.kind != "money" else []
    yield say("small-print", parts="; ".join(["fairpar", *parts]))


def _things_of_each(facts: Facts, if_none: str, least: int = 0) -> Lazy:
    return Lazy(len(facts.people), lambda i: Listing(facts.with_wishes(i), if_none, least))


def _pair_columns(facts: Facts) -> Columns:
    """A row for each of the summary's pairs."""
    problem, (agents, items) = facts.problem, (x.tolist() for x in facts.summary.pairs)
    columns: Columns = {
        "agent": list(map(str, problem.agents.take(agents))),
        "email": list(map(facts.email, agents)),
        "item": list(map(str, problem.items.take(items))),
        "title": list(map(facts.title_of, items)),
        **facts.summary.count_column,
    }
    if columns["email"] == columns["agent"]:
        del columns["email"]
    if facts.wishes:
        columns["choice" if facts.answers.is_ranked() or facts.has_amounts else "bid"] = (
            facts.wishes_in_words
        )
    else:
        columns["value"] = (
            facts.sign * problem.values.scale.array(facts.summary.units) + 0
        ).tolist()
    return {key: x for key, x in columns.items() if key not in ("email", "title") or any(x)}


def tables(
    amounts: Callable[[Facts], Columns] = lambda facts: {}, least_listed: int = 0
) -> tuple[Section, ...]:
    """Who gets what, for each medium.

    Args:
        amounts: What stands between the people's names and their things, as numbers.
        least_listed: Of a person's things, even in the terminal.
    """

    def division(facts: Facts) -> Iterator[Table]:
        def cell(key: str, number: Any) -> str:
            if number is None:
                return ""
            return show_share(number) if key == "share" else facts.money(number)

        columns: Columns = {"agent": list(map(facts.full_name, facts.problem.agents.all))}
        columns |= {key: [cell(key, x) for x in numbers] for key, numbers in amounts(facts).items()}
        columns["items"] = _things_of_each(facts, "-", least_listed)
        yield Table(columns, say("who-gets-what"), say("on-values") if "value" in columns else "")

    def sheets(facts: Facts) -> Iterator[Table]:
        yield Table(_pair_columns(facts), say("who-gets-what"))
        columns: Columns = {"agent": list(map(str, facts.problem.agents.all))}
        if any(emails := list(map(facts.email, facts.people))) and emails != columns["agent"]:
            columns["email"] = emails
        columns |= amounts(facts)
        if len(facts.summary.loads) > 1:
            columns["load"] = facts.summary.holdings.sizes.tolist()
        yield Table(columns | {"items": _things_of_each(facts, "")}, say("by-agent"))

    def pairs(facts: Facts) -> Iterator[Table]:
        yield with_payments(facts.summary, Table(_pair_columns(facts)), True)

    return (
        Section(Part.DIVISION, division),
        Section(Part.SHEETS, sheets),
        Section(Part.PAIRS, pairs),
    )


debts = Section(Part.DEBTS, lambda facts: overview.debts(facts.summary, facts.person, facts.money))
USUAL = (
    Section(Part.CHANGES, lambda facts: changes.by_agent(facts.summary, facts.full_name, listed)),
    Section(Part.LISTS, lambda facts: changes.stand_ins(facts.summary, facts.full_name)),
    Section(Part.BASIS, lambda facts: rules.cost_of_breaches.write(facts.summary)),
    Section(Part.LISTS, lambda facts: rules.tables_of_rules(facts.summary, facts.own_rules)),
    Section(Part.TIES, on_ties),
    _small_print,
)
