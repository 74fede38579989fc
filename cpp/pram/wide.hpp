// The size of a 128-bit number.
#pragma once

#include <bit>

#include "pram/types.hpp"

namespace fairpar {

// The number must not be negative.
constexpr int bit_width(Wide number) {
  const std::uint64_t high = number >> 64, low = number;
  return high ? 64 + std::bit_width(high) : std::bit_width(low);
}

}  // namespace fairpar
