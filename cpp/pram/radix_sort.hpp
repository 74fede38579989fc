// A stable sort of items by falling value, for the practical routes. (The paper's algorithms use
// the bitonic network, which does more work at less depth.)
//
// Work O(n) for each 20 or so bits in which the values differ.
#pragma once

#include <span>

#include "pram/types.hpp"

namespace fairpar::pram {

struct Ranked {
  Value value;  // not negative
  Index item;
};

// Is `a` ahead of `b`, by falling value and then by rising item?
inline constexpr auto ahead = [](const Ranked& a, const Ranked& b) {
  return a.value != b.value ? a.value > b.value : a.item < b.item;
};

// `spare` is scratch space, which is grown as needed.
void sort_falling(std::span<Ranked> entries, Array<Ranked>& spare);

}  // namespace fairpar::pram
