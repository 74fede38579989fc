"""Valuations that need not be additive, and can only be asked about."""

import math
import operator
from collections.abc import Callable, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

from fairpar.errors import InputError, require_not_negative
from fairpar.messages.message import say
from fairpar.messages.phrases import counted
from fairpar.model.names import Name, Names, plain
from fairpar.model.scale import Array
from fairpar.progress import heartbeat

Worth: TypeAlias = Any  # a real number of any type; they are only compared and subtracted

_ITEMS_SHOWN = 8
_ROUNDING = 1e-12  # of a float


class Answer(NamedTuple):
    agent: int
    items: Array
    worth: Worth


class Oracle:
    """Any monotone valuations: no bundle is worth less than a part of it.

    `cut_and_choose`, `envy_cycles`, `allocate` and `verify` take one in place of an `Instance`.

    Args:
        value: A function of an agent's index and a read-only array of item indices, in rising
            order. It returns a real number, and is called from the caller's thread alone.

    Attributes:
        queries: How often ``value`` has been called.

    >>> oracle = fp.Oracle(lambda agent, items: len(items) ** 0.5, 2, 1_000_000)
    >>> alloc = fp.cut_and_choose(oracle)
    >>> oracle.queries, fp.verify(oracle, alloc).ef
    (40, True)
    """

    def __init__(
        self,
        value: Callable[[int, Array], Worth],
        n_agents: int,
        n_items: int,
        *,
        agents: Sequence[Name] | None = None,
        items: Sequence[Name] | None = None,
    ) -> None:
        if not callable(value):
            raise TypeError(f"value must be a function of an agent and items, not {value!r:.60}")
        if operator.index(n_agents) < 1:
            raise InputError(say("no-agents"))
        require_not_negative("n_items", n_items)
        self.value, self.n_agents, self.n_items, self.queries = (
            value,
            int(n_agents),
            int(n_items),
            0,
        )
        self._names = Names("agent", self.n_agents, agents), Names("item", self.n_items, items)

    @property
    def agents(self) -> list[Name]:
        return self._names[0].all

    @property
    def items(self) -> list[Name]:
        return self._names[1].all

    def __repr__(self) -> str:
        return f"<Oracle: {counted(self.n_agents, 'agent')}, {counted(self.n_items, 'item')}>"


class Inquiry:
    """One call's questions to an oracle."""

    def __init__(self, oracle: Oracle) -> None:
        self._oracle, self.queries = oracle, 0
        self.agents, self.items = oracle._names  # noqa: SLF001

    def _shown(self, items: Array) -> str:
        names = ", ".join(map(str, self.items.take(items[:_ITEMS_SHOWN].tolist())))
        return f"[{names}{f', ... ({len(items):,} items)' if len(items) > _ITEMS_SHOWN else ''}]"

    def ask(self, agent: int, items: Array) -> Answer:
        heartbeat()
        self.queries, self._oracle.queries = self.queries + 1, self._oracle.queries + 1
        items = items.view()
        items.flags.writeable = False
        try:
            worth = plain(self._oracle.value(agent, items))
        except Exception as error:
            who, what = self.agents.quoted(agent), self._shown(items)
            raise InputError(say("oracle-raised", who=who, what=what, error=repr(error))) from error
        if not isinstance(worth, Real | Decimal) or worth != worth or abs(worth) == math.inf:
            who, what = self.agents.quoted(agent), self._shown(items)
            raise InputError(say("oracle-gave-no-number", who=who, what=what, given=worth))
        return Answer(agent, items, worth)

    def require_monotone(self, part: Answer, whole: Answer) -> None:
        """Floats may fall by a rounding error, as sums in another order do."""
        slack = _ROUNDING * abs(part.worth) if isinstance(part.worth, float) else 0
        if part.worth - slack > whole.worth:
            raise InputError(
                say(
                    "oracle-not-monotone",
                    who=self.agents.quoted(part.agent),
                    part=self._shown(part.items),
                    more=str(part.worth),
                    whole=self._shown(whole.items),
                    less=str(whole.worth),
                )
            )


def refuse_oracle(given: object, what: str) -> None:
    if isinstance(given, Oracle):
        raise InputError(say("oracle-not-taken", what=what))
