"""What an allocation means for one agent, in plain words."""

from fractions import Fraction

import numpy as np

from fairpar.checks.envy import envies, forced_aside, worst_chore
from fairpar.checks.findings import Findings
from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.checks.report import Report, findings_of
from fairpar.model.limits import Shares
from fairpar.model.names import Name, counted, listing
from fairpar.model.scale import Array, show_money, show_share

_MOST_ITEMS = 8
_MOST_ENVIED = 3


def _listed(findings: Findings, agent: int, items: Array, values: Array) -> str:
    """With their labels or values, the weightiest first."""
    division = findings.division
    shown = [
        f"{division.items.spoken(items[k])}"
        f" ({division.problem.label(agent, items[k]) or division.show(values[k])})"
        for k in np.argsort(-np.abs(values), kind="stable")[:_MOST_ITEMS]
    ]
    if len(items) > _MOST_ITEMS:
        shown.append(counted(len(items) - _MOST_ITEMS, "more item"))
    return listing(shown, len(shown))


def _holdings(findings: Findings, agent: int) -> str:
    division = findings.division
    name = division.agents.spoken(agent)
    own, total = int(findings.verdict.own[agent]), int(findings.verdict.total[agent])
    bundle, values = division.item_values(agent, agent)
    parts = [
        f"{verb} {_listed(findings, agent, bundle[kind], values[kind])}"
        for verb, kind in (("gets", values >= 0), ("takes on", values < 0))
        if kind.any()
    ]
    text = f"{name} {', and '.join(parts)}"
    if not parts:
        text += "is spared every chore" if total < 0 else "gets nothing"
    elif division.problem.is_ranked():
        pass  # the ranks say more than the values that stand for them
    elif own < 0:
        text += f", a burden of {division.show(-own)} to {name}"
        if total <= own:
            text += f" out of {division.show(-total)} in all"
    else:
        text += f", worth {division.show(own)} to {name}"
        if total >= own:
            text += f" out of {division.show(total)} for all the items"
    if findings.payments and (paid := findings.payments.amounts[agent].item()):
        text += f", and {'is paid' if paid > 0 else 'pays'} {show_money(abs(paid))}"
    return text + "."


def _share(findings: Findings, agent: int) -> list[str]:
    """What the agent has beside its share of everything, where such a share is defined."""
    division = findings.division
    problem, name = division.problem, division.agents.spoken(agent)
    if PROPERTY_TABLE["prop"].why_undefined(problem) or problem.is_ranked():
        return []
    has, due = map(division.show, findings.fair_share(agent))
    share = show_share(problem.share_of(agent))
    whole = "the items and the money" if findings.payments else "all the items"
    return [f"To {name}, a share of {share} of {whole} is worth {due}, and {name} has {has}."]


def _remedy(findings: Findings, agent: int, other: int, envy: int | Fraction) -> str:
    """The one item that accounts for this envy, if there is one."""
    division = findings.division
    spoken, seen = division.agents.spoken, division.evaluate_bundles(agent)
    if division.matching(agent, seen.whole - seen.less_best)[other] >= envy:
        bundle, values = division.item_values(agent, other)
        best = division.items.spoken(bundle[np.argmax(values)])
        return f"that ends if {spoken(other)} goes without {best}"
    if -seen.worst_chore >= envy:
        chore = division.items.spoken(worst_chore(division, agent))
        return f"that ends if {spoken(agent)} is spared {chore}"
    return "no one item accounts for that"


def _counting_forced(findings: Findings, agent: int) -> list[str]:
    if (counting := findings.counting_forced) is None:
        return []
    envy = counting.envy_of(agent)
    other = int(np.argmax(envy))
    if (amount := envy.item(other)) <= 0:
        return ["That holds if the forced pairs count, too."]
    remedy = _remedy(counting, agent, other, amount)
    return [
        f"Counting the forced pairs, {envies(counting.division, agent, other, amount)}; {remedy}."
    ]


def _content(findings: Findings, agent: int) -> list[str]:
    """For an agent that envies nobody."""
    division = findings.division
    name, worth = division.agents.spoken(agent), division.evaluate_bundles(agent).whole
    aside = forced_aside(division)
    if Shares in division.problem.limits:
        return [f"{name}, given their shares, envies nobody{aside}."]
    rival, lines = int(np.argmax(worth)), []
    if worth[rival] > worth[agent]:
        lines.append(
            f"{name} values the items of {division.agents.spoken(rival)} at"
            f" {division.show(worth[rival] - worth[agent])} more, and the payments make up for it."
        )
    return [*lines, f"{name} envies nobody{aside}."]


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
        lines.append(
            f"{envies(division, i, other, amount)}; {_remedy(findings, i, other, amount)}."
        )
    if len(envied) > _MOST_ENVIED:
        others = counted(len(envied) - _MOST_ENVIED, "other")
        lines.append(f"{division.agents.spoken(i)} also envies {others}, by that or less.")
    if not len(envied):
        lines += _content(findings, i)
    return lines + _counting_forced(findings, i)


def envy_in_brief(findings: Findings, agent: int) -> str:
    """The agent's own view in few words, for a table of many."""
    view = _brief_view(findings, agent)
    if findings.counting_forced is None:
        return view
    counting = _brief_view(findings.counting_forced, agent)
    if counting == view:
        return f"{view} That holds with or without the forced pairs."
    return f"Forced pairs aside: {view.lower()} Counting them: {counting.lower()}"


def _brief_view(findings: Findings, agent: int) -> str:
    envy = findings.envy_of(agent)
    envied = np.flatnonzero(envy > 0)
    if not len(envied):
        return "Envies nobody."
    seen = findings.division.evaluate_bundles(agent)
    by_one_item = findings.division.matching(agent, seen.whole - seen.less_best)
    beyond = int(np.count_nonzero(envy > np.maximum(by_one_item, -seen.worst_chore)))
    others = counted(len(envied), "other")
    if beyond:
        return f"Envies {others}; {beyond:,} of them by more than one item."
    return f"Envies {others}, by one item at most."
