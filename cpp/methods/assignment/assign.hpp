// EF1 under every limit, with as much welfare as can be found.
//
// The optimum is returned if it is EF1. Otherwise the best result of the strategies is, which are
// tried in the order of `Strategy`. On a large instance the first that comes very near the optimum
// ends the search.
#pragma once

#include "optimum/best_assignment.hpp"
#include "pram/deadline.hpp"

namespace fairpar {

enum class Strategy {
  optimum,
  cycles,       // the optimum, repaired by cheap alternating cycles
  tiers,        // see tiers.hpp; it goes first where many agents are envious
  even_loads,   // the optimum with a floor under the loads, repaired likewise
  picking,      // see picking.hpp
  round_robin,  // under shares or chores
  search,       // on a small instance, through all assignments
};

struct AssignResult {
  HolderLists assignment;
  Strategy strategy = Strategy::optimum;  // the first that reached it
  bool is_ef1 = false;                    // as checked afresh
  Wide total = -(Wide{1} << 126);
  bool is_cut_short = false;  // by the deadline
};

// `optimum` is feasible, and is best_assignment's for as many copies as can be placed. At the
// deadline, it returns the best so far.
AssignResult assign(const Problem& problem, const BestAssignment& optimum, bool prefer_ef1,
                    const graph::FlowProgress& progress = {}, pram::Deadline deadline = {});

}  // namespace fairpar
