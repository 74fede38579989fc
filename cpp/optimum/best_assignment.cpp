#include "optimum/best_assignment.hpp"

#include "model/sparse_copy.hpp"
#include "optimum/even_optimum.hpp"
#include "optimum/few_values.hpp"
#include "optimum/grouped_optimum.hpp"
#include "optimum/menu_search.hpp"

namespace fairpar {
namespace {

constexpr double kShareBeforeTies = 0.8;  // of the progress

BestAssignment by_best_route(const Problem& given, Size wanted, Holdings start,
                             const graph::FlowProgress& progress, bool tries_few_values) {
  const Feasible loose = make_feasible(given, {}, wanted > 0);  // but for clashes and groups
  if (loose.shortage) return {loose};
  const Size most = std::ssize(loose.assignment.holders), placed = std::min(wanted, most);
  const bool is_most = wanted > 0 && placed == most;
  const OptimumRoute route = route_for(given);
  if (route == OptimumRoute::search) return search_by_menus(given, placed, start, progress);

  std::optional<FewValuesOptimum> few;
  if (route == OptimumRoute::flow && tries_few_values)
    few = few_values_optimum(given, placed, is_most);
  if (few && few->is_even && !draws_tickets(given)) {
    return {{few->network.assignment(), std::nullopt}, {few->network.prices}};
  }
  const std::optional<SparseCopy> copy = SparseCopy::of(given.values());
  const Problem problem(copy ? copy->values() : given.values(), given.limits());
  if (route == OptimumRoute::grouped_flow) {
    return grouped_optimum(problem, loose.assignment, placed, is_most, progress);
  }
  OptimalFlow optimum = few ? OptimalFlow{arcs_of(few->network), {few->network.prices}, {}}
                            : find_optimum(problem, loose.assignment, placed, is_most,
                                           graph::part_of(progress, 0, kShareBeforeTies));
  HolderLists even = even_optimum(problem, optimum, graph::part_of(progress, kShareBeforeTies, 1));
  return {{std::move(even), std::nullopt}, std::move(optimum.prices)};
}

}  // namespace

OptimumRoute route_for(const Problem& problem) {
  const Limits& limits = problem.limits();
  if (limits.clashes || !limits.groups.are_disjoint) return OptimumRoute::search;
  return limits.groups ? OptimumRoute::grouped_flow : OptimumRoute::flow;
}

BestAssignment best_assignment(const Problem& problem, Size wanted, Holdings start,
                               const graph::FlowProgress& progress) {
  return by_best_route(problem, wanted, start, progress, suits_few_values(problem));
}

BestAssignment start_of_lottery(const Problem& problem) {
  return by_best_route(problem, kMaxValue, {}, {}, /*tries_few_values=*/false);
}

}  // namespace fairpar
