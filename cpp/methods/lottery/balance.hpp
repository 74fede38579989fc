// Makes the chances of a network meet its limits exactly, by Dinic's maximum flow. Serial.
#pragma once

#include <optional>

#include "network/assignment_network.hpp"

namespace fairpar {

// The chances add up to this.
inline Size copies_placed(const AssignmentNetwork& network) {
  return network.limits[network.source()].amount / network.unit();
}

// Why the caps cannot be met: too little can flow from these agents, or to these items.
struct CapShortage {
  std::vector<Index> agents, items;
  Size lacking;  // in the network's unit
};

// Lists further pairs as it needs them. If it succeeds, it narrows the bounds so that all chances
// within them place as many copies, which must be the most that can be placed.
std::optional<CapShortage> keep_fullest(AssignmentNetwork& network);

// After the pairs' chances were rounded. The listed pairs must allow a solution. If it can, it
// leaves alone the pairs that are at a bound.
void mend_sums(AssignmentNetwork& network);

}  // namespace fairpar
