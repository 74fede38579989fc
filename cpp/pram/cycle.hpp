// Finds a cycle in a graph where each node points to at most one other. Work O(n).
#pragma once

#include <span>

#include "pram/types.hpp"

namespace fairpar::pram {

// The nodes of the first cycle met, each pointing to the next; empty if there is none.
inline std::vector<Index> find_cycle(std::span<const Index> next) {
  std::vector<Index> walk(next.size(), kNone);  // the walk that first reached each node
  for (Index start = 0; start < std::ssize(next); ++start) {
    Index node = start;
    for (; node != kNone && walk[node] == kNone; node = next[node]) walk[node] = start;
    if (node == kNone || walk[node] != start) continue;
    std::vector<Index> cycle{node};
    while (next[cycle.back()] != node) cycle.push_back(next[cycle.back()]);
    return cycle;
  }
  return {};
}

}  // namespace fairpar::pram
