"""Stable matching, against brute force and against the package `matching`."""

import io
import itertools
import pickle
import warnings

import numpy as np
import pytest
import scipy.sparse

import fairpar as fp
from helpers import read_with_notes, same_on_any_threads, table

SIDES = ("agents", "items")


class Market:
    """A small one, with stability as Abraham, Irving and Manlove define it."""

    def __init__(self, random, has_ties, has_supervisors):
        n, m = random.integers(2, 5), random.integers(2, 4)

        def rankings(count, length):
            ranks = random.integers(1, 3, (count, length))
            ranks = ranks if has_ties else random.random((count, length)).argsort() + 1
            return ranks * (random.random((count, length)) < 0.9)

        self.ours, self.seats = rankings(n, m), random.choice([0, 1, 1, 1, 2, 2], m)
        self.supervisor = random.integers(0, 2, m) if has_supervisors else np.arange(m)
        self.totals = random.integers(1, 3, m) if has_supervisors else np.full(m, n)
        self.theirs = rankings(m, n)[self.supervisor].T
        if not has_ties and random.random() < 0.7:  # opposed sides have more stable results
            self.ours = np.where(
                self.ours > 0, n + 1.5 - self.theirs - random.random((n, m)), 0
            ).round(6)
        self.loads = np.ones(n, int) if has_supervisors else random.choice([1, 1, 1, 2], n)
        barred = random.random((n, m)) < 0.1
        self.is_acceptable = (self.ours > 0) & (self.theirs > 0) & ~barred
        groups = [
            fp.Group(k, np.flatnonzero(self.supervisor == k), total=self.totals[k])
            for k in range(m)
        ]
        ours, theirs = (
            scipy.sparse.csr_array(x) if random.random() < 0.4 else x
            for x in (self.ours, self.theirs)
        )
        self.inst = fp.Instance(
            ours,
            item_values=theirs,
            copies=self.seats,
            capacity=self.loads,
            conflicts=np.argwhere(barred),
            groups=groups,
        )

    def matchings(self):
        pairs = np.argwhere(self.is_acceptable)
        options = [
            [
                x
                for size in range(load + 1)
                for x in itertools.combinations(pairs[pairs[:, 0] == i, 1], size)
            ]
            for i, load in enumerate(self.loads)
        ]
        for bundles in itertools.product(*options):
            held = np.array([np.isin(range(len(self.seats)), x) for x in bundles])
            taken = np.bincount(self.supervisor, held.sum(axis=0), len(self.totals))
            if (held.sum(axis=0) <= self.seats).all() and (taken <= self.totals).all():
                yield held

    def blocking_pairs(self, held):
        for i, j in np.argwhere(self.is_acceptable & ~held):
            if held[i].sum() >= self.loads[i] and self.ours[i, j] <= self.ours[i, held[i]].min():
                continue
            own = held & (self.supervisor == self.supervisor[j])
            if held[:, j].sum() >= self.seats[j]:
                is_open = (self.theirs[held[:, j], j] < self.theirs[i, j]).any()
            else:
                has_room = own.sum() < self.totals[self.supervisor[j]] or own[i].any()
                is_open = has_room or (self.theirs[own] < self.theirs[i, j]).any()
            if is_open:
                yield i, j

    def found(self, side, seed=None):
        bundles = fp.stable(self.inst, optimal_for=side, seed=seed).bundles.values()
        return np.array([np.isin(range(len(self.seats)), x) for x in bundles])


@pytest.mark.parametrize("has_supervisors", [False, True])
def test_both_optima_agree_with_brute_force(has_supervisors):
    random, n_several = np.random.default_rng(0), 0
    for _ in range(300):
        market = Market(random, False, has_supervisors)
        stable = [x for x in market.matchings() if not any(market.blocking_pairs(x))]
        utilities = np.array([(x * market.ours).sum(axis=1) for x in stable])
        for side, extreme in zip(
            SIDES, (utilities.max(axis=0), utilities.min(axis=0)), strict=True
        ):
            held = market.found(side)
            assert any((held == x).all() for x in stable)
            assert ((held * market.ours).sum(axis=1) == extreme).all()
        n_several += len(stable) > 1
    assert n_several > 8


@pytest.mark.parametrize("has_supervisors", [False, True])
def test_ties_leave_it_weakly_stable_and_the_check_counts_every_pair(has_supervisors):
    random = np.random.default_rng(1)
    for trial in range(150):
        market = Market(random, trial % 3 > 0, has_supervisors)
        assert not any(any(market.blocking_pairs(market.found(x, trial))) for x in SIDES)
        every = list(market.matchings())
        for k in random.integers(0, len(every), 4):
            pairs, report = list(market.blocking_pairs(every[k])), fp.verify(market.inst, every[k])
            assert report.stable == (not pairs)
            if pairs:
                witness = report.witness("stable")
                assert witness.amount == len(pairs) and (witness.agent, witness.item) in pairs


@pytest.mark.parametrize("side", SIDES)
def test_large_markets_agree_with_the_package(side):
    games = pytest.importorskip("matching.games")
    random, n, m = np.random.default_rng(2), 240, 36
    students, projects = [f"s{i}" for i in range(n)], [f"p{j}" for j in range(m)]
    wishes = {x: [projects[j] for j in random.permutation(m)[:8]] for x in students}
    boss = {x: f"boss {j // 3}" for j, x in enumerate(projects)}
    lists = {
        name: [x for x in random.permutation(students).tolist() if name in map(boss.get, wishes[x])]
        for name in dict.fromkeys(boss.values())
    }
    seats, totals = dict.fromkeys(projects, 8), dict.fromkeys(lists, 20)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        game = games.StudentAllocation.create_from_dictionaries(wishes, lists, boss, seats, totals)
        theirs = game.solve(optimal="student" if side == "agents" else "supervisor")
    groups = [fp.Group(x, [j for j in projects if boss[j] == x], total=20) for x in lists]
    inst = fp.Instance(wishes, item_values=lists, copies=seats, capacity=1, groups=groups)
    ours = {(x, *own) for x, own in fp.stable(inst, optimal_for=side).bundles.items() if own}
    assert ours == {(x.name, project.name) for project, held in theirs.items() for x in held}


@pytest.mark.parametrize("side", SIDES)
def test_the_threads_change_nothing(side):
    random, n, m = np.random.default_rng(3), 20_000, 600
    rows, columns = np.arange(n).repeat(8), (random.random(8 * n) ** 2 * m).astype(int)
    ours = scipy.sparse.csr_array((random.integers(1, 4, 8 * n), (rows, columns)), (n, m))
    groups = [fp.Group(k, range(3 * k, 3 * k + 3), total=70) for k in range(m // 6)]
    inst = fp.Instance(
        ours, item_values=random.integers(0, 9, n), copies=30, capacity=1, groups=groups
    )
    assert fp.verify(inst, same_on_any_threads(fp.stable, inst, optimal_for=side)).stable


def test_one_long_chain_of_rejections():
    n = 50_000
    steps = np.arange(n)
    pairs = np.r_[steps, steps[1:]], np.r_[steps, steps[1:] - 1]
    ours = scipy.sparse.csr_array((np.r_[np.ones(n), np.full(n - 1, 2)], pairs))
    theirs = scipy.sparse.csr_array((np.r_[np.full(n, 2), np.ones(n - 1)], pairs))
    assert (fp.stable(fp.Instance(ours, item_values=theirs, capacity=1)).owner == steps).all()


def test_the_lot_is_even_and_goes_by_name():
    def winner(names, seed):
        inst = fp.Instance({x: {"Maps": 1} for x in names}, item_values=dict.fromkeys(names, 1))
        return next(x for x, own in fp.stable(inst, seed=seed).bundles.items() if own)

    names = ["Ann", "Bo", "Cy"]
    winners = [winner(names, seed) for seed in range(150)]
    assert winners == [winner(names[::-1], seed) for seed in range(150)]
    assert min(map(winners.count, names)) > 30


WISHES = {"Ann": ["Maps", "Bees"], "Bo": ["Maps", "Bees"], "Cy": ["Maps"]}
LISTS = {"Maps": ["Cy", "Bo", "Ann"], "Bees": ["Ann", "Bo"]}
RESULT = {"Ann": ["Bees"], "Bo": [], "Cy": ["Maps"]}


def test_the_forms_of_item_values():
    import pandas as pd

    by_item = {"Bees": {"Bo": 1, "Ann": 2}, "Maps": {"Cy": 3, "Bo": 2, "Ann": 1}}
    frame = pd.DataFrame(by_item).fillna(0)
    forms = LISTS, list(LISTS.values()), [[1, 2], [2, 1], [3, 0]], by_item, frame, frame.T
    for given in *forms, {"Ann": 2.5, "Bo": 1, "Cy": 7}, [2, 1, 3]:
        inst = fp.Instance(WISHES, item_values=given, capacity=1)
        for same in (
            inst,
            pickle.loads(pickle.dumps(inst)),
            fp.read(inst),
            fp.Instance(inst, copies=1),
        ):
            assert fp.allocate(same, "stable").bundles == RESULT
        assert inst.item_values.shape == (3, 2)


def test_a_name_on_one_side_is_a_note():
    lists = LISTS | {"Bees": ["Dee", "Ann", "Bo"], "Tides": ["Ann"]}
    with pytest.warns(fp.InputWarning) as heard:
        inst = fp.Instance(WISHES, item_values=lists, copies={"Tides": 2}, capacity=1)
    assert fp.stable(inst).bundles == RESULT
    assert "Tides has a list" in str(heard[0].message) and "Dee is named" in str(heard[1].message)


def test_the_witness_is_a_sentence():
    inst = fp.Instance(WISHES, item_values=LISTS, capacity=1)
    witness = fp.verify(inst, {"Ann": ["Maps"], "Bo": ["Bees"]}).witness("stable")
    assert str(witness) == (
        "Bo would rather have Maps than Bees, and Maps would rather have Bo than Ann;"
        " there are 2 such pairs"
    )
    lone = fp.Instance({"Ann": ["Maps"]}, item_values=[[0]])
    assert str(fp.verify(lone, [0]).witness("stable")) == "Ann has Maps, which does not list them"
    assert fp.verify(WISHES, RESULT).stable is None


@pytest.mark.parametrize(
    "keywords, expected",
    [
        ({"item_values": None}, "needs the items' rankings"),
        ({"item_values": [[1, 2]]}, "item_values: their shape is 1 × 2"),
        ({"min_load": 1}, "cannot honour minimum loads"),
        ({"units": 2}, "cannot honour units"),
        ({"groups": [fp.Group("Kim", ["Maps"], at_least=1)]}, "also has an at_most or an at_least"),
        ({"groups": [fp.Group("Kim", ["Maps", "Bees"], total=1)]}, "need one ranking"),
    ],
)
def test_what_it_cannot_take_is_refused_by_name(keywords, expected):
    with pytest.raises(fp.InputError, match=expected):
        fp.stable(fp.Instance(WISHES, **{"item_values": LISTS, "capacity": 1} | keywords))


CHOICES = "student,1st choice,2nd choice\nAnn,Maps,Bees\nBo,Maps,Bees\nCy,Maps,Bees\n"
LAYOUTS = [
    "project,1st choice,2nd choice,3rd choice\nMaps,Cy,Bo,Ann\nBees,Ann,Bo,Cy\n",
    "Maps,Cy,Bo,Ann\nBees,Ann,Bo,Cy\n",
    "project,ranking\nMaps,Cy;Bo;Ann\nBees,Ann;Bo;Cy\n",
    "project,Ann,Bo,Cy\nMaps,3,2,1\nBees,1,2,3\n",
    "student,Maps,Bees\nAnn,3,1\nBo,2,2\nCy,1,3\n",
    "student,Maps,Bees\nAnn,55,90\nBo,60,70\nCy,80,40\n",
    "project,student,rank\nMaps,Cy,1\nMaps,Bo,2\nMaps,Ann,3\nBees,Ann,1\nBees,Bo,2\nBees,Cy,3\n",
    "student,project,score\nCy,Maps,9\nBo,Maps,5\nAnn,Maps,4\nAnn,Bees,9\nBo,Bees,7\n",
    "Maps,Bees\nCy,Ann\nBo,Bo\nAnn,Cy\n",
    '{"Maps": ["Cy", "Bo", "Ann"], "Bees": ["Ann", "Bo"]}',
    "student,mark\nann,71.5\nBo,60\nCy,88\n",
    "student,rank\nAnn,2\nBo,3\nCy,1\n",
    "Cy,3\nAnn,2\n",
]


@pytest.mark.parametrize("rankings", LAYOUTS)
def test_the_rankings_are_read_in_any_layout(rankings, write, printed):
    theirs = write(rankings, "theirs.json" if rankings[0] == "{" else "theirs.csv")
    assert (
        printed("projects", write(CHOICES), "--seats", 1, "--stable", theirs)["bundles"] == RESULT
    )
    general = "allocate", write(CHOICES), "--capacity", 1, "--item-values", theirs, "-m", "stable"
    assert printed(*general)["checks"]["stable"] and printed(*general)["bundles"] == RESULT


def test_numbers_that_could_be_ranks_are_asked_about(write, run, printed):
    words = "projects", write(CHOICES), "--seats", 1, "--stable"
    words += (write("project,Ann,Bo,Cy\nMaps,3,3,1\nBees,1,4,4\n", "theirs.csv"),)
    assert "could be ranks or scores" in run(*words, status=2)
    assert printed(*words, "--item-ranks")["bundles"] == RESULT
    assert printed(*words, "--no-item-ranks")["bundles"]["Cy"] != ["Maps"]


def test_marks_may_be_a_column_of_the_sheet(write, printed):
    rows = [
        [*x.split(","), y] for x, y in zip(CHOICES.splitlines(), ["Mark", 7, 6, 9], strict=True)
    ]
    assert (
        printed("projects", write(table(*rows)), "--seats", 1, "--stable", ":Mark")["bundles"]
        == RESULT
    )
    inst, notes = read_with_notes(io.StringIO(CHOICES), item_values=b"name,mark\nAnn,1\nZed,3\n")
    assert "Zed is named by this side alone" in notes and "Bo and Cy have no mark" in notes
    assert inst.item_values[:, 0].tolist() == [2, 1, 1]


def test_the_job_tells_the_cost_and_gives_no_rank_away(root):
    result = fp.jobs.projects(
        root / "examples/class.csv", seats=2, stable=root / "examples/supervisors.csv"
    )
    assert (
        "84.21% of the best total by the students' choices alone" in result.text()
        and not result.failures
    )
    letter = result.letters()["Ann"].text
    assert "Robots (1st choice) was filled by students whom its supervisor ranked higher." in letter
    assert not any(name in letter for name in result.allocation.bundles if name != "Ann")
    usual = fp.jobs.projects(
        root / "examples/class.csv", seats=2, item_values=root / "examples/supervisors.csv"
    )
    assert f"{usual.report.witness('stable').amount} such pairs would" in usual.text()


@pytest.mark.parametrize("language", [None, "de", "fr", "es"])
def test_letters_give_the_true_reason(language):
    groups = [fp.Group("Kim", ["Maps", "Bees"], total=1)]
    result = fp.jobs.projects(
        CHOICES.encode(), seats=1, groups=groups, stable={"Kim": ["Cy", "Ann"]}, language=language
    )
    letters = {name: x.text for name, x in result.letters().items()}
    expected = [
        "Students with no project in any stable result" in result.text(),
        "Bees (2nd choice) has a free place, but its supervisor's total was reached"
        in letters["Ann"],
        "Bees (2nd choice) has a free place, but its supervisor's list does not" in letters["Bo"],
    ]
    assert expected == [language is None] * 3


def test_the_summary_is_true_where_the_best_total_is_stable_too():
    """Ann and Cy are level. If Ann wins the lot, Bo keeps Maps, and no pair blocks that either."""
    choices = b"name,1st choice,2nd choice\nAnn,Bees,Maps\nBo,Maps,Tides\nCy,Bees,Clay\n"
    marks = b"name,mark\nAnn,44\nBo,42\nCy,44\n"
    results = [fp.jobs.projects(choices, seats=1, stable=marks, seed=seed) for seed in range(8)]
    assert {x.allocation.bundles["Ann"][0] for x in results} == {"Bees", "Maps"}
    for result in results:
        has_lost = result.allocation.bundles["Ann"] == ["Maps"]
        assert ("and it is stable too" in result.text()) == has_lost
        assert "0 pairs" not in result.text()
        assert "once the lot has broken the ties" in result.letters()["Ann"].text
