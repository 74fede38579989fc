// Items that are worth 0 to all. Where they go changes no agent's value for any bundle.
#pragma once

#include "model/holdings.hpp"

namespace fairpar {

// Gives each unallocated item, in order, to the agent with the fewest items so far that has room
// and no conflict with it; ties go to the lowest index. Work O(m log n) and the conflicts met.
// With no limits the depth is O(n log m); with them, the items are dealt one after another.
void deal_unallocated(const Problem& problem, std::span<Index> owner);

// Takes back such items. Work O(nm).
void drop_unwanted(const Problem& problem, std::span<Index> owner);

// The copies of each item; of such a one, only those that its lower limits call for.
std::vector<Size> wanted_copies(const Problem& problem);

}  // namespace fairpar
