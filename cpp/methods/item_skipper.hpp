// Finds the next open item, where an item that has closed never opens again.
//
// It remembers the runs of closed items, and jumps over them the next time.
#pragma once

#include <algorithm>
#include <utility>

#include "pram/types.hpp"

namespace fairpar {

class ItemSkipper {
 public:
  explicit ItemSkipper(Size n_items) : jump_to_(first_indices(n_items)) {}

  // The first open item from `item` on, or the number of items.
  template <class IsOpen>
  Index open_from(Index item, IsOpen is_open) {
    Index open = item;
    while (open < std::ssize(jump_to_) && !is_open(open)) {
      jump_to_[open] = std::max(jump_to_[open], open + 1);
      open = jump_to_[open];
    }
    while (item < open) item = std::exchange(jump_to_[item], open);
    return open;
  }

 private:
  std::vector<Index> jump_to_;  // no item from j up to jump_to_[j] is open
};

}  // namespace fairpar
