// The stable assignment that is best for one side (Gale and Shapley, 1962), with supervisors
// (Abraham, Irving and Manlove, "Two Algorithms for the Student-Project Allocation Problem", 2007).
//
// That side proposes, each party from its best contract down, while it has room. The other side
// holds the best offers that fit, and rejects the rest for good. Whatever the order of the
// proposals, the result is the same (McVitie and Wilson, 1971). So in a round, all who have been
// rejected since the last one propose at once, until they are held again.
//
// The problem is complete for CC (Mayr and Subramanian, 1992), and a chain of rejections may be as
// long as the lists. Once few are left to propose, one thread follows their chains, with no
// barrier. Long lists are heaps, and none is sorted: work O(pairs + proposals times the logarithm
// of a list).
#pragma once

#include "methods/stable/contracts.hpp"
#include "model/holdings.hpp"

namespace fairpar {

// Under copies, capacities and conflicts.
HolderLists deferred_acceptance(const TwoSides& sides, MarketSide proposing, Tickets tickets);

}  // namespace fairpar
