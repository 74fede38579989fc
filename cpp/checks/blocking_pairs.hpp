// Checks weak stability: that no agent and item would both strictly rather have each other.
//
// An acceptable pair that is not assigned blocks if the agent has room or holds something worse,
// and the item would take it: into a free seat, or in place of a worse holder. If the item's
// supervisor is full, a free seat is open only to its own agents, and to those better than its
// worst (Abraham, Irving and Manlove, 2007).
//
// Work O(the values); the agents are independent.
#pragma once

#include "model/holdings.hpp"
#include "model/two_sides.hpp"

namespace fairpar {

struct BlockingPairs {
  Size count = 0;
  Index agent = kNone, item = kNone;  // the first agent that is in one, and its best
};

BlockingPairs find_blocking_pairs(const TwoSides& sides, Holdings holdings);

}  // namespace fairpar
