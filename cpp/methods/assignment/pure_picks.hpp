// Round robin under limits: the agents pick in turn, and every pick stands.
//
// In its turn, an agent takes the best item that has a copy left and that goes with those it holds.
// Ties go to the lowest index. It passes once no such item is worth anything to it, so nobody takes
// for nothing what another still wants. What is left then goes by further turns: first the items
// that are worth 0 to the agent, and then its lightest chores.
//
// Under a group's minimum, a pick must leave the agent room to meet it, and the others enough
// copies. Clashes can still leave it unmet. The result need not be EF1, or as full as could be.
// Work O(nm), mostly in parallel; with chores, a serial sort of each row.
#pragma once

#include "model/holdings.hpp"

namespace fairpar {

// `order` lists every agent once. Unless it `fills_up`, an agent takes an item that it does not
// value only for a group's minimum. The forced pairs are kept, and other lower limits are ignored.
HolderLists pure_picks(const Problem& problem, std::span<const Index> order, bool fills_up);

}  // namespace fairpar
