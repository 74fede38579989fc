// Random numbers that depend on a key alone, so that any thread can draw any of them.
#pragma once

#include "pram/types.hpp"

namespace fairpar::pram {

// The SplitMix64 output function (Steele, Lea and Flood, 2014), at position `key` of a stream.
constexpr std::uint64_t random_bits(std::uint64_t stream, std::uint64_t key) {
  std::uint64_t x = stream + (key + 1) * 0x9e3779b97f4a7c15;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

// A number in [0, bound).
constexpr Size random_below(std::uint64_t stream, std::uint64_t key, std::uint64_t bound) {
  return (static_cast<unsigned __int128>(random_bits(stream, key)) * bound) >> 64;
}

}  // namespace fairpar::pram
