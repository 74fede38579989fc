"""Ties by lot. The agents and the items are put in an order drawn by name, and a method runs."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fairpar.methods.order import checked_seed
from fairpar.model.allocation import Allocation, holdings_of, make_allocation
from fairpar.model.holdings import from_pairs, from_portions
from fairpar.model.instance import Instance, InstanceLike, as_instance, instance_of, problem_of
from fairpar.model.keys import pair_keys
from fairpar.model.limits import Groups
from fairpar.model.matrix import row_indices, row_starts
from fairpar.model.names import Name, Names
from fairpar.model.problem import Problem
from fairpar.model.scale import Array
from fairpar.model.values import Values

_SEEDS = 10**6


def digest(text: str) -> int:
    """64 bits of BLAKE2b (RFC 7693), which is the same everywhere."""
    import hashlib  # slow to import, and only a seed needs it

    hashed = hashlib.blake2b(text.encode(errors="surrogatepass"), digest_size=8)
    return int.from_bytes(hashed.digest(), "little")


class OwnSeed(int):
    """The seed that the names give. Whoever fills in a sheet can know it, and could try answers
    that turn a tie. So with this one each pair has a ticket, and no other value has a say.
    """


def seed_of(agents: Names) -> OwnSeed:
    """A digest of the names in sorted order, short enough to be typed.

    The items have no part in it: in a sheet of choices, a corrected answer may add or remove one.
    """
    return OwnSeed(digest(ascii(sorted(map(str, agents.all)))) % _SEEDS)


def _key(name: Name) -> int:
    return name % 2**64 if type(name) is int else digest(str(name))


def tickets_of(names: Names, seed: int) -> Array:
    """They depend on the seed and the name alone: SplitMix64, as in pram/random.hpp."""
    keys: Array
    if names.labels is None:
        keys = np.arange(names.count, dtype=np.uint64)
    else:
        keys = np.fromiter(map(_key, names.labels), np.uint64, names.count)
    tickets = keys * np.uint64(0x9E3779B97F4A7C15) + np.uint64(digest(f"{names.kind} {seed}"))
    for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1):
        tickets = (tickets ^ (tickets >> np.uint64(shift))) * np.uint64(factor)
    return tickets


def drawn_order(names: Names, seed: int) -> Array:
    return np.argsort(tickets_of(names, seed), kind="stable")


def _reordered_values(values: Values, agent_order: Array, item_order: Array) -> Values:
    data, stored = values.storage.data, None
    if values.stored is None:
        data = data.reshape(values.shape)[np.ix_(agent_order, item_order)]
    else:
        rows = np.argsort(agent_order)[row_indices(values.stored[0])]
        columns = np.argsort(item_order)[values.stored[1]]
        order = np.argsort(pair_keys(rows, columns))
        data = data[order]
        stored = row_starts(rows, values.shape[0]), columns[order].astype(np.int32)
    return Values(replace(values.storage, data=np.ascontiguousarray(data)), values.shape, stored)


def _reordered(problem: Problem, agent_order: Array, item_order: Array, seed: int) -> Problem:
    agents, items = problem.agents.at(agent_order), problem.items.at(item_order)
    agent_places, item_places = np.argsort(agent_order), np.argsort(item_order)
    limits = []
    for limit in problem.limits.values():
        limits.append(moved := limit.moved(agents, agent_places, items, item_places))
        if isinstance(moved, Groups):  # their order too may follow that of a file
            groups = sorted(moved.by_name(), key=lambda group: digest(f"{seed} {group.name}"))
            limits.append(Groups.parse(groups, agents, items))
    values = _reordered_values(problem.values, agent_order, item_order)
    tickets = (
        (tickets_of(agents, seed), tickets_of(items, seed)) if isinstance(seed, OwnSeed) else None
    )
    return Problem(values, agents, items, limits, tickets=tickets)


def by_lot(
    instance: InstanceLike, seed: int | None, method: Callable[[Instance], Allocation]
) -> Allocation:
    """The method's result in the drawn order, put back into that of the instance."""
    if seed is None:
        return method(as_instance(instance))
    problem, seed = problem_of(instance), seed if isinstance(seed, OwnSeed) else checked_seed(seed)
    agent_order, item_order = drawn_order(problem.agents, seed), drawn_order(problem.items, seed)
    found = method(instance_of(_reordered(problem, agent_order, item_order, seed)))
    (holders, held), counts = holdings_of(found).pairs(), holdings_of(found).counts
    pairs = problem.agents, problem.items, agent_order[holders], item_order[held]
    return make_allocation(
        from_pairs(*pairs) if counts is None else from_portions(*pairs, counts),
        method=found.method,
        guarantees=found.guarantees,
        payments=None if found.payments is None else found.payments[np.argsort(agent_order)],
        prices=None if found.prices is None else found.prices[np.argsort(item_order)],
        stats=found.stats | {"seed": int(seed)},
    )
