// Gives each item to the agent that values it most. The result is fPO and envy-freeable.
//
// Ties go to the lowest index, and items that nobody values stay unallocated.
// Work O(nm); the items are independent.
#pragma once

#include "fair/holdings.hpp"
#include "values/values.hpp"

namespace fairpar {

Owners max_welfare(const Values& values);

}  // namespace fairpar
