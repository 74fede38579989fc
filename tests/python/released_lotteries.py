"""Lotteries on seeded instances, by which a release's chances and draws are recognised.

To record the installed release: python released_lotteries.py COUNT > saved/lotteries-COMMIT.json
"""

import json
import sys
import warnings
import zlib

import numpy as np
import scipy.sparse as sp

import fairpar as fp


def _values(random, kind, n, m):
    if kind == 0:
        return random.randint(1, 10**6, (n, m))
    if kind == 1:
        return 1 + random.binomial(4, random.randint(1, 10, m) / 10, (n, m))
    if kind == 2:
        return (random.randint(0, 12, (n, m)) == 0) * random.randint(1, 4, (n, m))
    if kind == 3:
        return random.randint(0, 100, (n, m)) + random.randint(0, 1000, m)
    return random.randint(-5, 20, (n, m))


def _groups(random, m):
    count, form = random.randint(2, 6), random.randint(4)
    limits = [{"at_most": 1}, {"at_most": 2}, {"at_most": 1, "total": m // 2}, {"total": m // 3}]
    groups = [fp.Group(k, range(k, m, count + 1), **limits[form]) for k in range(count)]
    if random.randint(3) == 0:
        groups.append(fp.Group("core", range(count, m, count + 1), at_least=1))
    return groups


def instance(seed):
    """RandomState gives the same numbers in every version of NumPy."""
    random = np.random.RandomState(seed)
    n = int(random.choice([7, 30, 130, 320]))
    m = max(6, n * random.randint(2, 7) // 4)
    values = _values(random, seed % 5, n, m).astype(np.int64)
    limits = {"capacity": random.randint(1, 4), "copies": random.randint(1, 5)}
    if random.randint(3) == 0:
        limits["groups"] = _groups(random, m)
    if random.randint(3) == 0:
        limits["conflicts"] = [(i, (7 * i + 1) % m) for i in range(n)]
    if random.randint(5) == 0:
        limits["forced"] = [(0, 0), (2, 5)]
    if random.randint(5) == 0:
        limits["min_load" if n < m else "min_copies"] = 1
    matrix = sp.csr_array(values) if random.randint(4) == 0 else values
    return fp.Instance(matrix, negatives="keep", **limits)


def digest(seed):
    cap, quality = [(1, None), (0.5, None), (0.9, None), (0.7, 0.6)][seed // 5 % 4]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            lot = fp.lottery(instance(seed), max_chance=cap, quality=quality)
    except fp.Infeasible:
        return None
    drawn = repr(lot.draw(seed).bundles).encode()
    return zlib.crc32(lot.to_numpy().astype("<f8").tobytes() + drawn)


if __name__ == "__main__":
    json.dump([digest(seed) for seed in range(int(sys.argv[1]))], sys.stdout)
