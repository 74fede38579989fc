// For each item, the agent that values it most, or kNone if nobody values it.
//
// Ties go to the lowest index. Work O(nm); depth O(log n), on a dense matrix.
#pragma once

#include "model/holdings.hpp"

namespace fairpar {

Owners highest_bidders(const Values& values);

// With chores, also the first that minds each other item least, among those that may take it.
Owners best_takers(const Problem& problem);

// For each item, whether it is worth 0 to all.
Array<char> find_worthless(const Values& values);

}  // namespace fairpar
