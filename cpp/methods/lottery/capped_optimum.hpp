// The greatest expected total within the caps, exactly, as a minimum-cost flow.
//
// It solves on the listed pairs, lists those that would gain at the prices found, and repeats.
#pragma once

#include "network/assignment_network.hpp"

namespace fairpar {

// It starts from the network's prices, if it has any, and then sets them. The chances must meet the
// limits, and their sum must be under 2^31 units.
void raise_to_optimum(AssignmentNetwork& network);

// After that, narrows the bounds to the chances that have the same total, and lists every pair that
// those use.
void keep_optimal(AssignmentNetwork& network);

}  // namespace fairpar
