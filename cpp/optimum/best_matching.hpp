// Matchings as a case of optimum.hpp, with one item for each agent and one copy of each item.
#pragma once

#include "graph/matching.hpp"
#include "model/values.hpp"

namespace fairpar {

// Each agent's item, or kNone, in a matching of the smaller side with the greatest total.
std::vector<Index> heaviest_matching(const Values& values);

// By heaviest_matching if the graph is large, complete and nearly square; else by solve_exact.
graph::Matching lightest_matching(graph::Weights weights);

}  // namespace fairpar
