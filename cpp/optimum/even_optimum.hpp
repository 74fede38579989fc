// Of all the assignments with the greatest total, the one that people would pick.
//
// Bids have few distinct values, so there are many. The optimum's prices say which pairs and counts
// may change at no loss, and a second flow on those minimises, in this order:
// 1. the sum of the squares of the loads, and of the numbers of holders;
// 2. the items with no holder that values them;
// 3. the agents with no item that they value;
// 4. with Tickets, the sum of the pairs' own. The result then depends only on which assignments
//    tie, and not on the path to them. That lists all tied pairs, so it has a limit of size.
// The order is kept by weights, so one step of an aim is worth 32 of the next.
#pragma once

#include "optimum/optimum.hpp"

namespace fairpar {

// Whether the fourth aim applies.
bool draws_tickets(const Problem& problem);

HolderLists even_optimum(const Problem& problem, const OptimalFlow& optimum,
                         const graph::FlowProgress& progress = {});

}  // namespace fairpar
