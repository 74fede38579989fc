// An allocation, seen from the items, and the limits on who may hold how much.
#pragma once

#include <span>

#include "pram/types.hpp"

namespace fairpar {

// The agent that has each item, or kNone.
using Owners = Array<Index>;

// With `starts`, item j is held by holders[starts[j]..starts[j + 1]). Without, `holders` is an
// array of owners.
struct Holdings {
  const Index* holders = nullptr;
  const Size* starts = nullptr;

  std::span<const Index> of(Size item) const {
    if (starts) return {holders + starts[item], holders + starts[item + 1]};
    return {holders + item, holders[item] == kNone ? 0u : 1u};
  }
};

// The most items that each agent may hold. Empty where there is no limit.
using Capacities = std::span<const Size>;

}  // namespace fairpar
