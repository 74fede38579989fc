// Branch and bound over the owners of the items, in parallel.
//
// Up to 32 depth-first searches share the tree. They run in rounds, each for a fixed amount of
// work, and only between rounds do they share the best solution and hand on branches. So the
// result, and the point at which a budget runs out, are the same on any number of threads.
#pragma once

#include <optional>

#include "search/aim.hpp"
#include "search/budget.hpp"

namespace fairpar {

// The best solution that meets the aim, if it beats `start`, and otherwise that.
Outcome search(const Choices& choices, const Aim& aim, std::optional<Solution> start,
               Budget& budget);

}  // namespace fairpar
