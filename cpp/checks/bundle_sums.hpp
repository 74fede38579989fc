// What every bundle is worth to each agent, in one pass over a dense matrix.
//
// Several rows are read at once and transposed in registers, so that they share each look-up of a
// holder, and one vector addition serves them all. The plain form of this is BundleEvaluator.
//
// Long rows are cut into stretches, whose sums meet in a tree. Work O(nm); depth O(n + log m);
// memory O(m + nm / 256).
#pragma once

#include <functional>

#include "checks/bundles.hpp"

namespace fairpar {

struct AgentSums {
  Index agent;
  std::span<const Value> of_bundle;  // by the numbers that Bundles gives
  Value total;                       // of all the items
};

// Calls visit once for each of the agents, from any thread, and roughly in their order.
void sum_bundles(const Values& values, const Bundles& bundles, std::span<const Index> agents,
                 const std::function<void(const AgentSums&)>& visit);

}  // namespace fairpar
