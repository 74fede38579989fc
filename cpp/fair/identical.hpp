// Round robin for agents with identical values, without the rounds (Garg and Psomas, section 4).
//
// The k-th pick is the k-th best item, so one bitonic sort places every item at once. Items worth
// 0 stay unallocated. Work O(m log^2 m); depth O(log^2 m).
#pragma once

#include "fair/holdings.hpp"
#include "values/values.hpp"

namespace fairpar {

// The first (agent, item) at which an agent's value differs from agent 0's, or (kNone, kNone).
std::pair<Index, Index> first_disagreement(const Values& values);

// Reads agent 0's values only. `order` lists every agent once.
Owners identical(const Values& values, std::span<const Index> order);

}  // namespace fairpar
