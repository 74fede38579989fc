"""Random rules over random attributes, and what they mean, in plain Python."""

import itertools
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

import fairpar as fp


@dataclass
class RuledCase:
    values: np.ndarray
    tables: dict
    rules: list
    limits: dict

    def instance(self, rules=None):
        return fp.Instance(
            self.values,
            agent_attributes=self.tables["agent"],
            item_attributes=self.tables["item"],
            rules=self.rules if rules is None else rules,
            **self.limits,
        )

    def cell(self, name, pair):
        for side, index in zip(("agent", "item"), pair, strict=True):
            if name == side:
                return [index]
            if name in self.tables[side]:
                cell = self.tables[side][name][index]
                return cell if isinstance(cell, list) else [] if cell is None else [cell]
        raise KeyError(name)

    def groups(self, quota):
        found = {}
        for pair in np.ndindex(self.values.shape):
            if all(set(self.cell(x, pair)) & set(y) for x, y in quota.choices().items()):
                for label in itertools.product(*(self.cell(x, pair) for x in quota.per)):
                    found.setdefault(label, []).append(pair)
        return found.values()

    def breach(self, rule, held):
        """Its size, for each of a stack of assignments."""
        total = np.zeros(len(held), object)
        if isinstance(rule, fp.OnlyIf):
            for pair in np.ndindex(self.values.shape):
                own, other = (
                    self.cell(x, pair) for x in (rule.agent_attribute, rule.item_attribute)
                )
                shared = bool(set(own) & set(other))
                holds = {"in": shared, "not in": not shared, ">=": own >= other, "<=": own <= other}
                total += held[:, pair[0], pair[1]] * (bool(other) and not holds[rule.relation])
            return total
        for pairs in self.groups(rule):
            taken = np.array([held[:, pair[0], pair[1]] for pair in pairs])
            amount = taken.sum(0).astype(object)
            if rule.sum:
                amount = np.array([Fraction(str(self.cell(rule.sum, x)[0])) for x in pairs]) @ taken
            if rule.distinct:
                cells = [self.cell(rule.distinct, pair) for pair in pairs]
                kinds = {x for cell in cells for x in cell}
                amount = 0 * amount + sum(
                    taken[[x in cell for cell in cells]].any(0) * 1 for x in kinds
                )
            least, most = (
                self.cell(x, pairs[0])[0] if isinstance(x, str) else x
                for x in (rule.at_least, rule.at_most)
            )
            if least is not None:
                total += np.maximum(Fraction(least) - amount, 0) * (
                    taken.any(0) | (not rule.or_none)
                )
            if most is not None:
                total += np.maximum(amount - Fraction(most), 0)
        return total

    def all_assignments(self):
        """Those within the copies and the capacities."""
        n, m = self.values.shape
        held = (
            (np.arange(2 ** (n * m))[:, None] >> np.arange(n * m) & 1)
            .astype(bool)
            .reshape(-1, n, m)
        )
        keeps = (held.sum(1) <= self.limits["copies"]).all(1)
        return held[keeps & (held.sum(2) <= self.limits["capacity"]).all(1)]

    def is_feasible(self, held):
        keeps = np.ones(len(held), bool)
        for rule in self.rules:
            if getattr(rule, "penalty", None) is None:
                keeps &= self.breach(rule, held) == 0
        for some in self.limits.get("apart", []):
            keeps &= (held[:, some].sum(1) <= 1).all(1)
        for team in self.limits.get("together", []):
            keeps &= (held[:, team[0]] == held[:, team[1]]).all(1)
        for pair in self.limits.get("forced", []):
            keeps &= held[:, pair[0], pair[1]]
        return keeps

    def penalties(self, held):
        soft = [x for x in self.rules if getattr(x, "penalty", None) is not None]
        return sum(
            (Fraction(x.penalty) * self.breach(x, held) for x in soft), np.zeros(len(held), object)
        )


def _pick(random, choices):
    return choices[random.integers(len(choices))]


def _draw_quota(random, only_counts, may_be_soft):
    per = _pick(
        random,
        [
            [],
            ["agent"],
            ["item"],
            ["class"],
            ["periods"],
            ["agent", "period"],
            ["item", "class"],
            ["agent", "periods"],
            ["item", "class", "year"],
            ["class", "period"],
        ],
    )
    fields = {
        "where": _pick(
            random,
            [None, None, None, {"class": "a"}, {"period": [1, 2]}, {"periods": 1, "class": "b"}],
        )
    }
    if not only_counts:
        fields |= _pick(
            random,
            [
                {},
                {"sum": "hours"},
                {"sum": "year"},
                {"distinct": "item"},
                {"distinct": "class"},
                {"distinct": "periods"},
            ],
        )
    scale = {"hours": 2, "year": 5}.get(fields.get("sum"), 1)
    least, most = scale * int(random.integers(1, 3)), scale * int(random.integers(2, 4))
    bounds = [
        {"at_most": scale},
        {"at_most": most},
        {"at_least": least},
        {"at_least": least, "at_most": most},
    ]
    bounds += [{"at_most": "seats"}] * ("item" in per) + [{"at_most": "load"}] * ("agent" in per)
    fields |= _pick(random, bounds)
    fields["or_none"] = "at_least" in fields and not only_counts and bool(random.random() < 0.4)
    return fp.Quota(per, penalty=_pick(random, [None, 3, 0.5]) if may_be_soft else None, **fields)


def draw_ruled_case(seed, n=3, m=4, may_be_soft=False):
    """Every third has counts alone, which often fit one network."""
    random = np.random.default_rng(seed)
    tables = {
        "agent": {
            "class": ["a", "b", *(_pick(random, ["a", "b", None]) for _ in range(n - 2))],
            "year": random.integers(5, 8, n).tolist(),
            "load": random.integers(1, 4, n).tolist(),
        },
        "item": {
            "period": [1, 2, *random.integers(1, 4, m - 2).tolist()],
            "periods": [[1, 2], *(_pick(random, [[1], [2], [2, 3], []]) for _ in range(m - 1))],
            "years": [_pick(random, [[5, 6], [6, 7], [7], []]) for _ in range(m)],
            "least": random.integers(4, 8, m).tolist(),
            "hours": [_pick(random, [1, 1.5, 2.25]) for _ in range(m)],
            "seats": random.integers(1, 3, m).tolist(),
        },
    }
    rules = [_draw_quota(random, seed % 3 == 0, may_be_soft) for _ in range(random.integers(1, 4))]
    if random.random() < 0.3:
        tests = [("in", "years"), ("not in", "years"), (">=", "least"), ("<=", "least")]
        rules.append(fp.OnlyIf("year", *_pick(random, tests)))
    limits = {"copies": int(random.integers(1, 4)), "capacity": int(random.integers(2, 5))}
    limits |= _pick(
        random, [{}, {}, {}, {"apart": [[0, 1]]}, {"together": [[0, 2]]}, {"forced": [(1, 2)]}]
    )
    return RuledCase(random.integers(0, 10, (n, m)), tables, rules, limits)
