"""Runs each result of "Fairly Allocating Goods in Parallel", and prints its work and its span."""

from collections.abc import Callable
from typing import Any

import fairpar as fp
from fairpar import generate, hardness


def show(theorem: str, call: Callable[[], Any], in_words: Callable[[Any], object]) -> None:
    cost = fp.work_span(call)
    print(f"{theorem}\n    {in_words(call())}")
    print(f"    work {cost.work * 1e3:.2f} ms, span {cost.time * 1e3:.2f} ms, steps {cost.steps}")


def verdicts(inst: fp.Instance, *names: str) -> Callable[[fp.Allocation], str]:
    return lambda found: ", ".join(f"{x} {getattr(fp.verify(inst, found), x)}" for x in names)


two, three, eight = (generate.uniform(n, 1_000_000) for n in (2, 3, 8))
same = generate.identical(8, 1_000_000)
picks = fp.round_robin(eight)
show(
    "3. EF, EF1 and EFX can be checked in NC",
    lambda: fp.verify(eight, picks),
    lambda report: f"for round robin: ef {report.ef}, ef1 {report.ef1}, efx {report.efx}",
)
show(
    "4. Value queries run in parallel, so EF1 for two agents is in NC",
    lambda: fp.cut_and_choose(two),
    lambda found: f"{verdicts(two, 'ef1')(found)}, after {found.stats['queries']} queries",
)
show("4. EF1 for three agents", lambda: fp.three_agents(three), verdicts(three, "ef1"))
show("4. EF1 and fPO for two", lambda: fp.adjusted_winner(two), verdicts(two, "ef1", "fpo"))
show("4. EF1 for identical agents", lambda: fp.identical(same), verdicts(same, "ef1"))

edges = [(x, y) for x in range(2000) for y in (x, x + 1)]
chain = hardness.matching_to_instance(edges)
is_matched = (1999, 1999) in hardness.lexicographically_first_matching(edges)
show(
    "5. Round robin is CC-hard: its picks decide the first maximal matching",
    lambda: hardness.fixed_order_round_robin(chain, 1999, 1999, rounds=1),
    lambda is_picked: f"the last edge is picked: {is_picked}; it is in the matching: {is_matched}",
)

few = generate.restricted(3, 10, n_values=2)
binary = generate.binary(3, 16)
many = generate.restricted(3, 10, high=100)
by_powers: dict[str, Any] = {"solver": "mvv", "algorithm": "powers"}
for theorem, inst in ("restricted values", few), ("binary values, in RNC", binary):
    show(
        f"6. EF1 and PO for {theorem}",
        lambda inst=inst: fp.restricted_matching(inst, **by_powers),
        verdicts(inst, "ef1", "po"),
    )
show(
    "6. Rounding any restricted values gives alpha-EF1, here for alpha = 0.1",
    lambda: fp.restricted_matching(many, alpha=0.1, **by_powers),
    verdicts(many, "ef1_alpha", "po"),
)

large, small = generate.uniform(256, 2000), generate.uniform(4, 10, high=50)
show(
    "7. An envy-freeable allocation and its payments are in NC",
    lambda: fp.payments(large, fp.max_welfare(large), algorithm="squaring"),
    lambda paid: f"ef {fp.verify(large, fp.max_welfare(large), paid).ef}, paying {paid.sum():,}",
)
rules = [fp.Implies(0, 5, 1, 40), fp.AtLeast(0, 10)]
show(
    "7. So are payments under constraints, for small values",
    lambda: fp.payments(small, fp.max_welfare(small), rules, algorithm="squaring"),
    lambda paid: f"ef {fp.verify(small, fp.max_welfare(small), paid).ef}, paying {paid.tolist()}",
)
