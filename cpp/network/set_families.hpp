// The sets of pairs whose counts a network bounds, beside each agent's load and each item's
// holders.
#pragma once

#include "model/problem.hpp"

namespace fairpar {

// Sets of agents, or of items, of which any two are disjoint or nested.
class LaminarFamily {
 public:
  struct Set {
    std::vector<Index> members{};  // rising
    Size least = 0, most = Groups::kNoLimit;
    Index parent = kNone;  // the smallest set that holds this one
  };

  // A set must come after those that hold it. Returns false, and adds nothing, if it would overlap
  // or hold an earlier one.
  bool add(std::span<const Index> members, Size least, Size most);

  // The smallest set that has this member, or kNone.
  Index innermost(Index member) const {
    return member < std::ssize(innermost_) ? innermost_[member] : kNone;
  }

  std::vector<Set> sets;

 private:
  std::vector<Index> innermost_;
};

struct SetFamilies {
  LaminarFamily of_agents{}, of_items{};  // each set bounds all the pairs of its members together
  LaminarFamily items_within_agent{};     // each set bounds what any one agent holds of it
  LaminarFamily agents_within_item{};     // and how many of it hold any one item
};

// Each group is the set of its own number within an agent, and the totals start with the group
// `first_total`. A set is empty if its group has no such limit, or if it overlaps an earlier one.
SetFamilies families_of(const Groups& groups, Size first_total = 0);

}  // namespace fairpar
