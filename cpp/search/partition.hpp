// Number partitioning: the search where all the agents are alike, and that for a maximin share.
//
// Item by item, no bound would tell one branch from another until near the leaves. So this fills
// one bundle at a time, to a sum at which the most even split of the rest would still beat the best
// (after Schreiber, Korf and Moffitt, "Optimal Multi-Way Number Partitioning"). Where only the
// worst bundle counts, each is filled just to a target, which bisection raises. Serial.
#pragma once

#include "search/search.hpp"

namespace fairpar {

// Whether the search is one for `search_partitions`, but for any limits on the loads.
bool is_partitioning(const Choices& choices, const Aim& aim);

struct Partition {
  std::optional<Solution> best;
  bool is_finished;
  Value most;  // that the worst bundle can have
};

// Splits positive values, which must be falling, into n bundles. Unless it is `start`, the result
// is fPO, and is EFX since no move of one item would even it out.
Partition search_partitions(std::span<const Value> values, Size n, const Aim& aim,
                            std::optional<Solution> start, Budget& budget);

}  // namespace fairpar
