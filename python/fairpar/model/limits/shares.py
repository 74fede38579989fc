"""The agents' entitlements. They forbid nothing, but change what counts as fair."""

import math
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from fairpar.errors import InputError, located
from fairpar.messages.message import say
from fairpar.messages.notes import note
from fairpar.model.holdings import Holdings
from fairpar.model.limits.base import Limit
from fairpar.model.names import Name, Names
from fairpar.model.scale import TOTAL_LIMIT, Amount, Array, simplest, to_fraction
from fairpar.model.series import by_index

Entitlements: TypeAlias = Iterable[Amount] | Mapping[Name, Amount] | None

_RATIO = re.compile(r"([0-9]{1,30})\s*[/⁄]\s*0*([1-9][0-9]{0,29})")
_VULGAR = {"½": "1/2", "⅓": "1/3", "⅔": "2/3", "¼": "1/4", "¾": "3/4", "⅕": "1/5", "⅙": "1/6"}
_ROUNDING = Fraction(1, 200)  # for each agent, as when thirds are written 33%


def _is_percentage(given: Any) -> bool:
    return isinstance(given, str) and given.strip().endswith("%")


def to_share(given: Any) -> Fraction:
    """From a number, or from text such as ``2``, ``1/3`` or ``12.5%``."""
    if _is_percentage(given):
        share = to_fraction(given.strip()[:-1].replace(",", ".")) / 100
    elif isinstance(given, str) and (ratio := _RATIO.fullmatch(_VULGAR.get(given, given.strip()))):
        share = Fraction(int(ratio[1]), int(ratio[2]))
    else:
        share = to_fraction(given)
    if isinstance(given, float):
        share = simplest(share)
    if share <= 0:
        raise InputError(say("share-not-positive", given=str(given)))
    return share


def _one_each(given: Any, agents: Names) -> list[Any]:
    if (entries := by_index(given, agents, "shares")) is not None:
        listed = [entries.get(i) for i in range(agents.count)]
    elif isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(say("shares-form", given=given))
    else:
        listed = list(given)
    if len(listed) != agents.count:
        raise InputError(say("shares-length", count=len(listed), expected=agents.count))
    if missing := [agents.spoken(i) for i, share in enumerate(listed) if share is None]:
        raise InputError(say("shares-lacking", names=missing))
    return listed


def _check_total(listed: list[Any], shares: list[Fraction]) -> None:
    percentages = sum(map(_is_percentage, listed))
    total = sum(shares, Fraction(0))
    if not percentages or abs(total - 1) <= min(_ROUNDING * len(shares), Fraction(1, 50)):
        return
    if percentages < len(listed):
        raise InputError(say("shares-mixed"))
    note(say("shares-rescaled", percent=f"{float(100 * total):.6g}"))


def _whole_weights(shares: list[Fraction]) -> Array:
    """The least whole numbers in the same proportions."""
    denominator = math.lcm(*(share.denominator for share in shares))
    weights = [int(share * denominator) for share in shares]
    common = math.gcd(*weights)
    total = sum(weights)
    if total // common < TOTAL_LIMIT:
        return np.array([weight // common for weight in weights], dtype=np.int64)
    note(say("shares-rounded"))
    return np.array([max(1, weight * 10**18 // total) for weight in weights], dtype=np.int64)


class Shares(Limit):
    """``data`` has a positive whole weight for each agent."""

    keyword = "shares"
    noun = "unequal shares"
    data: Array

    @classmethod
    def parse(cls, given: Any, agents: Names, items: Names) -> "Shares":
        listed, shares = _one_each(given, agents), []
        for i, entry in enumerate(listed):
            try:
                shares.append(to_share(entry))
            except ValueError as error:
                raise located(error, f"the share of {agents.quoted(i)}") from None
        _check_total(listed, shares)
        return cls(agents, items, _whole_weights(shares))

    def binds(self) -> bool:
        return bool((self.data != self.data[0]).any())

    def summary(self) -> str:
        return self.noun

    def of(self, agent: int) -> Fraction:
        """The agent's part of the whole."""
        return Fraction(int(self.data[agent]), int(self.data.sum()))

    def matching(self, agent: int, lots: Array) -> Array:
        """For each agent's lot, the one that would be as large for this agent's share. Exact."""
        scaled = lots.astype(object) * Fraction(int(self.data[agent]))
        return np.asarray(scaled / self.data.astype(object))

    def breach(self, holdings: Holdings) -> None:
        return None

    def transposed(self) -> Limit:
        raise InputError(say("shares-not-transposable"))

    def moved(
        self, agents: Names, agent_places: Array, items: Names, item_places: Array
    ) -> "Shares":
        pairs = zip(agent_places.tolist(), self.data.tolist(), strict=True)
        kept = {agents[place]: weight for place, weight in pairs if place >= 0}
        return Shares.parse(kept, agents, items)
