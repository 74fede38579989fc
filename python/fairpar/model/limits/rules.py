"""Quotas and conditions over attributes; and agents who are kept apart, which is such a quota."""

import copy
import dataclasses
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, NoReturn, TypeAlias, TypedDict

import numpy as np

from fairpar.errors import InputError, located
from fairpar.messages.message import say
from fairpar.messages.phrases import counted, listing
from fairpar.messages.wording import noun
from fairpar.model.holdings import Holdings
from fairpar.model.limits.base import Limit
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.limits.sums import NO_BOUND, PairSums, Side
from fairpar.model.limits.together import Teams, agent_lists
from fairpar.model.names import Name, Names
from fairpar.model.rules.attributes import AGENT, ITEM, Attributes, Column, Table
from fairpar.model.rules.eligibility import Eligibility
from fairpar.model.rules.forms import OnlyIf, Quota, Rule
from fairpar.model.rules.keywords import with_own_keywords
from fairpar.model.rules.tally import Tally
from fairpar.model.rules.text import read_rule
from fairpar.model.scale import Array, Number, Scale, show, to_fraction
from fairpar.model.witness import Witness

GivenRules: TypeAlias = Iterable[Rule | str] | None

_OPPOSITE = {"in": "in", "not in": "not in", ">=": "<=", "<=": ">="}


def _renamed(rule: Rule, attributes: Attributes, names: Attributes) -> Rule:
    """With each attribute as ``names`` calls it. Those are the same tables, or are transposed."""

    def renamed(name: Any, side: str | None = None) -> Any:
        if not isinstance(name, str):
            return name
        column = attributes.find(name, side)
        if names is not attributes:
            column = column._replace(side=AGENT if column.side == ITEM else ITEM)
        return names.name_of(column)

    if isinstance(rule, OnlyIf):
        own, other = renamed(rule.agent_attribute, AGENT), renamed(rule.item_attribute, ITEM)
        if names is attributes:
            return OnlyIf(own, rule.relation, other)
        return OnlyIf(other, _OPPOSITE[rule.relation], own)
    where = {renamed(name): values for name, values in rule.choices().items()}
    if len(where) < len(rule.choices()):
        raise InputError(say("rule-tests-twice", name=next(iter(where))))
    others = {x: renamed(getattr(rule, x)) for x in ("sum", "distinct", "at_least", "at_most")}
    per = list(map(renamed, rule.per))
    if {AGENT: ITEM, ITEM: AGENT}.get(others["sum"]) in per:  # "4 students per project" is a count
        others["sum"] = None
    return dataclasses.replace(rule, per=per, where=where, **others)


def _place_of(rule: Any) -> str:
    return f"the rule {str(rule)!r:.200}"


def named_as_in(rule: Rule | str, attributes: Attributes) -> Rule:
    """With each attribute spelt as in its table, and the sides as "agent" and "item"."""
    try:
        read = read_rule(rule, attributes.knows) if isinstance(rule, str) else rule
        return _renamed(read, attributes, attributes)
    except InputError as error:
        raise located(error, _place_of(rule)) from None


def in_nouns(rule: Rule) -> str:
    """Its text, with the present call's words for the two sides, and in its language."""
    if isinstance(rule, OnlyIf):
        return with_own_keywords(str(rule))
    one = {side: noun(side).one for side in (AGENT, ITEM)}
    per, where = (
        [one.get(x, x) for x in rule.per],
        {one.get(x, x): y for x, y in rule.choices().items()},
    )
    distinct = noun(rule.distinct).many if rule.distinct in one else rule.distinct
    return with_own_keywords(
        str(dataclasses.replace(rule, per=per, where=where, distinct=distinct))
    )


def _breaches(tally: Tally, pairs: IndexPairs) -> Iterator[tuple[Witness, Fraction]]:
    """Each with its size."""
    found = tally.sums.misses(pairs.agents, pairs.items)
    for group, amount, miss in zip(*(x.tolist() for x in found), strict=True):
        who, what = tally.in_words(group, amount)
        message = say(
            "quota-exceeded" if miss > 0 else "quota-unmet",
            who=who,
            what=what,
            bound=tally.shown(amount - miss),
            is_one=amount - miss == tally.scale,
            or_none=tally.quota.or_none,
        )
        agent, item = map(tally.label(group).get, (Column(AGENT), Column(ITEM)))
        size = Fraction(abs(miss), tally.scale)
        yield Witness("feasible", message, agent, item=item, amount=_number(size)), size


def _number(amount: Fraction) -> Number:
    return int(amount) if amount.denominator == 1 else float(amount)


def _own_quota(sums: PairSums) -> tuple[Any, ...] | None:
    """Of upper bounds on each agent alone. Those that are alike for all hold in every bundle."""
    agents, most, kinds = sums.agents, np.atleast_2d(sums.at_most), sums.kinds
    counts_agents = kinds and kinds.sums.agents is not agents
    if not agents.are_alone or counts_agents or (most == NO_BOUND).all():
        return None
    bound = agents.grouped()
    weights, by_agent = np.zeros(agents.n_members, np.int64), np.full(agents.n_members, NO_BOUND)
    weights[bound] = agents.weights_of(bound)
    by_agent[bound] = np.broadcast_to(most.max(axis=1), agents.n_groups)[agents.groups[1]]
    if (weights == weights[0]).all() and (by_agent == by_agent[0]).all():
        return None
    by_group = np.broadcast_to(most.max(axis=0), sums.items.n_groups).copy()
    of_items = kinds and kinds.values_of_items
    return agents._replace(weights=weights), sums.items, by_agent, by_group, of_items


class _Data(TypedDict):
    rules: list[dict[str, Any] | tuple[str, str, str]]  # the fields of a Quota, or of an OnlyIf
    tables: list[Table]


class Rules(Limit):
    keyword = noun = "rules"
    is_soft = False
    data: _Data

    @classmethod
    def parse(cls, given: GivenRules, agents: Names, items: Names) -> "Rules":
        return cls.of(given, Attributes.of(agents, items, {}, {}))

    @classmethod
    def of(cls, given: GivenRules, attributes: Attributes) -> "Rules":
        if isinstance(given, str | Mapping) or not isinstance(given, Iterable | None):
            raise InputError(say("rules-form", given=given))
        fields: list[Any] = []
        for rule in given or ():
            if not isinstance(rule, str | Quota | OnlyIf):
                raise InputError(say("rules-form", given=rule))
            read = named_as_in(rule, attributes)
            fields.append(vars(read) if isinstance(read, Quota) else dataclasses.astuple(read))
        data = _Data(rules=fields, tables=[attributes.tables[AGENT], attributes.tables[ITEM]])
        limit = cls(attributes.names[AGENT], attributes.names[ITEM], data)
        _ = limit.compiled  # so that every error comes now
        return limit

    @cached_property
    def attributes(self) -> Attributes:
        return Attributes.of(self.agents, self.items, *self.data["tables"])

    @cached_property
    def rules(self) -> list[Rule]:
        return [Quota(**x) if isinstance(x, dict) else OnlyIf(*x) for x in self.data["rules"]]

    @property
    def own_rules(self) -> list[Rule]:
        """Those that are hard, or those that are soft. Both kinds of limit share ``data``."""
        return [x for x in self.rules if (getattr(x, "penalty", None) is not None) == self.is_soft]

    @cached_property
    def compiled(self) -> list[Tally | Eligibility]:
        compiled: list[Tally | Eligibility] = []
        for rule in self.own_rules:
            try:
                compiled.append(
                    Tally(rule, self.attributes)
                    if isinstance(rule, Quota)
                    else Eligibility(rule, self.attributes)
                )
            except InputError as error:
                raise located(error, _place_of(in_nouns(rule))) from None
        return compiled

    @property
    def tallies(self) -> list[Tally]:
        return [x for x in self.compiled if isinstance(x, Tally)]

    @cached_property
    def barred_pairs(self) -> IndexPairs:
        """Those that fail a condition. They count as conflicts, for envy too."""
        parts = (x.barred_pairs() for x in self.compiled if isinstance(x, Eligibility))
        return sum(parts, IndexPairs.of([]))

    def implied_copies(self) -> Array | None:
        """Where a quota has an upper bound for each item alone, that replaces the one copy."""
        copies, n = None, self.agents.count
        for tally in self.tallies:
            is_of_items = tally.per == [Column(ITEM)] and all(x.side == ITEM for x in tally.where)
            if is_of_items and tally.quota.at_most is not None:
                copies = np.full(self.items.count, NO_BOUND) if copies is None else copies
                items = tally.sums.items.grouped()
                most = tally.sums.transposed().implied_loads()[1][items]
                most = np.full_like(most, n) if tally.summed else most
                copies[items] = np.minimum(copies[items], most)
        return None if copies is None else np.where(copies == NO_BOUND, 1, copies)

    def binds(self) -> bool:
        return bool(self.own_rules)

    def summary(self) -> str:
        return counted(len(self.own_rules), self.noun[:-1])

    def _condition_breach(self, test: Eligibility, pairs: IndexPairs) -> Witness | None:
        if not (is_barred := test.bars(pairs)).any():
            return None
        i, j = pairs.agents[np.argmax(is_barred)], pairs.items[np.argmax(is_barred)]
        own, other = (
            f"{x} {listing(test.cell(x, k)) or 'empty'}"
            for x, k in zip(test.columns, (i, j), strict=True)
        )
        who, what = self.agents.spoken(i), self.items.spoken(j)
        message = say(
            "condition-unmet", who=who, own=own, what=what, other=other, rule=str(test.rule)
        )
        return Witness("feasible", message, self.agents[i], item=self.items[j])

    def breach(self, holdings: Holdings) -> Witness | None:
        pairs = IndexPairs(*holdings.each_piece())
        for part in self.compiled:
            if isinstance(part, Eligibility):
                witness = self._condition_breach(part, pairs)
            else:
                witness = next((x for x, _ in _breaches(part, pairs)), None)
            if witness:
                return witness
        return None

    def condition_against(self, agent: int, item: int) -> OnlyIf | None:
        pair = IndexPairs.of([(agent, item)])
        return next(
            (x.rule for x in self.compiled if isinstance(x, Eligibility) and x.bars(pair)[0]), None
        )

    def transposed(self) -> "Rules":
        swapped = self.attributes.transposed()
        for test in self.compiled:
            # An empty cell opens an item to all, but means no such thing for an agent.
            if (
                isinstance(test, Eligibility)
                and test.rule.relation != "not in"
                and test.has_empty_cells()
            ):
                raise InputError(say("condition-not-transposable", rule=str(test.rule)))
        return self.of([_renamed(rule, self.attributes, swapped) for rule in self.rules], swapped)

    def moved(
        self, agents: Names, agent_places: Array, items: Names, item_places: Array
    ) -> "Rules":
        return self.of(self.rules, self.attributes.moved(agents, agent_places, items, item_places))

    def side_constraints(self) -> list[PairSums]:
        return [tally.sums for tally in self.tallies]

    @cached_property
    def own_quotas(self) -> list[Any]:
        """For the checks of envy, as in model/pair_sums.hpp."""
        return list(filter(None, map(_own_quota, self.side_constraints())))


class SoftRules(Rules):
    """Quotas with a penalty, which no allocation is infeasible for breaking."""

    keyword, noun, is_soft = "soft_rules", "soft rules", True

    allowance: list[int] | None = None  # the most steps by which each may be breached in all

    def as_far_as_in(self, holdings: Holdings) -> "SoftRules":
        """The same, but none may be breached by more in all than it is here."""
        limited = copy.copy(self)
        limited.allowance = self.steps_breached(holdings)
        return limited

    def breach(self, holdings: Holdings) -> Witness | None:
        if self.allowance is None or np.all(
            np.less_equal(self.steps_breached(holdings), self.allowance)
        ):
            return None
        return self.breaches(holdings)[0]

    def costs(self, scale: Scale) -> list[Fraction]:
        """Of one step of each rule's breach, in units."""
        costs = [scale.units(x.quota.penalty or 0) / x.scale for x in self.tallies]
        return [Fraction(max(1, round(x))) for x in costs] if scale.binary else costs

    def steps_breached(self, holdings: Holdings) -> list[int]:
        return [
            int(np.abs(x.sums.misses(*holdings.each_piece()).misses).sum()) for x in self.tallies
        ]

    def breaches(self, holdings: Holdings, with_costs: bool = True) -> list[Witness]:
        """With costs, each one's ``amount`` is its cost, and otherwise its size."""
        found = []
        for tally in self.tallies:
            for witness, size in _breaches(tally, IndexPairs(*holdings.each_piece())):
                cost = _number(size * to_fraction(tally.quota.penalty))
                message = say("soft-breach", breach=witness.message, cost=show(cost))
                found.append(
                    dataclasses.replace(witness, message=message, amount=cost)
                    if with_costs
                    else witness
                )
        return found

    def side_constraints(self) -> list[PairSums]:
        return [dataclasses.replace(x.sums, soft_rule=k) for k, x in enumerate(self.tallies)]


class Apart(Limit):
    """``data`` has lists of agents, of which no two may hold the same item."""

    keyword = "apart"
    noun = "agents kept apart"
    data: list[list[int]]

    @classmethod
    def parse(cls, given: Teams, agents: Names, items: Names) -> "Apart":
        return cls.of(agent_lists(given, agents, cls.keyword), agents, items)

    @classmethod
    def of(cls, lists: Iterable[Iterable[int]], agents: Names, items: Names) -> "Apart":
        distinct = (sorted(set(some)) for some in lists)
        return cls(agents, items, [some for some in distinct if len(some) > 1])

    @cached_property
    def _sums(self) -> PairSums:
        members = IndexPairs.of([(i, k) for k, some in enumerate(self.data) for i in some])
        lists = Side(members.to_rows(self.agents.count, len(self.data)), len(self.data))
        return PairSums(lists, Side.one_by_one(self.items.count), at_most=1)

    def by_name(self) -> list[list[Name]]:
        return [self.agents.take(some) for some in self.data]

    def binds(self) -> bool:
        return bool(self.data)

    def summary(self) -> str:
        return self.noun

    def breach(self, holdings: Holdings) -> Witness | None:
        pairs = IndexPairs(*holdings.pairs())
        if not len(crowded := self._sums.misses(pairs.agents, pairs.items).groups):
            return None
        places, groups = self._sums.memberships(pairs.agents, pairs.items)
        both = pairs[places[groups == crowded[0]]]
        (i, k), j = both.agents[:2], both.items[0]
        who, what = [self.agents.spoken(i), self.agents.spoken(k)], self.items.spoken(j)
        return Witness(
            "feasible",
            say("not-apart", who=who, what=what),
            self.agents[i],
            self.agents[k],
            self.items[j],
        )

    def transposed(self) -> NoReturn:
        raise InputError(say("apart-not-transposable"))

    def moved(
        self, agents: Names, agent_places: Array, items: Names, item_places: Array
    ) -> "Apart":
        lists = (agent_places[some] for some in self.data)
        return self.of((some[some >= 0].tolist() for some in lists), agents, items)

    def side_constraints(self) -> list[PairSums]:
        return [self._sums]
