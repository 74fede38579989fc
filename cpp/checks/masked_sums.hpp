// sum_bundles where the bundles are few: a masked sum for each beats looking up each item's slot.
#pragma once

#include "checks/bundle_sums.hpp"

namespace fairpar {

void sum_by_masks(const Values& values, const Bundles& bundles, std::span<const Index> agents,
                  const std::function<void(const AgentSums&)>& visit);

}  // namespace fairpar
