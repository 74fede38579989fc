// The integer types and the array that every layer shares.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <new>
#include <numeric>
#include <utility>
#include <vector>

#include "pram/platform.hpp"

namespace fairpar {

// Size and Value are the very type that std::ssize returns, so that std::min can mix them on every
// platform. std::int64_t is that type on Linux, but on macOS it is another of the same width.
using Size = std::ptrdiff_t;   // a count or an offset
using Index = std::int32_t;    // an agent, an item or a node
using Value = std::ptrdiff_t;  // an amount, in whole units
using Wide = __int128;         // the product of two amounts
static_assert(sizeof(Value) == 8, "fairpar needs a 64-bit platform");

inline constexpr Index kNone = -1;
inline constexpr Value kMaxValue = std::numeric_limits<Value>::max();

constexpr Size ceil_div(Size a, Size b) { return (a + b - 1) / b; }

// 0, 1, ..., count - 1.
inline std::vector<Index> first_indices(Size count) {
  std::vector<Index> indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

// Leaves new elements unset, so that the threads that fill an array also fault its pages in.
// Large arrays are aligned to cache lines and ask for huge pages.
template <class T>
struct RawAllocator {
  using value_type = T;

  RawAllocator() = default;
  template <class U>
  RawAllocator(const RawAllocator<U>&) {}
  bool operator==(const RawAllocator&) const = default;

  T* allocate(std::size_t count) {
    const std::size_t bytes = count * sizeof(T);
    std::size_t alignment = 16;
    if (bytes >= 4096 || alignof(T) > 16) alignment = 64;
    if (bytes >= 2 * pram::kHugePage) alignment = pram::kHugePage;
    return static_cast<T*>(pram::allocate_aligned(bytes, alignment));
  }
  void deallocate(T* memory, std::size_t) { pram::free_aligned(memory); }

  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
};

// A vector whose elements start unset, unless a value is given.
template <class T>
using Array = std::vector<T, RawAllocator<T>>;

}  // namespace fairpar
