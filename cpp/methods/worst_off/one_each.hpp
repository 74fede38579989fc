// Exact leximin where no agent holds more than one item: a lexicographic bottleneck assignment
// (after Sokkalingam and Aneja, "Lexicographic Bottleneck Combinatorial Problems", 1998).
//
// Levels are settled from the lowest. At each, a pair of that level costs 1 and any other 0, and
// shortest paths make that cost least. The prices then show which pairs and counts every such
// optimum keeps to, and the next level may use only those. Lists are sorted in parallel; the paths
// are sequential.
#pragma once

#include <optional>

#include "model/holdings.hpp"

namespace fairpar {

struct OneEachResult {
  HolderLists assignment;
  Size levels_proved;
  bool is_finished;  // or else it was cut off, and has the levels that were settled by then
};

// Leximin for so many levels and then the greatest total, among the assignments that place
// `least_placed` copies or more, as `start` does. Returns nothing if an agent may hold two items,
// under groups, or if there are too many pairs to list.
std::optional<OneEachResult> leximin_one_each(const Problem& problem, Holdings start, Size levels,
                                              Size least_placed);

}  // namespace fairpar
