"""The best assignment, as an expert would find it with other solvers."""

import time
from collections.abc import Callable
from typing import NamedTuple

import lap
import lapjv
import numpy as np
import pylmcf
import scipy.sparse as sp
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow
from scipy.optimize import linear_sum_assignment

from bench.harness import Job, Measured
from fairpar.model.scale import Array

N_BEST = 30
# SciPy is the slowest at 3,000 rows already, and at 8,000 takes minutes on correlated values.
MOST_ROWS_FOR_SCIPY = 3000


def one_each(values: Array) -> dict[str, Job]:
    """Each job gives every agent's item. The costs are made beforehand, in the form it likes."""
    costs = (values.max() - values).astype(np.float64)
    narrow = costs.astype(np.float32)
    jobs: dict[str, Job] = {
        "lap": lambda: lap.lapjv(costs)[1],
        "lapjv": lambda: lapjv.lapjv(costs, force_doubles=True)[0],
        "lapjv in float32": lambda: lapjv.lapjv(narrow)[0],
    }
    if len(values) <= MOST_ROWS_FOR_SCIPY:
        jobs["SciPy"] = lambda: linear_sum_assignment(costs)[1]
    return jobs


class Network(NamedTuple):
    """The arcs are sorted, and no cost is negative. The last node is the sink."""

    tails: Array
    heads: Array
    capacities: Array
    costs: Array
    supplies: Array
    total_at_no_cost: int


def network_of(pairs: sp.csr_array, capacity: int, copies: int) -> Network:
    """An agent may also send flow straight to the sink, so that any set of pairs will do."""
    n, m = pairs.shape
    sink, ends, top = n + m, pairs.indptr[1:], int(pairs.data.max())
    tails = np.r_[np.repeat(np.arange(n), np.diff(pairs.indptr) + 1), n:sink]
    heads = np.r_[np.insert(n + pairs.indices, ends, sink), np.full(m, sink)]
    limits = np.r_[np.insert(np.ones(pairs.nnz, np.int64), ends, capacity), np.full(m, copies)]
    costs = np.r_[np.insert(top - pairs.data, ends, top), np.zeros(m, np.int64)]
    supplies = np.r_[np.full(n, capacity), np.zeros(m, np.int64), -n * capacity]
    nodes = tails.astype(np.int32), heads.astype(np.int32)
    return Network(*nodes, limits, costs, supplies, n * capacity * top)


def by_ortools(network: Network) -> Measured:
    """The seconds of solving alone, and the total."""
    flow = SimpleMinCostFlow()
    flow.add_arcs_with_capacity_and_unit_cost(*network[:4])
    flow.set_nodes_supplies(np.arange(len(network.supplies)), network.supplies)
    start = time.perf_counter()
    flow.solve()
    return Measured(time.perf_counter() - start, network.total_at_no_cost - flow.optimal_cost())


def by_lemon(network: Network) -> Measured:
    """Likewise, by its network simplex."""
    graph = pylmcf.Graph(len(network.supplies), network.tails, network.heads)
    graph.set_edge_capacities(network.capacities)
    graph.set_edge_costs(network.costs)
    graph.set_node_supply(network.supplies)
    start = time.perf_counter()
    graph.solve()
    return Measured(time.perf_counter() - start, network.total_at_no_cost - graph.total_cost())


FLOW_SOLVERS = {"LEMON": by_lemon, "OR-Tools": by_ortools}


def on_best_pairs(
    values: Array, capacity: int, copies: int, solver: Callable[[Network], Measured]
) -> int:
    """The total over each agent's and each item's best few pairs, which may miss the optimum."""
    n, m = values.shape
    items = np.argpartition(values, -N_BEST, axis=1)[:, -N_BEST:]
    agents = np.argpartition(np.ascontiguousarray(values.T), -N_BEST, axis=1)[:, -N_BEST:]
    chosen = np.union1d(np.arange(n)[:, None] * m + items, agents * m + np.arange(m)[:, None])
    pairs = sp.csr_array((values.ravel()[chosen], np.divmod(chosen, m)), (n, m))
    return solver(network_of(pairs, capacity, copies)).result
