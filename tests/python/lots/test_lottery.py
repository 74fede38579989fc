"""The chances of lotteries against linear programs and exact eating, and draws against chances."""

import csv
import json
import pickle
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.stats import binom

import fairpar as fp
import oracles
import released_lotteries
from flow_oracles import draw_cases, group_bounds, held_in, with_item_sets
from helpers import output_of, same_on_any_threads


def numerators(lot):
    scaled = lot.to_numpy() * lot.denominator
    assert np.abs(scaled - np.rint(scaled)).max(initial=0) < 1e-4
    return np.rint(scaled).astype(np.int64)


def rows_of(case):
    """Each limit as a matrix over the pairs, with its bounds."""
    n, m = case.values.shape
    rows = [
        (np.kron(np.eye(n, dtype=int), np.ones(m, int)), case.min_load, case.capacity),
        (np.tile(np.eye(m, dtype=int), n), case.min_copies, case.copies),
    ]
    for group in case.groups:
        members = np.isin(range(m), group.items)
        at_least, at_most, total = group_bounds(group)
        rows.append((np.kron(np.eye(n, dtype=int), members), at_least, at_most))
        rows.append((np.tile(members, n)[None].astype(int), 0, total))
    return rows


def greatest(gains, case, caps, *further):
    """By a linear program; None if it is infeasible."""
    upper = np.where(case.forced, 1, caps * ~case.banned)
    found = milp(
        -np.ravel(gains).astype(float),
        constraints=[LinearConstraint(*row) for row in [*rows_of(case), *further]],
        bounds=Bounds(case.forced.ravel(), upper.ravel()),
    )
    return None if found.x is None else -found.fun


def draw_spreads(count, seed, most_agents=6, most_items=7):
    for case, random in draw_cases(count, seed, most_agents, most_items):
        if random.random() < 0.4:
            case = with_item_sets(case, random, disjoint=True)
        if random.random() < 0.15:
            case = replace(case, values=case.values - case.values.max() // 2)
        usual = random.choice([1, 1, 0.9, 2 / 3, 0.5, 0.37, random.uniform(0.5, 1)])
        caps = np.full(case.values.shape, usual)
        own = (random.random(caps.shape) < 0.2) & ~case.forced & (random.random() < 0.3)
        caps[own] = random.choice([0, 0.25, 1], own.sum())
        given = (usual, [(i, j, caps[i, j]) for i, j in np.argwhere(own).tolist()])
        quality = random.choice([None, None, 1, 0.99, 0.9, 0.7, 0])
        inst = case.instance(sp.csr_matrix if random.random() < 0.3 else np.asarray)
        yield case, inst, caps, {"max_chance": given, "quality": quality}


def check_spread(case, inst, caps, options):
    """Returns whether there is a lottery."""
    ones, values = np.ones(caps.size), case.values.ravel()
    placed = greatest(ones, case, 1)
    is_full = (ones[None], placed, placed)
    most = None if placed is None else greatest(values, case, caps, is_full)
    if most is not None:
        best, quality = round(greatest(values, case, 1, is_full)), options["quality"]
        least = most if quality is None else best - (1 - quality) * abs(best)
    if most is None or least > most + 1e-6:
        with pytest.raises(fp.Infeasible):
            fp.lottery(inst, **options)
        return False
    lot = fp.lottery(inst, **options)
    whole, chances, size = numerators(lot), lot.to_numpy(), 1 + np.abs(values).max()
    for matrix, low, high in rows_of(case):
        sums = matrix @ whole.ravel()
        assert (low * lot.denominator <= sums).all() and (sums <= high * lot.denominator).all()
    assert whole.sum() == round(placed) * lot.denominator
    assert (chances[case.forced] == 1).all() and not chances[case.banned].any()
    assert (chances <= caps + 1e-15)[~case.forced].all()
    assert lot.best_welfare == best
    assert lot.expected_welfare == pytest.approx(chances.ravel() @ values)
    assert lot.expected_welfare >= least - 1e-6 * size
    # A sum of squares is least just if no other solution lies downhill from it.
    is_as_good = (values[None], min(lot.expected_welfare, most) - 1e-7, np.inf)
    downhill = greatest(-chances, case, caps, is_full, is_as_good)
    assert (chances**2).sum() + downhill < 1e-3
    if lot.expected_welfare > least + 1e-5 * (size + abs(best)):  # the quality must then not bind
        assert (chances**2).sum() + greatest(-chances, case, caps, is_full) < 1e-4
    for seed in range(3):
        allocation = lot.draw(seed)
        held = held_in(allocation, caps.shape)
        assert case.allows(held) and held.sum() == round(placed) and chances[held].all()
        assert ("ef1" in allocation.guarantees) == fp.verify(inst, allocation).ef1
    return True


def test_spread_is_the_most_even_by_a_linear_program():
    solved = [check_spread(*drawn) for drawn in draw_spreads(400, 1)]
    assert 100 < sum(solved) < 380


def test_spread_lists_the_pairs_that_it_needs_in_larger_instances():
    assert sum(check_spread(*drawn) for drawn in draw_spreads(40, 2, 30, 90)) > 10


def test_the_chances_do_not_depend_on_the_threads_the_processor_or_the_storage():
    make = "np.random.default_rng(0).integers(0, 40, (400, 300)) // 30 * np.arange(300)"
    values = eval(make)
    limits = {"capacity": 3, "copies": 5}

    def chances(form=np.asarray, **options):
        return numerators(fp.lottery(fp.Instance(form(values), **limits), **options)).tolist()

    for options in {"max_chance": 0.5}, {"quality": 0.8}, {"method": "eating"}:
        dense = np.array(same_on_any_threads(chances, **options))
        assert np.abs(dense - chances(sp.csr_matrix, **options)).max() < 1e6
    code = f"print(fp.lottery(fp.Instance({make}, **{limits}), quality=0.8).draw(1).bundles)"
    assert output_of(code, FAIRPAR_ISA="baseline") == output_of(code)


@pytest.mark.parametrize(
    ("quality", "cap", "entropy"),
    [
        (0.8999, 0.65234375, 2483),
        (0.9499, 0.8046875, 1954),
        (0.9799, 0.919921875, 1648),
        (0.9999, 1, 1378),
    ],
)
def test_spread_has_the_entropy_of_the_published_table(quality, cap, entropy, root):
    path = root.parent / "shared" / "lotteries" / "aamas-2015-scores.npz"
    if not path.exists():
        pytest.skip("the published instance is not in ../shared/lotteries")
    (scores,) = np.load(path).values()
    lot = fp.lottery(fp.Instance(scores, capacity=3, copies=12), max_chance=cap, quality=quality)
    chances = lot.to_numpy()
    assert lot.best_welfare == 1406.25 and lot.expected_welfare >= quality * 1406.25
    assert chances.max() <= cap and (numerators(lot).sum(axis=1) == 3 * lot.denominator).all()
    assert -(chances[chances > 0] * np.log(chances[chances > 0])).sum() >= entropy


def test_caps_in_every_form_give_the_same_chances():
    inst = fp.Instance([[9, 1], [1, 9]], agents=["Ann", "Bo"], items=["x", "y"], capacity=1)
    matrix = np.array([[0.25, 1], [1, 1]])
    frame = inst.to_pandas() * 0 + matrix
    for caps in [("Ann", "x", 0.25)], {("Ann", "x"): "1/4"}, {"Ann": {"x": "25%"}}, matrix, frame:
        assert fp.lottery(inst, max_chance=caps).to_numpy().tolist() == [[0.25, 0.75], [0.75, 0.25]]
    thirds = fp.lottery(np.ones((17, 1)), max_chance=1 / 17)
    assert (17 * numerators(thirds) == thirds.denominator).all()
    for caps, cause in [
        (1.5, "from 0 to 1"),
        ([("Ann", "z", 0.5)], "unknown item 'z'"),
        ([("Ann", "x", 0.5), ("Ann", "x", 0.4)], "given twice"),
        ([("Ann", "x")], "triples"),
        (np.ones((3, 3)), "shape"),
    ]:
        with pytest.raises(ValueError, match=cause):
            fp.lottery(inst, max_chance=caps)


def test_what_cannot_be_met_is_refused_with_names():
    papers = [f"p{k}" for k in range(6)]
    inst = fp.Instance(
        np.arange(48).reshape(8, 6) % 7,
        items=papers,
        copies=2,
        conflicts=[(i, "p3") for i in range(5)],
    )
    with pytest.raises(fp.Infeasible, match="p3 can get too few holders.* 0.5 short") as refusal:
        fp.lottery(inst, max_chance=0.5)
    assert refusal.value.items == ("p3",)
    with pytest.raises(fp.Infeasible, match="p3 can get too few items") as refusal:
        fp.lottery(inst.transposed(), max_chance=0.5)
    assert refusal.value.agents == ("p3",)
    with pytest.raises(fp.Infeasible, match="ask for 0.75 at most"):
        fp.lottery([[4], [2]], max_chance=0.5, quality=0.9)
    with pytest.raises(fp.Infeasible, match="is forced on agent 0"):
        fp.lottery(fp.Instance([[4], [2]], forced=[(0, 0)]), max_chance=[(0, 0, 0.5)])
    overlapping = [fp.Group(k, [k, k + 1], at_most=1) for k in range(2)]
    for limit in {"clashes": [(0, 1)]}, {"shares": [1, 2]}, {"groups": overlapping}:
        with pytest.raises(ValueError, match="cannot honour.*use assign"):
            fp.lottery(fp.Instance(np.ones((2, 3)), **limit))
    with pytest.raises(ValueError, match="minimum loads; use the method spread"):
        fp.lottery(fp.Instance(np.ones((2, 3)), min_load=1), "eating")
    with pytest.raises(ValueError, match="do not apply to eating"):
        fp.lottery([[1]], "eating", max_chance=0.5)


def eaten_exactly(case):
    values = case.values * ~case.banned
    n, m = values.shape
    eaten = np.full((n, m), Fraction(0))
    for wanted in values > 0, (values == 0) & ~case.banned:
        while True:
            left, room = case.copies - eaten.sum(axis=0), case.capacity - eaten.sum(axis=1)
            dishes = {}
            for i in np.flatnonzero(room):
                if len(items := np.flatnonzero(wanted[i] & (left > 0) & (eaten[i] < 1))):
                    demand = values.sum(axis=0) * (values[i, items[0]] > 0)
                    dishes[i] = min((-values[i, j], demand[j], j) for j in items)[2]
            if not dishes:
                break
            guests = list(dishes.values())
            time = min(
                min(room[i], 1 - eaten[i, j], left[j] / guests.count(j)) for i, j in dishes.items()
            )
            for pair in dishes.items():
                eaten[pair] += time
    return eaten


def has_envy(case, chances):
    """Of another's chances, an agent counts the best that it has room for."""
    for i, row in enumerate(case.values * ~case.banned):
        order = np.argsort(-row)
        counted = np.diff(chances[:, order].cumsum(axis=1).clip(max=case.capacity[i]), prepend=0)
        worth = counted @ row[order]
        if worth.max() > worth[i] + 1e-7 * row.sum():
            return True
    return False


def test_eating_matches_exact_fractions():
    for case, random in draw_cases(300, 3, 5, 8):
        inst = case.instance(sp.csr_matrix if random.random() < 0.3 else np.asarray, False)
        lot = fp.lottery(inst, "eating")
        chances = lot.to_numpy()
        assert chances == pytest.approx(eaten_exactly(case).astype(float), abs=1e-7)
        assert ("ef_in_expectation" in lot.guarantees) == (not has_envy(case, chances))
        assert fp.verify(inst, lot.draw(0)).feasible


def test_eating_with_copies_may_leave_envy_and_then_claims_none():
    inst = fp.Instance([[3, 2, 1], [2, 3, 1]], copies=[2, 1, 1], capacity=2)
    lot = fp.lottery(inst, "eating")
    assert lot.to_numpy().tolist() == [[1, 0, 1], [1, 1, 0]] and lot.guarantees == {"feasible"}


def test_without_limits_every_draw_of_eating_is_ef1():
    for values, _ in oracles.small_instances(150, 4, (1, 5), (0, 12)):
        lot = fp.lottery(values, "eating")
        assert lot.guarantees == {"feasible", "ef1", "ef_in_expectation"}
        for seed in range(8):
            owner = lot.draw(seed).owner
            assert oracles.is_ef1(values, owner) and (owner >= 0).all()
    random = np.random.default_rng(0)
    values = random.integers(0, 1000, 3000) + random.integers(0, 200, (6, 3000))  # several lists
    lot = fp.lottery(values, "eating")
    worth = values @ lot.to_numpy().T
    assert (worth.max(axis=1) <= worth.diagonal() + 1e-3).all()
    assert fp.verify(values, lot.draw(0)).ef1


@pytest.mark.parametrize("method", ["spread", "eating"])
def test_each_pair_is_drawn_with_its_chance(method):
    values, draws = np.random.default_rng(5).integers(1, 5, (6, 7)), 6000
    if method == "spread":
        groups = [fp.Group("a", [0, 1, 2], at_most=1), fp.Group("b", [2, 3, 4], total=4)]
        inst = fp.Instance(values, capacity=[2, 2, 2, 3, 1, 2], copies=2, groups=groups)
        lot = fp.lottery(inst, max_chance=10 / 11, quality=0.9)
    else:
        lot = fp.lottery(values, "eating")
    counts = sum(held_in(lot.draw(seed), values.shape).astype(int) for seed in range(draws))
    chances = lot.to_numpy()
    low, high = binom.interval(1 - 1e-5, draws, chances)
    assert ((low <= counts) & (counts <= high)).all() and (chances % 1 > 0).sum() > 15


def test_a_draw_never_changes_and_survives_a_pickle():
    inst = fp.Instance(np.arange(35).reshape(5, 7) ** 2 % 11, capacity=2, copies=2)
    lots = fp.lottery(inst, max_chance=0.6, quality=0.8), fp.lottery(inst, "eating")
    assert [lot.draw(2026).bundles for lot in lots] == [
        {0: [3, 4], 1: [0, 1], 2: [2, 5], 3: [4, 5], 4: [1, 6]},
        {0: [3, 4], 1: [0, 1], 2: [0, 5], 3: [4, 5], 4: [1, 2]},
    ]
    for lot in lots:
        copy = pickle.loads(pickle.dumps(lot))
        assert copy.draw(5) == lot.draw(5) and copy.to_pandas().equals(lot.to_pandas())
        assert (copy.guarantees, copy.chance(1, 2)) == (lot.guarantees, lot.to_numpy()[1, 2])
        unseeded = lot.draw()
        assert lot.draw(unseeded.stats["seed"]) == unseeded


def test_the_command_shows_the_draw_and_writes_the_chances(run, write, tmp_path):
    scores = write(
        "".join(f"p{p},~R_{r}1,0.{(p * 7 + r * 3) % 9 + 1}\n" for p in range(3) for r in range(5))
    )
    caps = write("p0,~R_21,0.1\np1,~Gone_1,0.3\n", "caps.csv")
    chances, saved = tmp_path / "chances.csv", tmp_path / "draw.json"
    words = (
        "lottery",
        scores,
        "--copies=1",
        "--capacity=1",
        "--max-chance=0.5",
        "--max-chance",
        caps,
    )
    shown = run(*words, "--seed=4", "--chances", chances, "-o", saved, "--explain", "p0")
    assert "with seed 4" in shown and "The greatest chance of any pair is 50%" in shown
    assert "% of the best possible" in shown and "left out 1 row" in shown
    assert "the chances of p0 were" in shown and "~R_21 (10%)" in shown
    rows = list(csv.DictReader(chances.read_text("utf-8-sig").splitlines()))
    assert sum(float(row["chance"]) for row in rows) == pytest.approx(3)
    assert "with seed 4" in run("verify", scores, saved, "--capacity=1")
    assert "would overwrite" in run(*words, "--chances", caps, status=2)
    assert "line 1: a cap must be" in run(
        *words[:4], "--max-chance", write("p0,~R_21,7\n", "c.csv"), status=2
    )
    assert "caps cannot be met" in run(*words[:4], "--max-chance=0.1", status=1)


def test_chances_and_draws_are_those_of_the_release():
    recorded = json.loads((Path(__file__).parents[1] / "saved/lotteries-b156fb5.json").read_text())
    assert [released_lotteries.digest(seed) for seed in range(len(recorded))] == recorded
