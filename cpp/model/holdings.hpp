// An allocation, seen from the items.
#pragma once

#include <span>

#include "model/problem.hpp"
#include "pram/tree.hpp"

namespace fairpar {

// The agent that has each item, or kNone.
using Owners = Array<Index>;

// With `starts`, item j is held by holders[starts[j]..starts[j + 1]). Without, `holders` is an
// array of owners. With `counts`, each entry of `holders` has that number of pieces.
struct Holdings {
  const Index* holders = nullptr;
  const Size* starts = nullptr;
  const Size* counts = nullptr;

  // For an entry of a span that of() has returned.
  Size pieces_at(const Index* entry) const { return counts ? counts[entry - holders] : 1; }

  std::span<const Index> of(Size item) const {
    if (starts) return {holders + starts[item], holders + starts[item + 1]};
    return {holders + item, holders[item] == kNone ? 0u : 1u};
  }
};

// The arrays behind Holdings, for items that may have several holders. Holders rise within an item.
struct HolderLists {
  std::vector<Size> starts{0};
  std::vector<Index> holders{};

  Holdings view() const { return {holders.data(), starts.data()}; }
};

// Some pieces of one item, which go to one agent. A list of them may name a pair more than once.
struct Portion {
  Index agent, item;
  Size pieces;
};
using Portions = std::vector<Portion>;

// The items, in stretches that can each be a task with a table of its own for all the agents.
pram::Stretches item_stretches(const Problem& problem);

// Adds to `sizes` the number of items in [begin, end) that each agent holds.
void count_held(Holdings holdings, Size begin, Size end, Size* sizes);

// The number of items that each agent holds.
std::vector<Size> bundle_sizes(const Problem& problem, Holdings holdings);

// Owners as a caller gave them, and the first that is neither an agent nor kNone, if any.
struct CheckedOwners {
  Owners owner;
  Size first_bad = kNone;
};
CheckedOwners check_owners(std::span<const Value> given, Size n_agents);
CheckedOwners check_owners(std::span<const Index> given, Size n_agents);

// The sum of the agents' values for what they hold.
Wide total_value(const Problem& problem, Holdings holdings);

// From each item's holders by choice, in any order.
HolderLists with_forced_pairs(const Problem& problem, std::vector<std::vector<Index>> holders);

}  // namespace fairpar
