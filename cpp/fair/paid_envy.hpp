// Checks envy-freeness with payments, with no n x n matrix. Work O(nm); the agents are independent.
#pragma once

#include "fair/holdings.hpp"
#include "values/values.hpp"

namespace fairpar {

// Agent i is paid whole[i] units, from -kTotalLimit to 0, and a fraction of a unit, of which only
// the rank matters. Returns the first envious agent and the agent that it envies most, or kNone.
std::pair<Index, Index> first_paid_envy(const Values& values, Holdings holdings,
                                        Capacities capacities, std::span<const Value> whole,
                                        std::span<const Index> fraction_rank);

}  // namespace fairpar
