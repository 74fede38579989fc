// The greatest expected total within the caps, exactly, as a minimum-cost flow.
//
// It solves on the listed pairs, lists those that would gain at the prices found, and repeats.
#pragma once

#include "methods/lottery/chance_network.hpp"

namespace fairpar {

// The chances must meet the limits, and their sum must be under 2^31 units. Returns the prices that
// prove the new ones best, by node. It starts from `prices`, unless that is empty.
std::vector<Wide> raise_to_optimum(ChanceNetwork& network, std::vector<Wide> prices = {});

// Narrows the bounds to the chances that have the same total, and lists every pair that those use.
void keep_optimal(ChanceNetwork& network, std::vector<Wide> prices);

}  // namespace fairpar
