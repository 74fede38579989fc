// A family of sums over the assigned pairs, which is the one form of every side constraint.
//
// Each side falls into groups. A group of pairs is one of each, and has the number
// `of the agents * groups of items + of the items`. So no pair is stored.
#pragma once

#include "model/pattern.hpp"

namespace fairpar {

struct PairSums {
  struct Side {
    Pattern groups{};  // of each member; it may be in none, or in several
    Size count = 0;    // of the groups
    std::span<const Value> weights{};

    Value weight(Index member) const { return weights.empty() ? 1 : weights[member]; }
  };
  Side agents, items;

  Size group(Index of_agents, Index of_items) const { return of_agents * items.count + of_items; }
  Value weight(Index agent, Index item) const { return agents.weight(agent) * items.weight(item); }
};

struct GroupAmount {
  Size group;
  Value amount;
};

// What these pairs come to in each group that has any of them, by rising group.
// Blocks of pairs are summed side by side, and merged in a tree. Work O(pairs log pairs).
std::vector<GroupAmount> amounts_by_group(const PairSums& sums, std::span<const Index> agents,
                                          std::span<const Index> items);

// An upper bound on what any one agent holds of each group of items. The agents' groups play no
// part, but an agent of weight 0 is not bound.
struct OwnQuota {
  PairSums sums;
  std::span<const Value> most_by_agent, most_by_group;  // the lesser holds
  Pattern kinds{};  // of each item, if different kinds are counted and not items
};

}  // namespace fairpar
