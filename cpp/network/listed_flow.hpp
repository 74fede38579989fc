// Minimum-cost flows on the pairs that a network has listed. Each sets its flow and its prices.
//
// The flow must keep within the upper limits, and add up to less than 2^31 units. Each keeps as
// much of every lower limit as has been met. A set that its listed pairs cannot overfill is left
// out, and gets its parent's price.
#pragma once

#include "network/assignment_network.hpp"

namespace fairpar {

// Comes as near to the lower limits as it can, and to the total's last. Returns whether all are
// met.
bool meet_limits_on_listed(AssignmentNetwork& network);

// Prices of `Nodes` at which few pairs have a surplus of over epsilon. They may be left empty.
struct WarmStart {
  graph::Prices prices{};
  Wide epsilon = 0;
};

void maximise_on_listed(AssignmentNetwork& network, const Objective& objective,
                        const WarmStart& start = {});

// The same, if only a few of the pairs gain at the network's prices; or else it changes nothing.
bool is_mended_on_listed(AssignmentNetwork& network, const Objective& objective);

// Of the flows that the prices prove best, one with the least sum of the squares of the loads and
// of the numbers of holders. The prices stay.
void even_out_on_listed(AssignmentNetwork& network, const Objective& objective);

// Whether any set would not be left out.
bool has_binding_sets(const AssignmentNetwork& network);

}  // namespace fairpar
