"""The greatest chance that each pair may have, from the forms that users give."""

import math
import numbers
import sys
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from fairpar.errors import Infeasible, InputError, located
from fairpar.messages.message import say
from fairpar.messages.wording import keyword
from fairpar.model.keys import pair_keys
from fairpar.model.limits import Forced
from fairpar.model.limits.pairs import IndexPairs
from fairpar.model.matrix import Rows, row_starts
from fairpar.model.names import Name
from fairpar.model.problem import Problem
from fairpar.model.scale import Array, simplest, to_fraction

MaxChance: TypeAlias = Any  # see `lottery`

_MOST_FLOW = 2**31 - 1  # the exact flow counts all the chances together in 32 bits


def to_proportion(given: Any, what: str) -> Fraction:
    """From 0 to 1, from a number or its text. The float nearest to a third means a third."""
    try:
        if isinstance(given, str) and given.strip().endswith("%"):
            exact = to_fraction(given.strip()[:-1]) / 100
        elif isinstance(given, str) and "/" in given:
            exact = Fraction(given)
        else:
            exact = to_fraction(given)
    except (ValueError, ZeroDivisionError):
        exact = None
    if exact is None or not 0 <= exact <= 1:
        raise InputError(say("proportion-form", what=what, given=given))
    return simplest(exact)


class WholeCaps(NamedTuple):
    """In units of 1 / unit, as the kernels take them."""

    unit: int
    usual: int
    exceptions: Rows
    of_exception: Array


@dataclass(frozen=True)
class Caps:
    """Pair k has the cap ``distinct[codes[k]]``, and every other the usual one."""

    usual: Fraction
    pairs: IndexPairs
    codes: Array
    distinct: list[Fraction]

    def in_units(self, n_agents: int, n_placed: int) -> WholeCaps:
        """Exact if the caps have a small common denominator, and otherwise rounded down."""
        most = _MOST_FLOW // max(n_placed, 1)
        unit = math.lcm(*(cap.denominator for cap in [self.usual, *self.distinct]))
        if unit > most:
            unit = 1 << (most.bit_length() - 1)
        order = np.argsort(pair_keys(self.pairs.agents, self.pairs.items))
        rows = row_starts(self.pairs.agents, n_agents), self.pairs.items[order].astype(np.int32)
        amounts = np.array([int(cap * unit) for cap in self.distinct], np.int64)
        return WholeCaps(unit, int(self.usual * unit), rows, amounts[self.codes[order]])


def _is_number(given: Any) -> bool:
    return isinstance(given, numbers.Number | str)


def _triples(given: Any) -> Iterator[tuple[Name, Name, Any]]:
    forms = "a number, (agent, item, cap) triples, a dict of pairs, or a matrix"
    if not isinstance(given, Iterable):
        raise InputError(say("max-chance-form", forms=forms, given=given))
    for entry in given.items() if isinstance(given, Mapping) else given:
        if isinstance(given, Mapping) and isinstance(entry[1], Mapping):
            yield from ((entry[0], item, cap) for item, cap in entry[1].items())
            continue
        is_pair = isinstance(given, Mapping) and isinstance(entry[0], tuple)
        triple = (*entry[0], entry[1]) if is_pair else entry
        if isinstance(triple, str) or not hasattr(triple, "__len__") or len(triple) != 3:
            raise InputError(say("max-chance-entry-form", forms=forms, entry=entry))
        yield tuple(triple)


def _from_triples(given: Any, problem: Problem) -> tuple[IndexPairs, Array, list[Fraction]]:
    caps: dict[tuple[int, int], Fraction] = {}
    known: dict[Any, Fraction] = {}
    for agent, item, cap in _triples(given):
        try:
            pair = problem.agents.index(agent), problem.items.index(item)
        except ValueError as error:
            raise located(error, keyword("max_chance")) from None
        what = f"the cap of {problem.agents.quoted(pair[0])} for {problem.items.quoted(pair[1])}"
        if not _is_number(cap) or cap not in known:
            known[cap] = to_proportion(cap, what)
        if caps.setdefault(pair, known[cap]) != known[cap]:
            raise InputError(
                say("cap-twice", what=what, first=f"{float(caps[pair]):g}", second=cap)
            )
    codes = {cap: code for code, cap in enumerate(dict.fromkeys(caps.values()))}
    coded = np.array([codes[cap] for cap in caps.values()], np.int64)
    return IndexPairs.of(list(caps)), coded, list(codes)


def _from_matrix(matrix: Array, problem: Problem) -> tuple[IndexPairs, Array, list[Fraction]]:
    if matrix.shape != problem.values.shape:
        raise InputError(say("max-chance-shape", shape=matrix.shape, expected=problem.values.shape))
    distinct, codes = np.unique(matrix.ravel(), return_inverse=True)
    pairs = IndexPairs(*np.divmod(np.arange(matrix.size), max(matrix.shape[1], 1)))
    return (
        pairs,
        codes,
        [to_proportion(cap, f"each entry of {keyword('max_chance')}") for cap in distinct],
    )


def _require_room_for_forced(caps: Caps, problem: Problem) -> None:
    if not (forced := problem.limit(Forced)):
        return
    is_low = np.array([cap < 1 for cap in caps.distinct], bool)[caps.codes]
    if (both := is_low & forced.contains(caps.pairs.agents, caps.pairs.items)).any():
        k = np.argmax(both)
        i, j, cap = caps.pairs.agents[k], caps.pairs.items[k], caps.distinct[caps.codes[k]]
        error = Infeasible(
            say(
                "cap-on-forced-pair",
                what=problem.items.spoken(j),
                who=problem.agents.spoken(i),
                cap=f"{float(cap):g}",
            )
        )
        error.agents, error.items = (problem.agents[i],), (problem.items[j],)
        raise error


def to_caps(given: MaxChance, problem: Problem) -> Caps:
    usual: Any = 1
    if _is_number(given):
        usual, given = given, ()
    elif isinstance(given, tuple) and len(given) == 2 and _is_number(given[0]):
        usual, given = given
    if "pandas" in sys.modules and isinstance(given, sys.modules["pandas"].DataFrame):
        given = given.to_dict("index")
    read = _from_matrix if isinstance(given, np.ndarray) else _from_triples
    caps = Caps(to_proportion(usual, "max_chance"), *read(given, problem))
    _require_room_for_forced(caps, problem)
    return caps
