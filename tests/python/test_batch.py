from dataclasses import fields

import dask.array as da
import numpy as np
import pytest
from dask.distributed import Client, LocalCluster

import fairpar as fp
import oracles
from helpers import ONE_SIDED

METHODS = ["round_robin", "max_welfare", "market"]
PROPERTIES = [field.name for field in fields(fp.batch.Verdicts)]


def stack(k, n, m, seed=0):
    """Instances with few values or many, and with zeros."""
    random = np.random.default_rng(seed)
    highs = random.choice([2, 5, 200], (k, 1, 1))
    return random.integers(0, highs, (k, n, m)) * (random.random((k, n, m)) < 0.8)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", [(700, 5, 20), (40, 1, 3), (30, 9, 4), (8, 3, 300), (3, 2, 0)])
def test_each_result_is_that_of_a_call_alone(method, shape):
    whole = stack(*shape)
    forms = whole, whole.astype("u1"), whole / 100, (whole / np.pi).astype("f4")
    for count, values, complete in zip((1, 2, 5, 2), forms, (True, False, True, False)):
        alone = [getattr(fp, method)(one, complete=complete).owner for one in values]
        with fp.threads(count):
            assert np.array_equal(fp.batch.allocate(values, method, complete=complete), alone)


@pytest.mark.parametrize("shape", [(400, 3, 6), (100, 7, 9), (20, 1, 2)])
def test_verdicts_match_the_definitions(shape, each_thread_count):
    values, (k, n, m) = stack(*shape), shape
    owners = np.random.default_rng(1).integers(-1, n, (k, m))
    owners[::2] = fp.batch.allocate(values[::2])
    verdicts = fp.batch.verify(values / 10, owners)
    for s in range(k):
        expected = oracles.properties(values[s], oracles.bundles_of(owners[s], n))
        expected |= {"complete": (owners[s] >= 0).all(), "feasible": True}
        assert {name: getattr(verdicts, name)[s] for name in PROPERTIES} == expected


def test_an_error_names_the_instance():
    values = stack(9000, 3, 4).astype(float)
    owners = fp.batch.allocate(values)
    owners[70, 2] = 3
    with pytest.raises(ValueError, match="instance 70: the owner of item 2 is 3"):
        fp.batch.verify(values, owners)
    with pytest.raises(ValueError, match="9000 × 4"):
        fp.batch.verify(values, owners[1:])
    values[8000, 1, 2], values[8500, 0, 0] = -1, np.nan
    with pytest.raises(ValueError, match=r"instance 8000: .*negative"):
        fp.batch.allocate(values)
    with pytest.raises(ValueError, match=r"instance 8000: .*negative"):
        fp.batch.allocate(da.from_array(values[:8100], chunks=(3000, 3, 4))).compute()
    with pytest.raises(ValueError, match="3 dimensions"):
        fp.batch.allocate(values[0])


def test_a_dask_cluster_gives_the_same_results_lazily():
    values = stack(1000, 4, 9)
    lazy = da.from_array(values, chunks=(300, 2, 9))
    cluster = LocalCluster(n_workers=2, threads_per_worker=2, dashboard_address=None)
    with cluster, Client(cluster):
        for method in METHODS:
            owners = fp.batch.allocate(lazy, method)
            verdicts = fp.batch.verify(lazy, owners)
            assert isinstance(owners, da.Array) and isinstance(verdicts.efx, da.Array)
            expected = fp.batch.allocate(values, method)
            assert np.array_equal(owners.compute(), expected)
            assert np.array_equal(verdicts.efx.compute(), fp.batch.verify(values, expected).efx)


def test_unknown_chunk_sizes_are_refused_with_a_way_on():
    values = da.ones((6, 2, 3), chunks=2)
    some = values[da.arange(6, chunks=2) > 1]
    for call in lambda: fp.batch.allocate(some), lambda: fp.batch.verify(values, some[:, 0]):
        with pytest.raises(ValueError, match=r"call compute_chunk_sizes\(\)"):
            call()
    assert fp.batch.allocate(some.compute_chunk_sizes()).compute().shape == (4, 3)


@pytest.mark.parametrize("method", ["auto", *ONE_SIDED])
@pytest.mark.parametrize("n", [2, 3])
def test_every_method_gives_what_a_call_alone_does_or_refuses_as_it_would(method, n):
    values = np.random.default_rng(n).integers(0, 9, (40, n, 6)) * [1, 1, 0, 1, 1, 1]
    if method in ("identical", "restricted", "restricted_matching"):
        with pytest.raises(ValueError, match=f"instance 0: {method} needs"):
            fp.batch.allocate(values, method)
        values[:] = values[:, :1]
    for complete in True, False:
        try:
            alone = [fp.allocate(one, method, complete=complete).owner for one in values / 4]
        except ValueError:
            with pytest.raises(ValueError, match="needs exactly"):
                fp.batch.allocate(values, method)
        else:
            assert np.array_equal(fp.batch.allocate(values / 4, method, complete=complete), alone)


@pytest.mark.parametrize("scale", [1, 0.1, np.pi])
def test_the_further_verdicts_and_figures_are_those_of_a_report(scale):
    import dask.array as da

    random = np.random.default_rng(0)
    values = random.integers(0, 9, (120, 3, 6)) * scale
    owners = fp.batch.allocate(values, "leximin")
    owners[::3], owners[1::3] = random.integers(-1, 3, (40, 6)), fp.batch.allocate(values[1::3])
    reports = [fp.verify(one, owner) for one, owner in zip(values, owners)]
    eager = fp.batch.verify(values, owners)
    lazy = fp.batch.verify(da.from_array(values, chunks=(50, 3, 6)), owners)
    for name in "fpo", "po", "mms", "utilities", "welfare", "nash_welfare":
        expected = np.array([getattr(report, name) for report in reports])
        assert isinstance(getattr(lazy, name), da.Array) and len(np.unique(expected)) > 1
        for found in getattr(eager, name), getattr(lazy, name).compute():
            assert found.shape == expected.shape and np.allclose(found, expected, rtol=1e-12)


def test_a_search_that_runs_out_is_masked(monkeypatch):
    monkeypatch.setattr(fp.batch, "MOST_STEPS", 0)
    verdicts = fp.batch.verify([[[5, 5, 4, 4, 3, 3, 3]] * 3], [[0, 1, 2, 2, 0, 1, 0]])
    assert verdicts.mms.mask.tolist() == [True]


def test_options_are_passed_to_the_method():
    values = fp.generate.uniform(3, 7, count=20)
    owners = fp.batch.allocate(values, "round_robin", order=[2, 0, 1])
    assert owners.tolist() == [oracles.plain_round_robin(x, [2, 0, 1]).tolist() for x in values]
    with pytest.raises((TypeError, ValueError), match="pick"):
        fp.batch.allocate(values, "round_robin", pick="best")
