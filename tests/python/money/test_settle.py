"""`settle` against a linear program, and the sheets of households, heirs and flatmates."""

import itertools
import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import linprog

import fairpar as fp
from oracles import envy_matrix, small_instances

pytestmark = pytest.mark.filterwarnings("ignore::fairpar.InputWarning")


def exact(amounts):
    return [Fraction(str(amount)) for amount in amounts]


def best_for_the_worst_off(values, owner, cash):
    """The envy-free payments, by linear program. Its last variable is the least utility."""
    n, envy = len(values), envy_matrix(values, owner)
    own = [values[i, owner == i].sum() for i in range(n)]
    unit, pairs = np.eye(n + 1), list(itertools.permutations(range(n), 2))
    rows = [unit[k] - unit[i] for i, k in pairs] + [unit[n] - unit[i] for i in range(n)]
    limits = [-envy[i, k] for i, k in pairs] + own
    return linprog(-unit[n], rows, limits, [1 - unit[n]], [cash], (None, None)).x[:n]


def any_fair_coins(values, owner, best, cash, step, paid):
    """Whether some whole coins end all envy, and stay nearer to the best than those paid."""
    reach, n = np.abs(paid - best).max() / step - 1e-6, len(values)
    ranges = [range(math.ceil(x - reach), math.floor(x + reach) + 1) for x in best / step]
    coins = np.array(list(itertools.product(*ranges))).reshape(-1, n)
    coins = coins[coins.sum(axis=1) == round(cash / step)]
    envy = envy_matrix(values, owner) / step + coins[:, None, :] - coins[:, :, None]
    return bool((envy <= 1e-6).all(axis=(1, 2)).any())


def check_debts(found):
    net = Counter()
    for payer, payee, amount in found.debts:
        assert amount > 0
        net[payer] -= Fraction(str(amount))
        net[payee] += Fraction(str(amount))
    assert [net[agent] for agent in found.bundles] == exact(found.payments.tolist())
    assert sum(None not in debt[:2] for debt in found.debts) < len(found.bundles)


def test_settle_matches_a_linear_program():
    for values, random in small_instances(200, 0, items=(1, 9)):
        step, n = str(random.choice(["0.01", "1", "5"])), len(values)
        cash = int(random.integers(-500, 500)) * 5 * int(random.random() < 0.7)
        values = values - random.choice([0, 3])
        rooms = {"capacity": 1} if values.shape[1] >= n and random.random() < 0.4 else {}
        inst = fp.Instance(values, negatives="keep", **rooms)
        found = fp.settle(inst, cash, step=step)
        paid = exact(found.payments.tolist())
        assert sum(paid) == cash and all(amount % Fraction(step) == 0 for amount in paid)
        best = best_for_the_worst_off(values, found.owner, cash)
        if np.abs(found.payments - best).max() >= float(step):  # only to end envy, and no further
            assert "ef" in found.guarantees
            assert not any_fair_coins(values, found.owner, best, cash, float(step), found.payments)
        envy = (envy_matrix(values, found.owner) + (np.array(paid) - np.array(paid)[:, None])).max()
        assert envy <= Fraction(step) and found.stats["rounding_envy"] == float(envy)
        assert ("ef" in found.guarantees) == (envy == 0) != ("leaves envy" in str(found.stats))
        report = fp.verify(inst, found)
        assert all(getattr(report, claim) for claim in found.guarantees)
        check_debts(found)


def test_with_shares_each_gets_its_share():
    for values, random in small_instances(100, 1, agents=(2, 5)):
        shares, cash = [7, *random.integers(1, 6, len(values) - 1).tolist()], random.integers(900)
        found = fp.settle(fp.Instance(values, shares=shares), int(cash))
        paid = exact(found.payments.tolist())
        assert sum(paid) == cash
        surplus = []
        for i, row in enumerate(values):
            share = Fraction(shares[i], sum(shares))
            has = int(row[found.owner == i].sum()) + paid[i]
            surplus.append((has - share * int(row.sum() + cash)) / share)
        assert min(surplus) >= 0 or "under a coin short" in found.stats["note"]
        assert max(surplus) - min(surplus) < Fraction(2 * sum(shares), 100)
        check_debts(found)


def test_what_settle_refuses():
    with pytest.raises(fp.Infeasible, match="envy cycle"):
        fp.settle([[5, 1], [1, 5]], allocation=[1, 0])
    with pytest.raises(ValueError, match="no whole number of coins"):
        fp.settle([[5, 1], [1, 5]], 10.5, step=1)
    with pytest.raises(ValueError, match="step must be a positive"):
        fp.settle([[5, 1], [1, 5]], step=0)
    with pytest.raises(ValueError, match="cannot honour unequal shares"):
        fp.settle(fp.Instance([[5, 1], [1, 5]], capacity=1, shares=[2, 1]))


def test_rent(cases, run, printed, file, tmp_path):
    saved = tmp_path / "rent.csv"
    result = printed("settle", "rooms.csv", "--rent", 3000, "-o", saved)
    assert "Ada pays 1,066.67 toward the rent" in run("verify", "rooms.csv", saved)
    assert result["bundles"]["Ada"] != ["box room"] and result["checks"]["ef"]
    rents = {rooms[0]: -result["payments"][who] for who, rooms in result["bundles"].items()}
    assert sum(exact(rents.values())) == 3000
    assert rents == pytest.approx(
        {"attic": 1066.67, "front": 966.67, "box room": 966.67}, abs=0.011
    )
    poor = file("who,suite,cupboard\nAda,900,0\nBen,800,0\n")
    assert "Ben pays no rent, and would be paid 200" in run("settle", poor, "--rent", 500)
    barred = file("who,a,b\nAda,600,conflict\nBen,900,100\n")
    assert "large negative value" in run("settle", barred, "--rent", 1000, status=1)
    advised = file("who,a,b\nAda,600,-9999\nBen,900,100\n")
    assert "Ada pays" in run("settle", advised, "--rent", 1000, "--negatives", "keep")
    few = file("who,suite\nAda,900\nBen,800\n")
    assert "--copies" in run("settle", few, "--rent", 500, status=2)
    assert "Ben" in run("settle", few, "--rent", 500, "--copies", 2)


def test_chores(cases, run, file):
    assert "--negatives keep" in run("allocate", "chores.csv", status=2)
    inst = fp.read("chores.csv", negatives="keep")
    found = fp.allocate(inst)
    assert "bins" in found.bundles["Ada"] and "dishes" in found.bundles["Ben"]
    assert "Ada takes on bins (-1), a burden of 1" in fp.explain(fp.verify(inst, found), "Ada")
    undone = file("person,item\nAda,bins\n", "undone.csv")
    assert "complete is not met" in run(
        "verify", "chores.csv", undone, "--negatives", "keep", status=1
    )


def test_negative_preferences_and_scores(cases, file):
    inst = fp.read("hotcrp-negative.csv", negatives="keep", capacity=1)
    assert fp.verify(inst, fp.allocate(inst)).utilities.tolist() == [-1, -1]
    bids = file("who,p1,p2\nAda,yes,never\nBen,never,yes\n")
    with pytest.raises(ValueError, match="--negatives keep"):
        fp.read(bids, "yes=2,never=-5")
    assert fp.read(bids, "yes=2,never=-5", negatives="keep").to_numpy()[0].tolist() == [2, -5]
    header = "# NUMBER ALTERNATIVES: 2\n# NUMBER VOTERS: 1\n# NUMBER CATEGORIES: 2\n"
    categories = file(header + "1: 2,1\n", "bids.cat")
    assert fp.read(categories, "2,-5", negatives="keep").to_numpy().tolist() == [[-5, 2]]


def test_a_column_or_a_row_of_shares(cases, file):
    with pytest.warns(fp.InputWarning, match="shares, 2 : 1 : 1"):
        inst = fp.read("share-column.csv")
    assert inst.n_items == 4 and inst.shares.tolist() == [0.5, 0.25, 0.25]
    assert fp.read("share-column.csv", ignore="Share").shares is None
    assert fp.read("share-column.csv", shares="1,1,2").shares.tolist() == [0.25, 0.25, 0.5]
    assert fp.read("share-column.csv", ignore="Bo").shares.tolist() == [2 / 3, 1 / 3]
    across = file("Item,Ann,Bo\nShare,3/4,1/4\npiano,5,6\ncar,7,8\n")
    assert fp.read(across).shares.tolist() == [0.75, 0.25]
    long = file("heir,item,value,share\nAnn,car,5,75%\nAnn,rug,2,\nBo,car,4,25%\nBo,rug,3,25%\n")
    assert fp.read(long).shares.tolist() == [0.75, 0.25]
    with pytest.raises(ValueError, match="holds shares, but every agent needs a share.* Bo"):
        fp.read(file("heir,Share,piano,car\nAnn,50%,1,2\nBo,,3,4\n"))


@pytest.mark.parametrize(
    "given",
    [
        "3:1",
        "bo=25%,ann=75%",
        "Heir,Share\nBo,1/4\nAnn,3/4\n",
        "Ann;0,75\nBo;0,25\n",
        "The will\nShare,Name,Phone\n75%,Ann,5550100\n25%,Bo,5550101\nTotal,,\n",
        '{"Ann": "3/4",\n"Bo": 0.25}',
    ],
)
def test_shares_from_a_flag_or_a_file(given, file):
    values = file("heir,piano,car\nAnn,1,2\nBo,3,4\n")
    assert fp.read(values, shares=file(given, "will.csv")).shares.tolist() == [0.75, 0.25]
