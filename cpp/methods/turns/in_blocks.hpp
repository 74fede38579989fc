// EF1 with hardly any serial picks: round robin in independent blocks of items.
//
// Within a block, an agent orders the items by the first 8 bits of their values, which takes one
// counting sort. The first rounds of every block are held back. They are among each agent's best
// items, and are dealt last, always to the agent that is nearest to envy. The blocks also add up
// every agent's value for every bundle, so the check of EF1 takes no further pass. If it fails,
// plain round robin runs instead.
//
// Work O(nm). The blocks depend on the shape alone. The serial part is O(n) for each item held
// back.
#pragma once

#include "model/holdings.hpp"

namespace fairpar {

struct InBlocks {
  Owners owner;
  Size blocks;  // with 1, this is round robin's result
  bool fell_back = false;
};

// 1 unless the values are dense, and the items many for each of a few agents.
Size count_blocks(const Values& values);

// For goods and equal shares. Items that nobody values stay unallocated.
InBlocks round_robin_in_blocks(const Problem& problem);

}  // namespace fairpar
