import numpy as np
import pytest

import fairpar as fp
import oracles

pytestmark = pytest.mark.filterwarnings("ignore::fairpar.InputWarning")


FILES = [
    "aamas-2015.cat",
    "aamas-2021-bids.csv",
    "courses-2003.soc",
    "csconf-1.cat",
    "midl-scores.npy",
    "projects-1.soi",
    "projects-1.toc",
]


def test_aamas_2015_end_to_end(data, tmp_path, printed):
    source = data / "aamas-2015.cat", "--scores", "2,1,0,0"
    bundles = printed("allocate", *source, "-o", tmp_path / "out.json")["bundles"]
    assert (len(bundles), sum(map(len, bundles.values()))) == (201, 613)
    checks = printed("verify", source[0], tmp_path / "out.json", *source[1:])["checks"]
    assert (checks["ef1"], checks["fpo"]) == (True, True)
    values = fp.read(source[0], source[2]).to_numpy()
    assert np.bincount(values.ravel())[1:].tolist() == [2981, 1257]
    assert oracles.is_ef1(values, fp.load(tmp_path / "out.json").owner)


@pytest.mark.parametrize("method", [fp.restricted, fp.restricted_matching])
def test_yes_bids_all_go_to_reviewers_who_made_them(data, method):
    values = fp.read(data / "aamas-2015.cat", [1, 0, 0, 0]).to_numpy()
    owner = method(values).owner
    assert values[owner, np.arange(613)].sum() == 463
    assert oracles.is_ef1(values, owner)


def test_subsidies(data):
    inst = fp.read(data / "aamas-2015.cat", [2, 1, 0, 0])
    bounded, best = (fp.verify(inst, fp.subsidize(inst, m)) for m in ("bounded", "max_welfare"))
    assert (bounded.ef, best.ef, best.welfare) == (True, True, 1046)
    assert bounded.payments.max() <= 2


def test_auto_gives_ef1_and_fpo_on_every_file(data):
    options = {".csv": {"scores": "yes=2,maybe=1"}, ".npy": {"negatives": "zero"}}
    for path in (data / name for name in FILES):
        for transpose in False, True:
            inst = fp.read(path, transpose=transpose, **options.get(path.suffix, {}))
            report = fp.verify(inst, fp.allocate(inst))
            assert {"ef1", "fpo"} <= report.allocation.guarantees
            assert (report.ef1, report.fpo, report.feasible) == (True, True, True)


def test_short_rankings_read_like_their_completed_form(data):
    for scores in None, [9, 5, 3, 2, 1, 1]:
        short, full = (fp.read(data / f"projects-1.{kind}", scores) for kind in ("soi", "toc"))
        assert sorted(short.to_numpy().tolist()) == sorted(full.to_numpy().tolist())


def test_midl_reaches_the_best_welfare(data):
    inst = fp.read(data / "midl-scores.npy", transpose=True, negatives="zero", copies=4, capacity=3)
    report = fp.verify(inst, fp.allocate(inst))
    assert (report.ef1, report.feasible, report.short) == (True, True, {})
    assert report.welfare == report.best_welfare == pytest.approx(201.885, abs=5e-4)
    assert fp.verify(inst, fp.picking(inst)).welfare >= 0.99 * 201.885


def test_aamas_2021_is_fair_to_either_side_at_little_cost(data):
    inst = fp.read(data / "aamas-2021-bids.csv", "yes=2,maybe=1", copies=3, capacity=3)
    papers = fp.verify(inst.transposed(), fp.allocate(inst.transposed()))
    assert (papers.welfare, papers.ef1, papers.short) == (3072, True, {})
    assert papers.allocation.to_pandas()["item"].nunique() == inst.n_agents
    reviewers = fp.verify(inst, fp.allocate(fp.Instance(inst, min_load=1)))
    assert reviewers.ef1 and reviewers.complete and reviewers.welfare >= 3020
    loads = reviewers.to_pandas()["n_items"]
    pairs = reviewers.allocation.to_pandas().to_numpy()
    unwilling = [agent for agent, paper in pairs if not inst.label(agent, paper)]
    assert loads.min() >= 1 and loads[unwilling].max() <= 2
    values = inst.to_numpy()  # a conflict is worth 0 in this file
    bundles = [[inst.items.index(j) for j in b] for b in reviewers.allocation.bundles.values()]
    assert oracles.is_ef1_under_capacities(values, bundles, inst.capacity)
    assert fp.verify(inst, fp.allocate(inst)).welfare >= 3020
    busy = fp.Instance(inst, min_load=2)
    report = fp.verify(busy, fp.max_welfare(busy))
    assert (report.welfare, report.feasible) == (3034, True)


def test_one_project_each(data):
    inst = fp.read(data / "projects-1.soi", capacity=1)
    assert fp.verify(inst, fp.allocate(inst)).welfare == 2078


def test_csconf_gives_every_paper_three_reviewers(data):
    inst = fp.read(data / "csconf-1.cat", copies=3, capacity=6, unlisted="conflict")
    report = fp.verify(inst, fp.allocate(inst))
    assert inst.conflicts
    assert (report.complete, report.feasible, report.ef1) == (True, True, True)


def test_aamas_2021_bids_as_they_stand(data, printed):
    path = data / "aamas-2021-bids.csv"
    result = printed("allocate", path, "--scores", "yes=2,maybe=1", "--copies", 3, "--capacity", 3)
    pairs = {
        f"{who},{paper},conflict" for who, papers in result["bundles"].items() for paper in papers
    }
    assert (len(result["agents"]), len(result["items"]), len(pairs)) == (667, 526, 3 * 526)
    assert result["checks"]["complete"]
    assert pairs.isdisjoint(path.read_text().splitlines())
