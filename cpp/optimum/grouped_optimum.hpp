// The greatest total under disjoint groups, exactly.
//
// An agent's menu has a slot for each group that limits it, and one for the other items. Menus
// start from an auction, or else with the pairs that were of use without the groups. After each
// flow, pricing adds the pairs that would gain, and the flow after which there are none is optimal.
// A slot that has no items yet is at its agent's price, so it need not exist. Each round is O(nm),
// in parallel, and one flow.
#pragma once

#include "optimum/best_assignment.hpp"
#include "optimum/optimum.hpp"

namespace fairpar {

// The arguments are as for find_optimum, and `loose` need not keep to the groups. If the result is
// short, no assignment is feasible.
BestAssignment grouped_optimum(const Problem& problem, const HolderLists& loose, Size wanted,
                               bool is_most, const graph::FlowProgress& progress);

}  // namespace fairpar
