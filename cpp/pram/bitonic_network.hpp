// The comparators of the bitonic network, on 64-bit words.
#pragma once

#include "pram/types.hpp"

namespace fairpar::pram {

// The network works on whole tiles of words.
inline constexpr Size kBitonicTile = 64;

// Sorts `count` words, a multiple of kBitonicTile, into rising order.
void run_bitonic_network(Value* words, Size count);

}  // namespace fairpar::pram
