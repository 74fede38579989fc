// Algorithm 1's matching with no large numbers.
//
// Its weights m^(t - f) only say that the buckets count in order. So the best bucket is matched at
// the least cost, by shortest augmenting paths. The prices then show every matching that is as
// cheap: those that use only tight edges, and fill each slot that has a price. All other edges are
// dropped, those slots are closed to later items, and the next bucket starts with no prices.
//
// Work O(m) searches, each over the edges that are left; they run one after another.
#pragma once

#include "model/columns.hpp"

namespace fairpar {

// The slot of each of the items. Agent i has the slots from first_slot[i], which cost 1, 2, ...
std::vector<Index> match_by_level(const Columns& columns, std::span<const Index> items,
                                  std::span<const Index> bucket, std::span<const Size> first_slot);

}  // namespace fairpar
