// Round robin and the greatest total, where items come in many identical pieces.
//
// Each gives what its plain form gives with an item for each piece, in time and memory that depend
// on the numbers of agents and items, and on the logarithm of the number of pieces.
#pragma once

#include "model/holdings.hpp"

namespace fairpar {

// Under conflicts, capacities and shares, with goods and chores. `order` lists every agent once.
// Unless it is `complete`, the items that are worth 0 to all are left over.
Portions round_robin_by_kind(const Problem& problem, std::span<const Index> order, bool complete);

// Under conflicts. For capacities, see optimum/transportation.hpp.
Portions max_welfare_by_kind(const Problem& problem, bool complete);

}  // namespace fairpar
