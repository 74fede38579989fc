// All-pairs shortest paths in a dense graph whose edges may be negative.
//
// The quickest route is Floyd-Warshall in tiles: for each tile of pivots, all other tiles are
// independent min-plus products. Work O(n^3); depth O(n). The other is repeated squaring, with a
// factor log n more work, at depth O(log^2 n). Only the naming of a negative cycle is serial.
#pragma once

#include "pram/algorithm.hpp"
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
ShortestPaths<Value> all_pairs_shortest_paths(const Value* weights, Size n,
                                              Algorithm algorithm = Algorithm::quickest);
ShortestPaths<double> all_pairs_shortest_paths(const double* weights, Size n,
                                               Algorithm algorithm = Algorithm::quickest);

}  // namespace fairpar::pram
