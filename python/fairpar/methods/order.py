"""The order in which agents take turns: as given, or by lot."""

import operator
import os
from collections.abc import Sequence
from string import ascii_uppercase
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

from fairpar.errors import InputError, require_not_negative
from fairpar.messages.message import say
from fairpar.model.names import Name, Names
from fairpar.model.scale import Array

Order: TypeAlias = Sequence[Name] | Literal["random"] | None


class Turns(NamedTuple):
    """The agents' indices, or None for the order of the rows; and the record of any draw."""

    indices: Array | None
    stats: dict[str, Any]


def checked_seed(seed: int) -> int:
    require_not_negative("seed", seed)
    return operator.index(seed)


def seed_or_random(seed: int | None) -> int:
    return int.from_bytes(os.urandom(4), "little") if seed is None else checked_seed(seed)


def _drawn(agents: Names, seed: int | None) -> Turns:
    seed = seed_or_random(seed)
    tickets = np.random.PCG64(seed).random_raw(agents.count)  # the same in every NumPy
    indices = np.argsort(tickets, kind="stable").astype(np.int32)
    return Turns(indices, {"order": agents.take(indices.tolist()), "seed": seed})


def listed_order(agents: Names, order: Sequence[Name]) -> Array:
    indices = np.array([agents.index(agent) for agent in order], dtype=np.int32)
    turns = np.bincount(indices, minlength=agents.count)
    if (turns != 1).any():
        i = np.argmax(turns != 1)
        raise InputError(say("order-repeats", who=agents.quoted(i), times=turns[i]))
    return indices


def turn_order(agents: Names, order: Order, seed: int | None) -> Turns:
    if isinstance(order, str) and order == "random":
        return _drawn(agents, seed)
    if seed is not None:
        raise InputError(say("seed-needs-random-order"))
    return Turns(None if order is None else listed_order(agents, order), {})


def listed_turns(agents: Names, sequence: str | Sequence[Name]) -> Array:
    """From agents, or from a letter for each turn. An agent may have any number of turns."""
    turns: list[Name] = list("".join(sequence.split()) if isinstance(sequence, str) else sequence)
    if not turns:
        raise InputError(say("sequence-empty"))
    if isinstance(sequence, str) and not set(turns) <= set(agents.labels or ()):
        letters = ascii_uppercase[: agents.count]
        if odd := [x for x in turns if x not in letters]:
            raise InputError(say("sequence-letter", letter=odd[0], last=letters[-1]))
        return np.array(list(map(letters.index, turns)), np.int32)
    return np.array(list(map(agents.index, turns)), np.int32)
