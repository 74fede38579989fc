// Finds the cycles in a graph where each node points to at most one other. Work O(n).
#pragma once

#include <span>

#include "pram/types.hpp"

namespace fairpar::pram {

// One node of each cycle. next_of(node) is the node that it points to, or kNone.
template <class Next>
std::vector<Index> one_node_per_cycle(Size n_nodes, Next next_of) {
  std::vector<Index> walk(n_nodes, kNone);  // the walk that first reached each node
  std::vector<Index> found;
  for (Index start = 0; start < n_nodes; ++start) {
    Index node = start;
    for (; node != kNone && walk[node] == kNone; node = next_of(node)) walk[node] = start;
    if (node != kNone && walk[node] == start) found.push_back(node);
  }
  return found;
}

// The nodes of the first of those cycles, each pointing to the next; empty if there is none.
inline std::vector<Index> find_cycle(std::span<const Index> next) {
  const auto starts = one_node_per_cycle(std::ssize(next), [&](Index node) { return next[node]; });
  if (starts.empty()) return {};
  std::vector<Index> cycle{starts.front()};
  while (next[cycle.back()] != cycle.front()) cycle.push_back(next[cycle.back()]);
  return cycle;
}

}  // namespace fairpar::pram
