"""Witnesses for the envy properties and the share properties."""

from fractions import Fraction

import numpy as np

from fairpar.checks.division import Division
from fairpar.model.limits import Forced, Shares
from fairpar.model.scale import TOTAL_LIMIT, Array
from fairpar.model.witness import Witness


def forced_aside(division: Division) -> str:
    """The words that any sentence on envy needs where some pairs are forced."""
    return " (forced pairs aside)" if Forced in division.problem.limits else ""


def envies(division: Division, agent: int, other: int, units: int | Fraction) -> str:
    """The start of a sentence on envy."""
    spoken = division.agents.spoken
    weighted = ", given their shares," if Shares in division.problem.limits else ""
    by = "" if division.problem.is_ranked() else f" by {division.show(units)}"
    return f"{spoken(agent)}{weighted} envies {spoken(other)}{by}{forced_aside(division)}"


def worst_chore(division: Division, agent: int) -> int:
    """Of the items that the agent holds."""
    bundle, values = division.item_values(agent, agent)
    return int(bundle[np.argmin(values)])


def envy_witness(division: Division, name: str, agent: int) -> Witness:
    """The bundle that ``agent`` envies most, once the property's item is taken out."""
    seen = division.evaluate_bundles(agent)
    worth = {
        "ef": seen.whole,
        "ef1": seen.less_best,
        "efx": seen.less_least,
        "efx_positive": seen.less_least_positive,
    }[name]
    needed = without_item = division.matching(agent, worth)
    if name == "ef1" and seen.worst_chore:
        needed = np.minimum(needed, division.matching(agent, seen.whole) + seen.worst_chore)
    other = int(np.argmax(needed))
    excess = needed.item(other) - int(seen.whole[agent])
    agents, items = division.agents, division.items
    message, item = envies(division, agent, other, excess), None
    if needed[other] < without_item[other]:
        removed = worst_chore(division, agent)
        item, message = items[removed], f"{message} even if spared {items.spoken(removed)}"
    elif name != "ef":
        bundle, values = division.item_values(agent, other)
        if name == "efx_positive":
            bundle, values = bundle[values > 0], values[values > 0]
        removed = int(bundle[np.argmax(values) if name == "ef1" else np.argmin(values)])
        item, message = items[removed], f"{message} even without {items.spoken(removed)}"
    return Witness(name, message, agents[agent], agents[other], item, division.scale.number(excess))


def efx_witness_with_chores(division: Division, name: str, agent: int) -> Witness:
    """The most envy that is left without one good of the other's, or one chore of the agent's own.

    For ``efx``, an item worth 0 counts as a good; or as a chore, if no value is positive.
    """
    whole, agents, items = division.evaluate_bundles(agent).whole, division.agents, division.items
    envy, has_goods = (
        division.matching(agent, whole) - int(whole[agent]),
        division.problem.values.has_goods().any(),
    )
    own, burdens = division.item_values(agent, agent)
    is_chore = (burdens < 0) | ((burdens == 0) & (name == "efx" and not has_goods))
    cases = []
    for other in np.flatnonzero(envy > 0).tolist():
        bundle, values = division.item_values(agent, other)
        is_good = (values > 0) | ((values == 0) & (name == "efx" and has_goods))
        if is_good.any():
            k = np.flatnonzero(is_good)[np.argmin(values[is_good])]
            ratio = division.problem.share_of(agent) / division.problem.share_of(other)
            cases.append((envy.item(other) - ratio * int(values[k]), other, "without", bundle[k]))
        if is_chore.any():
            k = np.flatnonzero(is_chore)[np.argmax(burdens[is_chore])]
            cases.append((envy.item(other) + Fraction(int(burdens[k])), other, "if spared", own[k]))
    excess, other, how, item = max(cases, key=lambda case: case[0])
    message = f"{envies(division, agent, other, excess)} even {how} {items.spoken(item)}"
    return Witness(
        name, message, agents[agent], agents[other], items[item], division.scale.number(excess)
    )


def _gains_by_one_item(division: Division, agent: int) -> Array:
    """For each item, what the agent gains by taking it, or if it holds it, by being spared it."""
    everything = np.arange(division.items.count, dtype=np.int32)
    values, held = division.problem.core.gather(agent, everything), np.zeros_like(everything)
    held[division.holdings.bundle(agent)] = division.holdings.pieces_in(agent)
    can_take, can_be_spared = held < division.problem.supply(), held > 0
    by_taking = np.where(can_take, values, -TOTAL_LIMIT)
    return np.asarray(np.maximum(by_taking, np.where(can_be_spared, -values, -TOTAL_LIMIT)))


def share_witness(division: Division, name: str, agent: int, own: int, total: int) -> Witness:
    """How far ``agent`` is below its share; for PROP1, even with its best change of one item."""
    agents, items = division.agents, division.items
    share = total * division.problem.share_of(agent)
    item, change = None, ""
    if name == "prop1":
        gains = _gains_by_one_item(division, agent)
        best = int(np.argmax(gains))
        own += int(gains[best])
        item, change = items[best], f" even with {items.spoken(best)} added"
        if best in division.holdings.bundle(agent) and gains[best] != division.problem.value(
            agent, best
        ):
            change = f" even if spared {items.spoken(best)}"
    message = (
        f"{agents.spoken(agent)} has {division.show(own)}{change},"
        f" short of a proportional share of {division.show(share)}"
    )
    amount = division.scale.number(share - own)
    return Witness(name, message, agents[agent], item=item, amount=amount)
