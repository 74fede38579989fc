"""Valuations that can only be asked about."""

import itertools
import math

import numpy as np
import pytest

import fairpar as fp
import oracles


def monotone_tables(random, n, m):
    """Each agent's value of every set of items, by its bits. They are not even subadditive."""
    tables = random.integers(0, random.choice([2, 50]), (n, 2**m))
    tables[:, 0] = 0
    for bits, item in itertools.product(range(2**m), range(m)):
        if bits >> item & 1:
            tables[:, bits] += np.maximum(0, tables[:, bits ^ 1 << item] - tables[:, bits])
    return lambda agent, items: int(tables[agent, sum(1 << int(j) for j in items)])


def plain_verdicts(value, bundles):
    def ends(i, theirs):
        return [value(i, set(theirs) - {j}) <= value(i, bundles[i]) for j in theirs]

    envied = [
        (i, x) for i, own in enumerate(bundles) for x in bundles if value(i, x) > value(i, own)
    ]
    return not envied, all(any(ends(*x)) for x in envied), all(all(ends(*x)) for x in envied)


@pytest.mark.parametrize("seed", range(40))
def test_methods_and_verdicts_for_any_monotone_valuation(seed):
    random = np.random.default_rng(seed)
    n, m = 2 + seed % 3, int(random.integers(0, 8))
    value = monotone_tables(random, n, m)
    oracle = fp.Oracle(value, n, m)
    results = [fp.envy_cycles(oracle), fp.envy_cycles(oracle, pick="best"), fp.allocate(oracle)]
    for alloc in results + ([fp.cut_and_choose(oracle)] if n == 2 else []):
        assert (alloc.owner >= 0).all()
        assert plain_verdicts(value, list(alloc.bundles.values()))[1]
    for owner in random.integers(0, n, (10, m)):
        report = fp.verify(oracle, owner)
        expected = plain_verdicts(value, oracles.bundles_of(owner, n))
        assert (report.ef, report.ef1, report.efx) == expected


def test_cut_and_choose_asks_a_logarithmic_number_of_questions():
    for m in 10, 1000, 100_000:
        weights, asked = np.random.default_rng(m).random((2, m)), []

        def value(agent, items, weights=weights, asked=asked):
            asked.append(agent)
            return weights[agent, items].sum() ** 2

        oracle = fp.Oracle(value, 2, m)
        alloc = fp.cut_and_choose(oracle)
        assert len(asked) == oracle.queries == alloc.stats["queries"]
        assert len(asked) <= 2 * math.ceil(math.log2(m)) + 6


def test_a_faulty_oracle_is_named_with_the_question():
    def oracle(value):
        return fp.Oracle(value, 2, 3, agents=["Ann", "Bo"], items=["cup", "pot", "jar"])

    with pytest.raises(fp.InputError, match=r"ZeroDivisionError.*Ann.*cup") as caught:
        fp.cut_and_choose(oracle(lambda agent, items: 1 / 0))
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
    with pytest.raises(fp.InputError, match="Ann"):
        fp.envy_cycles(oracle(lambda agent, items: math.nan))
    for method in fp.cut_and_choose, fp.envy_cycles:
        with pytest.raises(fp.InputError, match=r"monotone.*cup|cup.*monotone"):
            method(oracle(lambda agent, items: -len(items)))


@pytest.mark.parametrize("name", sorted(set(fp.METHODS) - {"cut_and_choose", "envy_cycles"}))
def test_other_methods_refuse_an_oracle_by_name(name):
    with pytest.raises(fp.InputError, match=rf"{name}.*Oracle|Oracle.*{name}"):
        getattr(fp, name)(fp.Oracle(lambda agent, items: len(items), 2, 4))
