// Least payments that make an allocation envy-free (Halpern and Shah, 2019), under constraints
// (Garg and Psomas, section 7).
//
// Envy and the rules only ever push payments up or forbid them, so a least solution exists if any
// does. Without rules, agent i is paid the weight of the heaviest path that leaves i in the envy
// graph. Three routes find the same vector.
#pragma once

#include <optional>

#include "fair/envy_graph.hpp"

namespace fairpar {

// Amounts are in units, and wide, since a rule may name far more than all the items are worth.
struct Rule {
  enum Kind {
    kImplies,     // if i is paid more than x, then j is paid more than y
    kAtMost,      // i is paid at most x
    kAtLeast,     // i is paid at least x
    kNoMoreThan,  // i is paid no more than j
    kBudget,      // the payments add up to at most x
    kCap,         // everyone is paid at most x
  };
  Kind kind;
  Index i = kNone, j = kNone;
  Wide x = 0, y = 0;
};

// Why an agent must be paid at least `amount`: for `rule`, or else for envy of `source`.
struct Raise {
  Index agent, source, rule;
  Wide amount;
};

struct Payments {
  std::vector<Wide> amounts;  // empty if no payments exist
  // In that case: the rule that is breached, and the raises that force it, first to last. Or no
  // rule, and raises that go round in a cycle, each one's source being the next one's agent.
  Index breached = kNone;
  std::vector<Raise> reason;
};

// Raises payments to the fixed point. Each implication fires once at most, and the cost does not
// depend on the size of the values. Work O(edges) a round, at most n rounds after each firing.
Payments least_payments(const EnvyGraph& graph, std::span<const Rule> rules = {});

// The first rule that forbids payments as large as these, or kNone.
Index first_breach(std::span<const Wide> amounts, std::span<const Rule> rules);

// The paper's first route: all-pairs shortest paths on the negated envy graph. The rules may only
// be upper limits. Work O(n^3). Empty if no payments exist.
std::vector<Wide> payments_by_shortest_paths(const EnvyGraph& graph, std::span<const Rule> rules);

// The paper's Algorithm 2, corrected: the transitive closure of a grid of (agent, payment) pairs.
// Empty if no payments exist. Throws std::invalid_argument if the grid is too large.
std::vector<Wide> payments_by_rejection(const EnvyGraph& graph, std::span<const Rule> rules);

}  // namespace fairpar
