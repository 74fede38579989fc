// The assignment with the greatest total under every limit, by whichever route the limits allow.
#pragma once

#include "graph/min_cost_flow.hpp"
#include "optimum/feasible.hpp"

namespace fairpar {

enum class OptimumRoute {
  flow,          // exact, with ties broken as in even_optimum.hpp
  grouped_flow,  // exact; see grouped_optimum.hpp
  search,        // under clashes or overlapping groups: see menu_search.hpp. HiGHS must prove it.
};

OptimumRoute route_for(const Problem& problem);

struct BestAssignment : Feasible {
  graph::Prices prices{};  // of `Nodes`, and perhaps of sets
  // Under clashes or groups: `assignment` is the nearest that was found, and misses a lower limit.
  bool is_short = false;
  bool has_binding_sets = false;  // if so, the items' prices do not tell what a pair is worth

  bool is_feasible() const { return !shortage && !is_short; }
};

// Among the assignments that place `wanted` copies, or else as many as can be placed. A search goes
// on from `start`, which may have no holders.
BestAssignment best_assignment(const Problem& problem, Size wanted, Holdings start = {},
                               const graph::FlowProgress& progress = {});

// The same for as many copies as can be placed, with the choice among ties and the prices that
// lotteries have always started from. Their draws depend on both, and people replay those.
BestAssignment start_of_lottery(const Problem& problem);

}  // namespace fairpar
