#include "optimum/best_assignment.hpp"

#include "model/sparse_copy.hpp"
#include "optimum/even_optimum.hpp"
#include "optimum/grouped_optimum.hpp"
#include "optimum/menu_search.hpp"

namespace fairpar {

OptimumRoute route_for(const Problem& problem) {
  const Limits& limits = problem.limits();
  if (limits.clashes || !limits.groups.are_disjoint) return OptimumRoute::search;
  return limits.groups ? OptimumRoute::grouped_flow : OptimumRoute::flow;
}

BestAssignment best_assignment(const Problem& problem, Size wanted, Holdings start,
                               const graph::FlowProgress& progress) {
  const OptimumRoute route = route_for(problem);
  if (const auto copy =
          route == OptimumRoute::search ? std::nullopt : SparseCopy::of(problem.values())) {
    return best_assignment(Problem(copy->values(), problem.limits()), wanted, start, progress);
  }
  const Feasible loose = make_feasible(problem, {}, wanted > 0);  // but for clashes and groups
  if (loose.shortage) return {loose};
  const Size most = std::ssize(loose.assignment.holders), placed = std::min(wanted, most);
  const bool is_most = wanted > 0 && placed == most;
  if (route == OptimumRoute::search) return search_by_menus(problem, placed, start, progress);
  if (route == OptimumRoute::grouped_flow) {
    return grouped_optimum(problem, loose.assignment, placed, is_most, progress);
  }
  constexpr double kShare = 0.8;  // of the progress, before the ties
  OptimalFlow optimum =
      find_optimum(problem, loose.assignment, placed, is_most, graph::part_of(progress, 0, kShare));
  HolderLists even = even_optimum(problem, optimum, graph::part_of(progress, kShare, 1));
  return {{std::move(even), std::nullopt}, std::move(optimum.prices)};
}

}  // namespace fairpar
