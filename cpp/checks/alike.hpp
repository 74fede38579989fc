// Tells which agents are alike. Work O(nm); the agents are independent.
#pragma once

#include "model/problem.hpp"

namespace fairpar {

// A hash of each agent's values, conflicts, forced pairs, limits on its load, and share.
std::vector<std::uint64_t> agent_digests(const Problem& problem);

}  // namespace fairpar
