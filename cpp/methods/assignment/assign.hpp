// EF1 under every limit, with as much welfare as can be found.
//
// The optimum is returned if it is EF1. Otherwise the best of these is:
// 1. the optimum, repaired by cheap alternating cycles;
// 2. the same from the optimum with even loads, if the first lost much;
// 3. the result of picking(), which does better where all want the same items;
// 4. under shares or chores, that of round robin, improved;
// 5. on a small instance, what a search finds.
#pragma once

#include "optimum/best_assignment.hpp"
#include "pram/deadline.hpp"

namespace fairpar {

struct AssignResult {
  HolderLists assignment;
  bool is_ef1 = false;  // as checked afresh
  Wide total = -(Wide{1} << 126);
  bool is_cut_short = false;  // by the deadline
};

// `optimum` is feasible, and is best_assignment's for as many copies as can be placed. At the
// deadline, it returns the best so far.
AssignResult assign(const Problem& problem, const BestAssignment& optimum, bool prefer_ef1,
                    const graph::FlowProgress& progress = {}, pram::Deadline deadline = {});

}  // namespace fairpar
