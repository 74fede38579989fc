"""The random families have the distributions that they are named for."""

import itertools

import numpy as np
import pytest
import scipy.stats

import fairpar as fp

WITH_COUNT = sorted(set(fp.generate.__all__) - {"panel", "shifts", "workshops"})


@pytest.mark.parametrize("name", WITH_COUNT)
def test_a_batch_is_seeded_and_can_be_allocated(name):
    make = getattr(fp.generate, name)
    values = make(5, 60, seed=4, count=30)
    assert values.shape == (30, 5, 60) and len(np.unique(values, axis=0)) == 30
    assert np.array_equal(values, make(5, 60, seed=4, count=30))
    assert not np.array_equal(values, make(5, 60, seed=5, count=30))
    assert fp.batch.verify(values, fp.batch.allocate(values)).ef1.all()
    assert (make(2, 0).n_items, make(2, 3, count=0).shape) == (0, (0, 2, 3))


def test_mallows_weighs_a_ranking_by_its_inversions():
    rows = fp.generate.mallows(20_000, 4, dispersion=0.6, count=1)[0]
    rankings, counts = np.unique(rows, axis=0, return_counts=True)
    weights = np.array(
        [0.6 ** sum(a < b for a, b in itertools.combinations(x, 2)) for x in rankings]
    )
    assert len(rankings) == 24
    assert scipy.stats.chisquare(counts, len(rows) * weights / weights.sum()).pvalue > 0.001


def test_dirichlet_spreads_all_the_points():
    rows = fp.generate.dirichlet(5000, 4, concentration=0.5, points=10**6, count=1)[0]
    assert (rows.sum(axis=1) == 10**6).all() and rows.min() >= 0
    assert scipy.stats.kstest(rows[:, 2] / 10**6, scipy.stats.beta(0.5, 1.5).cdf).pvalue > 0.001


def test_euclidean_values_fall_with_the_distance():
    distances = 1 - fp.generate.euclidean(2, 2, dimensions=1, high=10**6, count=5000) / 10**6
    assert scipy.stats.kstest(distances[:, 0, 0], scipy.stats.beta(1, 2).cdf).pvalue > 0.001
    sides = distances.reshape(-1, 4)
    assert (2 * sides.max(axis=1) <= sides.sum(axis=1) + 1e-5).all()  # the triangle inequality


def test_resampling_stays_near_a_central_set():
    shares = fp.generate.resampling(20_000, 10, density=0.3, noise=0.2, count=1)[0].mean(axis=0)
    assert np.sort(shares) == pytest.approx([0.06] * 7 + [0.86] * 3, abs=0.01)
