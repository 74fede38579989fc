// An assignment in rounds, for where all agents want the same items.
//
// The optimum then gives some agents all the best, and much envy. Here its copies are ordered by
// price, and each round matches the next dearest to the agents, one each, for the greatest total.
// Everyone gets one from each tier, which is as in round robin and so mostly EF1; and within a tier
// little is lost.
#pragma once

#include "optimum/best_assignment.hpp"

namespace fairpar {

// Whether there are a few rounds, and no limits but copies, capacities and conflicts.
bool suits_tiers(const Problem& problem, const BestAssignment& optimum);

// It keeps those limits, but may place a few copies fewer than `optimum`.
HolderLists match_by_tiers(const Problem& problem, const BestAssignment& optimum);

}  // namespace fairpar
