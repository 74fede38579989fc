// The assignment that is best for one objective, then among those for the next, and so on. Exact.
//
// It is a lottery's network in which every chance is 0 or 1. Each stage is a minimum-cost flow,
// whose prices say which pairs and limits the later ones may still change. So no objective has to
// outweigh another, and any number of stages takes values of any size.
#pragma once

#include "methods/lottery/capped_optimum.hpp"

namespace fairpar {

// Without clashes or overlapping groups. `start` is feasible and places as many copies as can be
// placed, and so does the result.
HolderLists best_in_stages(const Problem& problem, Holdings start,
                           std::span<const Objective> stages);

}  // namespace fairpar
