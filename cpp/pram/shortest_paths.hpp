// All-pairs shortest paths in a dense graph whose edges may be negative.
//
// Floyd-Warshall in tiles: for each tile of pivots, all other tiles are independent min-plus
// products. Work O(n^3), a factor log n less than repeated squaring; depth O(n).
#pragma once

#include "pram/types.hpp"

namespace fairpar::pram {

// The largest size of an integer weight: sums of a few paths must fit in a word.
inline constexpr Value kMaxPathWeight = Value{1} << 60;

template <class T>
struct ShortestPaths {
  Array<T> distance;                  // n x n, row-major; empty if there is a negative cycle
  std::vector<Index> negative_cycle;  // each node has an edge to the next, the last to the first
};

// `weights` is n x n, row-major. Integer graphs are complete; a missing float edge is infinity.
ShortestPaths<Value> all_pairs_shortest_paths(const Value* weights, Size n);
ShortestPaths<double> all_pairs_shortest_paths(const double* weights, Size n);

}  // namespace fairpar::pram
