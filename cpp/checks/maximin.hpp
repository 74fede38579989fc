// Maximin shares (Budish, 2011): the most that an agent can be sure of if it splits the items into
// a bundle for each agent, and gets the worst.
//
// That is number partitioning, as in search/partition.hpp and signed_partition.hpp. The agents are
// independent.
#pragma once

#include "model/problem.hpp"

namespace fairpar {

// The share is known if the two are equal.
struct ShareRange {
  Value least, most;
  std::vector<Index> bundle_of{};  // for each item, in a split whose worst bundle has `least`
};

// For each agent, within so many steps and seconds in all. If `own` has each agent's utility, the
// share is not sought for an agent that is seen to have it, and there is then no split.
std::vector<ShareRange> maximin_shares(const Problem& problem, Size most_steps,
                                       std::span<const Value> own = {},
                                       double most_seconds = HUGE_VAL);

}  // namespace fairpar
