"""reassign, alternates and further score files."""

import json
from fractions import Fraction

import numpy as np
import openpyxl
import pytest

import fairpar as fp
from fairpar.optimum import by_network
from flow_oracles import draw_cases, draw_ruled, held_in, is_among, with_item_sets
from helpers import read_with_notes, same_on_any_threads


def bundles(held):
    return {i: np.flatnonzero(row).tolist() for i, row in enumerate(held)}


@pytest.mark.parametrize("has_rules", [False, True])
@pytest.mark.parametrize("cost", [None, 0, 1.5])
def test_reassign_matches_brute_force(has_rules, cost):
    for inst, values, feasible, random in draw_ruled(120, 3, has_rules):
        old = random.random(values.shape) < 0.4
        if not feasible:
            with pytest.raises(fp.Infeasible):
                fp.reassign(inst, bundles(old))
            continue

        def rank(held, old=old, values=values):
            dropped, total = int((old & ~held).sum()), int(values[held].sum())
            return held.sum(), (-dropped, total) if cost is None else total - Fraction(
                cost
            ) * dropped

        allocation = fp.reassign(inst, bundles(old), change_cost=cost)
        held = held_in(allocation, values.shape)
        assert is_among(held, feasible) and rank(held) == max(map(rank, feasible))
        assert allocation.stats["optimal"]
        assert ("ef1" in allocation.guarantees) == fp.verify(inst, allocation).ef1
        added, dropped = allocation.changes_from(bundles(old))
        assert sorted(added) == list(map(tuple, np.argwhere(held & ~old).tolist()))
        assert sorted(dropped) == list(map(tuple, np.argwhere(old & ~held).tolist()))


@pytest.mark.parametrize("starts_with_a_bonus", [False, True])
def test_reassign_matches_a_linear_program_where_pairs_must_go(starts_with_a_bonus, monkeypatch):
    if starts_with_a_bonus:
        monkeypatch.setattr(by_network, "_FEWEST_PAIRS_FOR_A_BONUS", 0)
    for case, random in draw_cases(60, 4, 25, 40):
        case = with_item_sets(case, random, disjoint=True) if random.random() < 0.3 else case
        fullest, old = (
            case.solve(np.ones(case.values.shape)),
            random.random(case.values.shape) < 0.1,
        )
        if fullest is None:
            continue
        gains = case.values + old * (1 + case.values.sum())
        best = case.solve(gains, fullest.sum())
        allocation = same_on_any_threads(fp.reassign, case.instance(), bundles(old))
        held = held_in(allocation, old.shape)
        assert case.allows(held) and (held.sum(), gains[held].sum()) == (
            best.sum(),
            gains[best].sum(),
        )


@pytest.mark.parametrize("cost", [None, 2.5])
@pytest.mark.parametrize(("top", "dtype"), [(6, np.uint8), (10**4, np.int64), (50, np.float32)])
def test_a_start_with_a_bonus_ends_as_the_stages_do(top, dtype, cost, monkeypatch):
    random = np.random.default_rng(top)
    values = random.integers(1, top, (300, 600)).astype(dtype)
    old = fp.max_welfare(fp.Instance(values, capacity=4, copies=4))
    inst = fp.Instance(values[::-1], capacity=3, copies=2, conflicts=[(0, old.bundles[0][0])])

    def merit():
        found = fp.reassign(inst, old, change_cost=cost)
        report = fp.verify(inst, found)
        return report.feasible, report.welfare, len(found.stats["dropped"]), found.stats["optimal"]

    by_stages = merit()
    monkeypatch.setattr(by_network, "_FEWEST_PAIRS_FOR_A_BONUS", 0)
    assert same_on_any_threads(merit) == by_stages


def test_ef1_wins_a_tie_and_costs_some_of_the_total_only_if_asked():
    tied = fp.Instance([[3, 3, 3, 3], [3, 3, 3, 3]], capacity=[4, 3])
    assert "ef1" in fp.reassign(tied, {0: [0, 1]}).guarantees
    inst = fp.Instance([[5, 5, 5, 5], [4, 4, 4, 4]])
    plain, fair = (fp.reassign(inst, {0: [0, 1]}, prefer=x) for x in ("fill", "ef1"))
    assert (
        plain.bundles[1] == []
        and "ef1" not in plain.guarantees
        and "--prefer ef1" in plain.stats["note"]
    )
    assert (
        fair.bundles == {0: [0, 1], 1: [2, 3]} and fair.stats["note"] == "EF1 cost 2 of the total"
    )
    kept = fp.reassign(inst, {0: [0, 1, 2, 3]}, prefer="ef1")
    assert "ef1" not in kept.guarantees and not kept.stats["dropped"]


def test_the_second_week_at_aamas_moves_no_pair(data):
    inst, _ = read_with_notes(data / "aamas-2021-bids.csv", scores={"yes": 2, "maybe": 1})
    values = inst.to_pandas()

    def week(table):
        pairs = [(a, b) for a, b in inst.conflicts if a in table.index and b in table.columns]
        return fp.Instance(table, copies=3, capacity=3, conflicts=pairs)

    first = fp.assign(week(values.iloc[:, :-10]))
    gone = [agent for agent, papers in first.bundles.items() if len(papers) == 3][:3]
    with pytest.warns(fp.InputWarning, match="3 agents are gone"):
        second = fp.reassign(week(values.drop(gone)), first)
    assert [len(second.stats[x]) for x in ("added", "dropped", "gone")] == [39, 0, 9]
    assert len(second.changes_from(first).dropped) == 9


BIDS = "reviewer,p1,p2,p4\nAnn,yes,maybe,yes\nBo,maybe,conflict,yes\nDee,yes,yes,no\n"
EARLIER = {
    "pairs.csv": "reviewer,paper\nAnn,p2\nBo,p1\nCy,p1\nAnn,p3\n",
    "lists.csv": "paper,reviewer 1,reviewer 2\np1,Bo,Cy\np2,Ann,\np3,Ann,\n",
    "hotcrp.csv": "paper,action,email,round\nall,clearreview,#pc,any\np2,primaryreview,Ann,R1\n"
    "p1,primaryreview,Bo,R1\np1,primaryreview,Cy,R1\np3,primaryreview,Ann,R1\np4,conflict,Dee,\n",
    "bundles.json": '{"Ann": ["p2", "p3"], "Bo": ["p1"], "Cy": ["p1"]}',
    "matcher.json": json.dumps(
        {
            p: [{"aggregate_score": 1, "user": r} for r in rs]
            for p, rs in {"p1": ["Bo", "Cy"], "p2": ["Ann"], "p3": ["Ann"]}.items()
        }
    ),
}


@pytest.mark.parametrize("name", [*EARLIER, "saved.json", "saved.csv"])
def test_the_command_takes_an_earlier_assignment_and_lists_the_changes(name, run, write, tmp_path):
    previous = write(EARLIER[name], name) if name in EARLIER else tmp_path / name
    if name not in EARLIER:
        old = fp.Instance(np.ones((3, 3)), ["Ann", "Bo", "Cy"], ["p1", "p2", "p3"], copies=2)
        fp.save(fp.Allocation(old, json.loads(EARLIER["bundles.json"])), previous)
    words = (
        "allocate",
        write(BIDS),
        "--scores=yes=2,maybe=1,no=0",
        "--capacity=2",
        "--previous",
        previous,
    )
    book, page = tmp_path / "r.xlsx", tmp_path / "r.html"
    shown = run(
        *words, "--alternates=1", "--report", book, "--report", page, "-o", tmp_path / "new.csv"
    )
    assert "1 agent is gone since the earlier assignment: Cy" in shown and "1 item is gone" in shown
    assert "2 pairs stay, 1 is new and none is dropped. Another 2 went" in shown
    changes = [[cell.value for cell in row] for row in openpyxl.load_workbook(book)["Changes"].rows]
    assert changes[-1] == ["Cy (gone)", "-", "p1"] and changes[1][::2] == ["Ann", "p3 (gone)"]
    assert "Cy (gone)" in page.read_text() and "Alternates" in page.read_text()
    assert len(fp.load(tmp_path / "new.csv").stats["gone"]) == 2


def test_what_cannot_be_an_earlier_assignment_is_refused(run, write):
    words = "allocate", write(BIDS), "--scores=yes=2,maybe=1,no=0"
    assert "none of the earlier pairs" in run(
        *words, "--previous", write('{"X": ["y"]}', "p.json"), status=2
    )
    assert "needs --previous" in run(*words, "--change-cost=1", status=2)
    with pytest.raises(ValueError, match="must not be negative"):
        fp.reassign([[1]], {0: [0]}, change_cost=-1)


def test_alternates_match_their_definition():
    for case, random in draw_cases(150, 5, 6, 5):
        case = with_item_sets(case, random) if random.random() < 0.5 else case
        inst = case.instance()
        try:
            allocation = fp.max_welfare(inst)
        except fp.Infeasible:
            continue
        held = held_in(allocation, case.values.shape)
        for j, found in fp.alternates(inst, allocation, 3).items():

            def fits(i, j=j, case=case, held=held):
                more = held[i] | (np.arange(held.shape[1]) == j)
                in_groups = all(
                    g.at_most is None or more[list(g.items)].sum() <= g.at_most for g in case.groups
                )
                is_free = case.capacity[i] and not held[i, j] and not case.banned[i, j]
                return (
                    is_free and in_groups and not any(more[a] and more[b] for a, b in case.clashes)
                )

            loads = held.sum(axis=1)
            order = np.lexsort((loads, -case.values[:, j], loads >= case.capacity))
            assert found == [i for i in order.tolist() if fits(i)][:3]


def test_further_files_are_added_by_name(write, run):
    bids = write(BIDS)
    affinity = write(
        "paper,reviewer,score\np2,ann,0.2\np1,Dee,conflict\np4,Eve,0.7\np1,Bo,0.1\n", "a.csv"
    )
    inst, notes = read_with_notes(bids, scores="yes=2,maybe=0.1,no=0", plus={affinity: "1.5"})
    assert (
        inst.agents == ["Ann", "Bo", "Dee", "Eve"]
        and "1 agent only in this file (Eve), added" in notes
    )
    assert inst.to_numpy()[[0, 1, 3], [1, 0, 2]].tolist() == [0.4, 0.25, 1.05] and inst.is_exact
    assert inst.conflicts == [("Bo", "p2"), ("Dee", "p1")] and inst.label("Ann", "p2") == "maybe"
    inst, notes = read_with_notes(
        affinity, plus={bids: 1}, scores="yes=2,maybe=1,no=0", ignore="Eve"
    )
    assert inst.to_pandas().loc["ann", "p2"] == 1.2 and len(inst.conflicts) == 2
    words = "allocate", bids, "--scores=yes=2,maybe=1,no=0"
    assert "Eve" in run(*words, "--plus", f"{affinity}=0.5")
    assert "match no pair" in run(*words, "--plus", write("who,x\nZed,1\n", "z.csv"), status=2)
    assert "would overwrite" in run(*words, "--plus", affinity, "-o", affinity, status=2)
