// Arithmetic on 128-bit numbers that the standard library lacks.
#pragma once

#include <bit>
#include <numeric>
#include <span>

#include "pram/types.hpp"

namespace fairpar {

// The number must not be negative.
constexpr int bit_width(Wide number) {
  const std::uint64_t high = number >> 64, low = number;
  return high ? 64 + std::bit_width(high) : std::bit_width(low);
}

constexpr Wide magnitude(Wide amount) { return amount < 0 ? -amount : amount; }

// Division that rounds down, or up, whatever the sign of `a`. `b` must be positive.
constexpr Wide divide_down(Wide a, Wide b) { return a / b - (a % b < 0); }
constexpr Wide divide_up(Wide a, Wide b) { return -divide_down(-a, b); }

// The exact sum of a short list. For a long one, see pram::sum.
inline Wide total_of(std::span<const Value> amounts) {
  return std::accumulate(amounts.begin(), amounts.end(), Wide{0});
}

}  // namespace fairpar
