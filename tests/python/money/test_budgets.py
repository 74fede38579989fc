"""Budgets, and rents of at least 0, against a linear program for each division."""

import itertools
import math
import os

import numpy as np
import pytest
import scipy.optimize

import fairpar as fp

N_FLATS = int(os.environ.get("FAIRPAR_TEST_FLATS", "2000"))
FINE = 0.0001  # a coin so small that rounding hardly shows
IMPOSSIBLE = -1e7


def program_for(worth, cash, budgets, aim, most):
    """Over the payments and a margin. ``worth[i, k]`` is that of k's bundle to i."""
    n, rows, limits = len(worth), [], []
    unit = np.eye(n + 1)
    for i, k in itertools.product(range(n), repeat=2) if aim != "share" else ():
        rows.append(unit[k] - unit[i] + unit[n] * (aim == "envy"))
        limits.append(worth[i, i] - worth[i, k])
    for i in range(n) if aim != "envy" else ():
        rows.append(unit[n] - unit[i])
        due = (worth[i].sum() + cash) / n if aim == "share" else 0
        limits.append(budgets[i] if aim == "overrun" else worth[i, i] - due)
    bounds = [(None if aim == "overrun" else -x, most) for x in budgets] + [(None, None)]
    return -unit[n], np.array(rows), np.minimum(limits, 1e7), [1 - unit[n]], [cash], bounds


def best_margin(worths, cash, budgets, aim="worst_off", most=None):
    """Envy cycles rule a division out, as anyone can see without a program."""

    def has_no_cycle(worth):
        totals = (
            worth[range(len(worth)), p].sum() for p in itertools.permutations(range(len(worth)))
        )
        return aim in ("envy", "share") or max(totals) == np.trace(worth)

    runs = (
        scipy.optimize.linprog(*program_for(x, cash, budgets, aim, most))
        for x in filter(has_no_cycle, worths)
    )
    return max((-x.fun for x in runs if x.status == 0), default=IMPOSSIBLE)


def assignments(values):
    return [values[:, p] for p in itertools.permutations(range(values.shape[1]), len(values))]


def divisions(values):
    n, m = values.shape
    return [values @ np.eye(n)[list(owner)] for owner in itertools.product(range(n), repeat=m)]


def random_flat(random, spare=0):
    """Coarse values, so that assignments often tie."""
    n = int(random.integers(2, 5))
    values = 100 * random.multinomial(
        random.choice([4, 10]), random.dirichlet([1] * (n + spare)), n
    )
    rent = int(values[0].sum())
    budgets = [
        math.inf if random.random() < 0.3 else int(x)
        for x in random.uniform(0.7, 2.4, n) * rent / n
    ]
    return values, rent, budgets


def least_utility(inst, alloc):
    return (fp.verify(inst, alloc).utilities + alloc.payments).min()


def require_sound(inst, alloc, cash, budgets):
    assert alloc.payments.sum() == pytest.approx(cash) and (-alloc.payments <= budgets).all()
    report = fp.verify(inst, alloc)
    assert report.feasible and all(getattr(report, x) for x in alloc.guarantees)
    return report.envy_matrix().max()


@pytest.mark.parametrize("part", range(4))
def test_rents_agree_with_a_program_for_each_assignment(part):
    random, seen = np.random.default_rng(part), set()
    for trial in range(N_FLATS // 4):
        values, rent, budgets = random_flat(random)
        inst, worths, avoids = fp.Instance(values, capacity=1), assignments(values), trial % 2 == 0
        best = best_margin(worths, -rent, budgets, most=0) if avoids else IMPOSSIBLE
        has_no_negative = best > IMPOSSIBLE
        best = best if has_no_negative else best_margin(worths, -rent, budgets)
        try:
            alloc = fp.settle(inst, -rent, step=FINE, budgets=budgets, avoid_negative_rent=avoids)
        except fp.Infeasible as error:
            assert best == IMPOSSIBLE
            if sum(budgets) >= rent:
                overrun = -best_margin(worths, -rent, budgets, "overrun")
                assert max(error.shortfalls.values()) == pytest.approx(overrun, abs=2 * FINE)
                fp.settle(
                    inst,
                    -rent,
                    step=FINE,
                    budgets=[x + error.shortfalls.get(i, 0) for i, x in enumerate(budgets)],
                )
                seen.add("short")
            continue
        assert require_sound(inst, alloc, -rent, budgets) <= 1.01 * FINE
        assert least_utility(inst, alloc) == pytest.approx(best, abs=5 * FINE)
        assert not has_no_negative or alloc.payments.max() <= 0
        seen |= {alloc.method, alloc.stats.get("budgets"), *alloc.stats}
    assert seen >= {"short", "settle", "envy_free", "not_binding", "avoided_negative_rent"}


def test_a_rent_that_no_budgets_can_meet_leaves_the_least_envy():
    random, outcomes = np.random.default_rng(5), []
    for trial in range(120):
        values, rent, budgets = random_flat(random, spare=trial % 2)
        if sum(budgets) < rent or len(values) > 3:
            continue
        names = [f"room {j}" for j in range(values.shape[1])]
        result = fp.jobs.rent(fp.Instance(values, items=names), rent=rent, budgets=budgets)
        envy = require_sound(result.report.instance, result.allocation, -rent, budgets)
        assert envy == pytest.approx(
            -best_margin(assignments(values), -rent, budgets, "envy"), abs=0.011
        )
        outcomes.append(result.allocation.stats.get("budgets"))
        is_told = "there is no split in which nobody would rather swap" in result.text()
        assert is_told == (outcomes[-1] == "least_envy") and not result.failures
        if result.allocation.payments.max() > 0:
            assert best_margin(assignments(values), -rent, budgets, most=0) == IMPOSSIBLE
    assert outcomes.count("least_envy") > 5 and "envy_free" in outcomes


def test_an_estate_takes_the_best_of_all_divisions():
    random, outcomes = np.random.default_rng(6), set()
    for _ in range(45):
        n, m = [(2, 4), (3, 3)][random.integers(2)]
        values = (random.integers(1, 9, m) ** 2 * random.uniform(5, 15, (n, m))).astype(int)
        cash, budgets = int(random.choice([0, 100])), random.choice([0, 50, 200], n).tolist()
        inst, worths = fp.Instance(values, items=list("wxyz"[:m])), divisions(values)
        result = fp.jobs.estate(inst, cash=cash, budgets=budgets)
        alloc, best = result.allocation, best_margin(worths, cash, budgets)
        envy, outcome = require_sound(inst, alloc, cash, budgets), alloc.stats["budgets"]
        outcomes.add(outcome)
        assert "optimal" not in alloc.stats and result.letters()
        if best > IMPOSSIBLE:
            assert envy <= 0.0101 and outcome in ("not_binding", "envy_free")
            assert outcome == "not_binding" or least_utility(inst, alloc) == pytest.approx(
                best, abs=0.03
            )
            continue
        margin = (result.report.utilities + alloc.payments - (values.sum(axis=1) + cash) / n).min()
        assert margin == pytest.approx(best_margin(worths, cash, budgets, "share"), abs=0.011)
        assert (outcome == "shares") == (margin > -0.01)
        with pytest.raises(fp.Infeasible, match="falls short by"):
            fp.settle(inst, cash, budgets=budgets)
    assert outcomes == {"not_binding", "envy_free", "shares", "nearest_shares"}


def test_budgets_beside_shares_and_a_kept_allocation():
    values = {"Ann": {"house": 900, "car": 100}, "Bo": {"house": 600, "car": 200}}
    inst = fp.Instance(values, shares=[1, 3])
    assert fp.settle(inst).payments.tolist() == [-587.5, 587.5]
    assert fp.settle(inst, budgets={"Ann": 450}).payments.tolist() == [-450, 450]
    keener = fp.Instance(values | {"Bo": {"house": 850, "car": 200}}, shares=[1, 3])
    assert fp.settle(keener, budgets={"Ann": 0}).bundles["Bo"] == ["house", "car"]
    with pytest.raises(fp.Infeasible, match="the budget of Ann falls short by 400") as raised:
        fp.settle(inst, budgets={"Ann": 0}, allocation={"Ann": ["house"], "Bo": ["car"]})
    assert raised.value.shortfalls == {"Ann": 400}


def test_units_may_be_split_to_meet_a_budget():
    inst = fp.Instance({"Ann": {"chair": 50}, "Bo": {"chair": 40}}, units=4)
    assert fp.settle(inst, budgets={"Ann": 0}).counts == {"Ann": {"chair": 2}, "Bo": {"chair": 2}}


@pytest.mark.parametrize(
    "budgets, expected",
    [
        ([1, -1], "budget of agent 1: -1 is negative"),
        ([1], "budgets"),
        ({"Cy": 1}, "Cy"),
        (4, "2 short of the 10"),
    ],
)
def test_bad_budgets_are_told(budgets, expected):
    with pytest.raises(fp.InputError, match=expected):
        fp.settle(fp.Instance([[6, 4], [5, 5]], capacity=1), -10, budgets=budgets)


ROOMS = "Name,attic,front\nAnn,700,300\nBo,550,450\n"


def test_budgets_are_read_in_each_form(write, printed, run):
    sheets = [
        "Name,attic,front,Budget\nAnn,700,300,£571\nBo,550,450,\n",
        "Room,Ann,Bo\nattic,700,550\nfront,300,450\nBudget,571,none\n",
        "person,room,value,budget\nAnn,attic,700,571\nAnn,front,300,571\n"
        "Bo,attic,550,900\nBo,front,450,900\n",
    ]
    commands = [[write(text, f"{k}.csv")] for k, text in enumerate(sheets)]
    rooms, limits = write(ROOMS), write("name,age,budget\nAnn,30,571\nBo,40,\n", "limits.csv")
    commands += [
        [rooms, "--budgets", x] for x in (571, "£571.00", "Ann=571", "ann=571,Bo=1,200", limits)
    ]
    commands.append([write(sheets[0].replace("Budget", "Purse"), "p.csv"), "--budgets", ":Purse"])
    for words in commands:
        assert printed("rent", *words, "--rent", 1000)["payments"] == {"Ann": -571, "Bo": -429}
    assert printed("settle", rooms, "--rent", 1000, "--budgets", 571)["payments"]["Ann"] == -571
    assert "'lots' is no amount" in run(
        "rent", write(sheets[0].replace("£571", "lots")), "--rent", 1000, status=2
    )


@pytest.mark.parametrize("language", [None, "de", "fr", "es"])
def test_no_page_or_letter_gives_a_budget_away(language):
    sheet = b"Name,attic,front,Budget\nAnn,700,300,517\nBo,550,450,493\n"
    for job, money in (fp.jobs.rent, {"rent": 1000}), (fp.jobs.estate, {"cash": 0}):
        result = job(sheet, language=language, **money)
        paid = {f"{-x:g}" for x in result.allocation.payments}
        for text in result.text(), *(x.text for x in result.letters().values()):
            assert (
                not any(x in text for x in {"517", "493"} - paid) and "budget" not in text.lower()
            )
    notes = {x.code for x in fp.jobs.rent(sheet, rent=1000).notes}
    assert notes >= {"budgets-fall-short", "pays-whole-budget"}


def test_a_letter_does_not_deny_that_an_empty_room_is_better():
    rooms = b"who,Suite,Front,Back\nAnn,900,400,380\nBo,880,390,400\n"
    result = fp.jobs.rent(rooms, rent=800, budgets=450)
    assert result.allocation.bundles == {"Ann": ["Front"], "Bo": ["Back"]} and result.report.ef
    assert "No occupied room is a better deal" in result.letters()["Ann"].text
    assert "No room is a" in fp.jobs.rent(rooms, rent=800, ignore="Suite").letters()["Ann"].text
