// A feasible assignment in about the time of round robin, to fall back on when time runs out.
#pragma once

#include "methods/assignment/pure_picks.hpp"
#include "network/assignment_network.hpp"
#include "optimum/menu_search.hpp"

namespace fairpar {

// Pure picks, mended to meet the lower limits. If it `fills_up`, and there are no clashes or
// groups, it places as many copies as can be placed. Its prices are all 0.
inline BestAssignment quick_assignment(const Problem& problem, bool fills_up) {
  const HolderLists picks = pure_picks(problem, first_indices(problem.n_agents()), fills_up);
  BestAssignment found = problem.limits_item_sets()
                             ? meet_lower_limits(problem, picks.view())
                             : BestAssignment{make_feasible(problem, picks.view(), fills_up)};
  found.prices = {std::vector<Wide>(Nodes(problem).count(), 0)};
  return found;
}

}  // namespace fairpar
