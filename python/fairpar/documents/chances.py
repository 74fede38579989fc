"""A lottery for people to read: its figures, one agent's chances, and a table of them all."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from fairpar.files.saved import as_csv
from fairpar.lots.lottery import Lottery, greatest_chance, pairs_of
from fairpar.messages.message import say
from fairpar.messages.style import localised
from fairpar.model.instance import problem_of
from fairpar.model.limits import Forced
from fairpar.model.names import Name
from fairpar.model.scale import Array, show

_MOST_CHANCES = 12


def percent(chance: float) -> str:
    """Neither 0% nor 100%, unless it is so."""
    if 0 < chance < 0.001:
        return say("hardly-any-chance")
    return say("all-but-certain") if 0.999 < chance < 1 else localised(f"{100 * chance:.3g}%")


def figures(lottery: Lottery) -> dict[str, Any]:
    """For the stats of a draw."""
    best = lottery.best_welfare
    return {
        "best_welfare": best,
        "expected_share": lottery.expected_welfare / best if best > 0 else None,
        "greatest_chance": greatest_chance(lottery),
        "is_certain": bool((pairs_of(lottery)[2] == lottery.denominator).all()),
        "denominator": lottery.denominator,
        "lottery_guarantees": sorted(lottery.guarantees),
    }


def about_the_draw(stats: dict[str, Any]) -> Iterator[str]:
    """From its stats, which may have been saved, and may lack the `figures`."""
    yield say("one-draw", method=str(stats["lottery"]), seed=str(stats.get("seed")))
    if not isinstance(stats.get("greatest_chance"), int | float):
        return
    if isinstance(share := stats.get("expected_share"), int | float):
        total = say("share-of-best", percent=f"{math.floor(share * 10_000 + 1e-6) / 100:g}%")
    else:
        total = say(
            "total-and-best",
            total=show(stats["expected_welfare"]),
            best=show(stats["best_welfare"]),
        )
    yield say("on-average", total=total, chance=percent(stats["greatest_chance"]))
    if stats.get("is_certain"):
        yield say("every-draw-alike", is_spread=stats["lottery"] == "spread")
    elif "ef_in_expectation" in stats.get("lottery_guarantees", ()):
        yield say("no-envy-of-chances")


def own_chances(lottery: Lottery, agent: Name) -> str:
    problem = problem_of(lottery.instance)
    i, (agents, items, amounts) = problem.agents.index(agent), pairs_of(lottery)
    own: Array = np.arange(*np.searchsorted(agents, [i, i + 1]))
    own = own[np.argsort(-amounts[own], kind="stable")]
    name, forced = problem.agents.spoken(i), problem.limit(Forced)
    if not len(own):
        return say("no-chances", name=name)
    parts = []
    for k in own[:_MOST_CHANCES]:
        is_forced = forced and forced.contains(agents[k : k + 1], items[k : k + 1])[0]
        chance = say("chance-is-forced") if is_forced else percent(amounts[k] / lottery.denominator)
        parts.append(f"{problem.items.spoken(items[k])} ({chance})")
    if len(own) > _MOST_CHANCES:
        most = percent(amounts[own[_MOST_CHANCES]] / lottery.denominator)
        parts.append(say("further-chances", count=len(own) - _MOST_CHANCES, most=most))
    return say("own-chances", name=name, parts=parts)


def to_csv(lottery: Lottery) -> bytes:
    """A row for each pair that has a chance."""
    problem, denominator = problem_of(lottery.instance), lottery.denominator
    agents, items = (list(map(as_csv.for_a_report, x.all)) for x in (problem.agents, problem.items))
    pairs = zip(*(column.tolist() for column in pairs_of(lottery)), strict=True)
    rows = [[agents[i], items[j], amount / denominator] for i, j, amount in pairs]
    return as_csv.to_bytes([["agent", "item", "chance"], *rows])
