"""Times fairpyx's round robin, in its own environment. Prints [seconds, bundles] as JSON."""

import json
import sys
import time

import fairpyx
import numpy as np
from fairpyx.algorithms import round_robin

rows = np.load(sys.argv[1]).tolist()
instance = fairpyx.Instance(
    valuations={i: dict(enumerate(row)) for i, row in enumerate(rows)},
    agent_capacities=dict.fromkeys(range(len(rows)), int(sys.argv[2])),
    item_capacities=dict.fromkeys(range(len(rows[0])), int(sys.argv[3])),
)
start = time.perf_counter()
bundles = fairpyx.divide(round_robin, instance=instance)
seconds = time.perf_counter() - start
print(json.dumps([seconds, [sorted(bundles[i]) for i in range(len(rows))]]))
