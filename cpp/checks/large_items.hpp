// Finds the few bundles of a dense row that an agent could envy most beyond one item.
//
// If a bundle of `size` items is worth over x without its best, then two of its items are each
// worth over x / (size - 1). So one vector pass finds the items above that bar, and only a bundle
// with two of them is added up. The bar rises as the pass goes on. It pays where bundles are small.
#pragma once

#include "model/values.hpp"
#include "pram/masks.hpp"

namespace fairpar {

// With larger bundles the bar is so low that most items pass it.
inline constexpr Size kMostItemsForBar = 8;

// Calls visit(item) for each item that is worth over worst / (size - 1); it may raise `worst`.
// Gives up, and returns false, where so many are that it is quicker to add up every bundle.
template <class Visit>
bool for_each_large_item(const Value* row, Size n_items, Size size, const Value& worst,
                         Visit&& visit, Size most_visits = kMaxValue) {
  if (size > kMostItemsForBar) return false;
  Size visits = 0;
  for (Size from = 0, count = 64; from < n_items;
       from += count, count = std::min(2 * count, kBlock)) {
    const Size left = std::min(count, n_items - from);
    std::uint64_t hits[kBlock / 64];
    pram::with_lanes([=, bar = worst / std::max<Size>(size - 1, 1), &hits]<int W>() {
      for (Size base = 0; base < left; base += 64) {
        for (Size k = base; k < base + 64; k += 8) prefetch(row, from + k + kBlock);
        hits[base / 64] = pram::greater_mask<W, 0>(row + from + base, &bar, left - base);
      }
    });
    for (Size base = 0; base < left; base += 64) {
      pram::for_each_bit(hits[base / 64], [&](int k) { visit(Index(from + base + k)); });
      visits += std::popcount(hits[base / 64]);
    }
    // The bar starts low, so the first items get more visits.
    if (visits > std::min(most_visits, kBlock / 2 + (from + left) / 8)) return false;
  }
  return true;
}

}  // namespace fairpar
