"""What an allocation means for one agent, in plain words."""

from fractions import Fraction

import numpy as np

from fairpar.checks.envy import envies, forced_aside, worst_chore
from fairpar.checks.findings import Findings
from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.checks.report import Report, findings_of
from fairpar.documents.pieces import pieces_of
from fairpar.messages.message import say
from fairpar.messages.phrases import listing
from fairpar.model.limits import Shares, Units
from fairpar.model.names import Name
from fairpar.model.scale import Array, show_money, show_share

_MOST_ITEMS = 8
_MOST_ENVIED = 3


def _listed(findings: Findings, agent: int, items: Array, values: Array) -> str:
    """With their labels or values, the weightiest first."""
    division = findings.division
    holdings, supply, shown = division.holdings, division.problem.supply(), []
    for k in np.argsort(-np.abs(values), kind="stable")[:_MOST_ITEMS]:
        name = division.items.spoken(item := items[k])
        worth = division.problem.label(agent, item) or division.show(values[k])
        if Units in division.problem.limits and supply[item] > 1:
            count = int(holdings.pieces_in(agent)[holdings.bundle(agent).searchsorted(item)])
            name, worth = pieces_of(name, count), say("for-each-piece", amount=worth, count=count)
        shown.append(f"{name} ({worth})")
    if len(items) > _MOST_ITEMS:
        shown.append(say("more-items", count=len(items) - _MOST_ITEMS))
    return listing(shown, len(shown))


def _holdings(findings: Findings, agent: int) -> str:
    division = findings.division
    name = division.agents.spoken(agent)
    own, total = int(findings.verdict.own[agent]), int(findings.verdict.total[agent])
    bundle, values = division.item_values(agent, agent)
    parts = [
        say(code, listed=_listed(findings, agent, bundle[kind], values[kind]))
        for code, kind in (("gets-goods", values >= 0), ("takes-on-chores", values < 0))
        if kind.any()
    ]
    worth = paid = ""
    if parts and not division.problem.is_ranked():  # ranks say more than the values for them
        sign = -1 if own < 0 else 1
        whole = division.show(sign * total) if sign * total >= sign * own else None
        code = "burden-to-holder" if own < 0 else "worth-to-holder"
        worth = say(code, name=name, own=division.show(sign * own), whole=whole)
    if findings.payments and (amount := findings.payments.amounts[agent].item()):
        paid = say("own-payment", is_paid=amount > 0, amount=show_money(abs(amount)))
    holds = ", and ".join(parts) or say("spared-all-chores" if total < 0 else "gets-nothing")
    return say("own-holdings", name=name, holds=holds, worth=worth, paid=paid)


def _share(findings: Findings, agent: int) -> list[str]:
    """What the agent has beside its share of everything, where such a share is defined."""
    division = findings.division
    problem, name = division.problem, division.agents.spoken(agent)
    if PROPERTY_TABLE["prop"].why_undefined(problem) or problem.is_ranked():
        return []
    has, due = map(division.show, findings.fair_share(agent))
    share = show_share(problem.share_of(agent))
    return [
        say("own-share", name=name, share=share, due=due, has=has, is_paid=bool(findings.payments))
    ]


def _remedy(findings: Findings, agent: int, other: int, envy: int | Fraction) -> str:
    """The one item that accounts for this envy, if there is one."""
    division = findings.division
    spoken, seen = division.agents.spoken, division.evaluate_bundles(agent)
    if division.matching(agent, seen.whole - seen.less_best)[other] >= envy:
        bundle, values = division.item_values(agent, other)
        best = division.items.spoken(bundle[np.argmax(values)])
        return say("ends-without-item", name=spoken(other), what=best)
    if -seen.worst_chore >= envy:
        chore = division.items.spoken(worst_chore(division, agent))
        return say("ends-without-chore", name=spoken(agent), what=chore)
    return say("no-one-item-ends-it")


def _counting_forced(findings: Findings, agent: int) -> list[str]:
    if (counting := findings.counting_forced) is None:
        return []
    envy = counting.envy_of(agent)
    other = int(np.argmax(envy))
    if (amount := envy.item(other)) <= 0:
        return [say("holds-with-forced")]
    remedy = _remedy(counting, agent, other, amount)
    return [
        say(
            "own-envy-with-forced",
            envy=envies(counting.division, agent, other, amount),
            remedy=remedy,
        )
    ]


def _content(findings: Findings, agent: int) -> list[str]:
    """For an agent that envies nobody."""
    division = findings.division
    name, worth = division.agents.spoken(agent), division.evaluate_bundles(agent).whole
    aside = forced_aside(division)
    if Shares in division.problem.limits:
        return [say("content-given-shares", name=name, aside=aside)]
    rival, lines = int(np.argmax(worth)), []
    if worth[rival] > worth[agent]:
        other, more = division.agents.spoken(rival), division.show(worth[rival] - worth[agent])
        lines.append(say("payments-make-up", name=name, other=other, more=more))
    return [*lines, say("content", name=name, aside=aside)]


def explain(report: Report, agent: Name) -> str:
    """What an agent got, what that is worth to it, whom it envies, and what would end that envy.

    >>> values = {"Ann": {"car": 9, "boat": 6}, "Bo": {"car": 7, "boat": 5}}
    >>> print(fp.explain(fp.verify(values, [0, 1]), "Bo"))
    Bo gets boat (5), worth 5 to Bo out of 12 for all the items.
    Bo envies Ann by 2; that ends if Ann goes without car.
    """
    return "\n".join(explanation_lines(report, agent))


def explanation_lines(report: Report, agent: Name, with_share: bool = False) -> list[str]:
    """An unequal share is always stated, and an equal one only ``with_share``."""
    findings = findings_of(report)
    division = findings.division
    i = division.agents.index(agent)
    is_weighted = Shares in division.problem.limits
    lines = [_holdings(findings, i), *(_share(findings, i) if with_share or is_weighted else [])]
    if is_weighted and findings.payments:  # the money was meant for the shares, and not for envy
        return lines
    envy = findings.envy_of(i)
    envied = np.flatnonzero(envy > 0)
    for other in envied[np.argsort(-envy[envied], kind="stable")[:_MOST_ENVIED]]:
        amount = envy.item(other)
        remedy = _remedy(findings, i, other, amount)
        lines.append(say("own-envy", envy=envies(division, i, other, amount), remedy=remedy))
    if len(envied) > _MOST_ENVIED:
        lines.append(
            say(
                "envies-others-too",
                name=division.agents.spoken(i),
                count=len(envied) - _MOST_ENVIED,
            )
        )
    if not len(envied):
        lines += _content(findings, i)
    return lines + _counting_forced(findings, i)


def envy_in_brief(findings: Findings, agent: int) -> str:
    """The agent's own view in few words, for a table of many."""
    view = _brief_view(findings, agent)
    if findings.counting_forced is None:
        return say("brief-view", view=view)
    counting = _brief_view(findings.counting_forced, agent)
    if counting == view:
        return say("brief-view-either-way", view=view)
    return say("two-brief-views", view=view, counting=counting)


def _brief_view(findings: Findings, agent: int) -> str:
    """Whom it envies."""
    envy = findings.envy_of(agent)
    if not (count := np.count_nonzero(envy > 0)):
        return say("nobody")
    seen = findings.division.evaluate_bundles(agent)
    by_one_item = findings.division.matching(agent, seen.whole - seen.less_best)
    beyond = np.count_nonzero(envy > np.maximum(by_one_item, -seen.worst_chore))
    return say("others-beyond-one" if beyond else "others-within-one", count=count, beyond=beyond)
