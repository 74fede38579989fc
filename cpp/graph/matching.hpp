// Minimum-weight matchings that cover every row of a bipartite graph.
#pragma once

#include <algorithm>

#include "pram/algorithm.hpp"
#include "pram/types.hpp"

namespace fairpar::graph {

inline constexpr Value kMissing = kMaxValue;  // the weight of an edge that is not there

struct Weights {
  const Value* data;   // row-major
  Size rows, columns;  // rows <= columns

  const Value* row(Size i) const { return data + i * columns; }
};

struct Matching {
  std::vector<Index> column;   // of each row; empty if no matching covers the rows
  std::vector<Index> crowded;  // in that case, rows with fewer neighbours than there are of them
};

// The largest size of a weight for which no sum in a solver can overflow.
inline Value max_weight(Size rows, bool has_missing_edges) {
  return (Value{1} << 58) / (has_missing_edges ? rows + 1 : 1);
}

// Shortest augmenting paths (Jonker and Volgenant, 1987), with a vector scan of each row.
// Work O(rows^2 columns) at worst; the augmentations are sequential.
Matching solve_exact(Weights weights);

// Mulmuley, Vazirani and Vazirani (1987); see mvv.cpp. The seed and the algorithm affect the time
// and the choice among equal optima, never the weight. Throws std::invalid_argument if it would
// take too long.
Matching solve_mvv(Weights weights, std::uint64_t seed, Algorithm algorithm = Algorithm::quickest);

}  // namespace fairpar::graph
