// The greatest expected total within the caps, exactly, as a minimum-cost flow.
//
// It solves on the listed pairs, lists those that would gain at the prices found, and repeats.
#pragma once

#include "methods/lottery/chance_network.hpp"

namespace fairpar {

// A pair gains its value times the weight, if its agent is counted, and perhaps a bonus.
struct Objective {
  Value weight = 1;
  std::span<const bool> counted{};  // all, if it is empty
  Value bonus = 0;
  Pattern with_bonus{};  // these pairs must be listed, as far as they may be

  Value gain(Index agent, Index item, Value value) const {
    return (counted.empty() || counted[agent] ? weight * value : 0) +
           (with_bonus.contains(agent, item) ? bonus : 0);
  }
};

// An objective, and the prices by node that prove the present chances best for it.
struct Proof {
  Objective objective{};
  std::vector<Wide> prices{};
};

// For the last of the objectives, among the chances that are best for the earlier ones. It starts
// from the last prices, if there are any, and then sets them. The chances must meet the limits, and
// their sum must be under 2^31 units.
void raise_to_optimum(ChanceNetwork& network, std::span<Proof> proofs);

// Fixes the listed links that cannot change without a loss.
void fix_unless_tight(ChanceNetwork& network, const Proof& proof);

// Narrows the bounds to the chances that have the same total, and lists every pair that those use.
void keep_optimal(ChanceNetwork& network, Proof proof);

}  // namespace fairpar
