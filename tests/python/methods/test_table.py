"""Every method against its entry in the table, and every kind of limit against its definition."""

import itertools
import re

import numpy as np
import pytest

import fairpar as fp
import oracles
from fairpar.checks.properties import PROPERTY_TABLE
from fairpar.methods.table import METHOD_TABLE
from fairpar.model.holdings import from_pairs
from fairpar.model.instance import problem_of
from fairpar.model.limits import KINDS, QUOTAS, Apart, Copies, Rules, SoftRules
from fairpar.model.names import Names
from fairpar.optimum.program import Program, allowed_pairs, constraints_of
from flow_oracles import keeps_group

DRAW_LIMIT = {
    "copies": lambda random, n, m: [2, *random.integers(0, 3, m - 1)],
    "capacity": lambda random, n, m: [1, *random.integers(1, m, n - 1)],
    "conflicts": lambda random, n, m: [
        (0, 0),
        *np.argwhere(random.random((n, m)) < 0.3 * (np.arange(m) > 0)),
    ],
    "min_load": lambda random, n, m: [0, 1, *[0] * (n - 2)],
    "min_copies": lambda random, n, m: [1, *[0] * (m - 1)],
    "forced": lambda random, n, m: [(1, 0)],
    "clashes": lambda random, n, m: [(1, 2), (2, int(random.integers(3, m)))],
    "groups": lambda random, n, m: [fp.Group("late", [1, 2, 3], at_most=1, total=2)],
    "min_if_open": lambda random, n, m: [0, 0, 0, 2, *[0] * (m - 4)],
    "together": lambda random, n, m: [[0, 2]],
    "apart": lambda random, n, m: [[0, 1]],
    "rules": lambda random, n, m: ["at most 1 per agent where item is 1 or 2"],
    "shares": lambda random, n, m: [3, *random.integers(1, 3, n - 1)],
}
STATED = [kind for kind in KINDS if kind is not SoftRules]  # which have no keyword of their own
PLAIN = [kind for kind in KINDS if kind not in QUOTAS]
MIXES = [mix for size in (0, 1, 2, 3, len(PLAIN)) for mix in itertools.combinations(PLAIN, size)]
MIXES += [(Apart,), (Rules,), (Copies, Rules), STATED]  # few, since each may take many programs


def draw_values(random, kind, n, m):
    """Values of this kind, and of no narrower one even once item 0 is forbidden to someone."""
    values = (
        random.integers(1, 4, (n, m))
        if kind == "any"
        else np.tile(random.integers(1, 3, m), (n, 1))
    )
    if kind == "any":
        values[:, 1:] += 3 * np.arange(n)[:, None]
    elif kind == "restricted":
        values[0, 1:] = 0
    return values


def kinds_of(inst):
    values = inst.to_numpy()
    for i, j in inst.conflicts:
        values[i, j] = 0
    restricted = ((values == 0) | (values == values.max(axis=0))).all()
    return (
        {"any"}
        | ({"restricted"} if restricted else set())
        | ({"identical"} if (values == values[0]).all() else set())
    )


def test_the_tables_cover_the_public_names():
    assert list(METHOD_TABLE) == list(fp.METHODS)
    assert set(DRAW_LIMIT) == {kind.keyword for kind in STATED}
    for name, entry in PROPERTY_TABLE.items():
        assert getattr(fp.Report, name).__doc__ == entry.definition


@pytest.mark.parametrize("name", [x for x in METHOD_TABLE if not METHOD_TABLE[x].is_two_sided])
def test_a_method_does_what_its_entry_says_and_its_hints_work(name):
    entry, random = METHOD_TABLE[name], np.random.default_rng(0)
    outcomes, tried = set(), set()
    cases = list(itertools.product(MIXES, range(2, 5), ["any", "restricted", "identical"]))
    for mix, n, kind in cases[:: 23 if name in ("fairest", "max_nash", "leximin") else 1]:
        if n == 2:  # a team of both could not meet the lower limits
            mix = [limit for limit in mix if limit.keyword != "together"]
        limits = {limit.keyword: DRAW_LIMIT[limit.keyword](random, n, 5) for limit in mix}
        values = draw_values(random, kind, n, 5)
        chores = random.random() < 0.25
        values[:, 0 if name == "max_mms" else -1 :] *= -1 if chores else 1  # it takes no mixture
        inst = fp.Instance(values, negatives="keep", **limits)
        fits = set(mix) <= set(entry.honours) and entry.agents in (None, n)
        fits &= entry.takes_chores or not chores
        fits &= entry.values in kinds_of(inst)
        outcomes.add(fits)
        if not fits:
            with pytest.raises(ValueError, match=f"^{name} .*; use ") as refusal:
                fp.allocate(inst, name)
            for hinted in re.split(", | or ", str(refusal.value).rpartition("; use ")[2]):
                # Once for each mix of limits, and once for each size and kind of values.
                situations = {(hinted, chores, *mix), (hinted, chores, n, kind)}
                if not situations <= tried:
                    assert fp.verify(inst, fp.allocate(inst, hinted)).feasible
                tried |= situations
            continue
        allocation = fp.allocate(inst, name)
        report = fp.verify(inst, allocation)
        assert allocation.method == name
        promised = entry.guarantees_for(problem_of(inst))
        assert promised <= allocation.guarantees <= promised | entry.guarantees | entry.if_checked
        assert all(getattr(report, claim) for claim in allocation.guarantees | {"feasible"})
        bundles = list(allocation.bundles.values())
        expected = oracles.properties(
            inst.to_numpy(), bundles, inst.capacity, inst.conflicts, limits.get("shares")
        )
        assert inst.forced or all(expected[x] for x in allocation.guarantees & expected.keys())
        undefined = {p for p, e in PROPERTY_TABLE.items() if not set(mix) <= set(e.defined_under)}
        undefined |= {
            p for p, e in PROPERTY_TABLE.items() if chores and set(mix) & set(e.not_beside_chores)
        }
        assert undefined - {"stable"} == set(report.undefined)
        assert undefined | {"stable"} == {p for p in fp.PROPERTIES if getattr(report, p) is None}
    assert True in outcomes


@pytest.mark.parametrize(
    "kind", [k for k in STATED if k.keyword != "shares"], ids=lambda kind: kind.keyword
)
def test_a_limit_means_the_same_as_a_check_as_rows_and_transposed(kind):
    random, verdicts = np.random.default_rng(1), set()
    agents, items = Names("agent", 3), Names("item", 4)
    for _ in range(300):
        given = DRAW_LIMIT[kind.keyword](random, 3, 4)
        limit, held = kind.parse(given, agents, items), random.random((3, 4)) < 0.25
        allowed = {
            "copies": lambda given, held: (held.sum(axis=0) <= given).all(),
            "capacity": lambda given, held: (held.sum(axis=1) <= given).all(),
            "conflicts": lambda given, held: not any(held[i, j] for i, j in given),
            "min_load": lambda given, held: (held.sum(axis=1) >= given).all(),
            "min_copies": lambda given, held: (held.sum(axis=0) >= given).all(),
            "forced": lambda given, held: all(held[i, j] for i, j in given),
            "clashes": lambda given, held: not any(held[:, x].all(axis=1).any() for x in given),
            "groups": lambda given, held: keeps_group(given[0], held),
            "min_if_open": lambda given, held: held[:, 3].sum() != 1,
            "together": lambda given, held: (held[0] == held[2]).all(),
            "apart": lambda given, held: not (held[0] & held[1]).any(),
            "rules": lambda given, held: not held[:, 1:3].all(axis=1).any(),
        }[kind.keyword](given, held)
        assert (limit.breach(from_pairs(agents, items, *np.nonzero(held))) is None) == allowed

        problem = problem_of(fp.Instance(np.ones((3, 4)), copies=3)).with_limit(limit)
        program = Program(problem, allowed_pairs(problem), constraints_of(problem))
        x = program.completed(held[program.pairs.agents, program.pairs.items])
        model, is_listed = program.model(x), x[: program.n_pairs].sum() == held.sum()
        keeps = (
            is_listed and (x >= model.lower).all() and not model.breaches(model.row_sums(x)).any()
        )
        assert keeps == allowed
        verdicts.add(bool(allowed))

        if kind.keyword in ("clashes", "groups", "min_if_open", "together", "apart"):
            with pytest.raises(ValueError, match="cannot change places"):
                limit.transposed()
            continue
        swapped = limit.transposed()
        holdings = from_pairs(swapped.agents, swapped.items, *np.nonzero(held.T))
        assert (swapped.breach(holdings) is None) == allowed
    assert verdicts == {True, False}


def test_auto_checks_its_options():
    with pytest.raises(ValueError, match="prefer must be one of"):
        fp.allocate([[1, 2], [2, 1]], prefer="nonsense")
    with pytest.raises(TypeError, match="'alpha' needs a method"):
        fp.allocate(fp.Instance([[1, 2], [2, 1]], capacity=1), alpha=0.5)
