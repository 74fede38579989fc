#include "methods/assignment/tiers.hpp"

#include "network/assignment_network.hpp"

namespace fairpar {
namespace {

constexpr Size kMostTiers = 12;  // each costs about as much as the optimum did

}  // namespace

bool suits_tiers(const Problem& problem, const BestAssignment& optimum) {
  const Limits& limits = problem.limits();
  if (limits.min_loads || limits.min_copies || limits.forced || problem.limits_item_sets()) {
    return false;
  }
  const Size placed = std::ssize(optimum.assignment.holders);
  return !problem.has_shares_or_chores() && placed <= kMostTiers * problem.n_agents();
}

HolderLists match_by_tiers(const Problem& problem, const BestAssignment& optimum) {
  const Size n = problem.n_agents(), m = problem.n_items();
  const std::vector<Wide> prices = Nodes(problem).item_prices(optimum.prices.of_node);
  std::vector<Index> items = first_indices(m), copies;
  std::ranges::stable_sort(items, {}, [&](Index j) { return prices[j]; });  // the dearest is lowest
  for (Index j : items) copies.insert(copies.end(), optimum.assignment.view().of(j).size(), j);

  std::vector<std::vector<Index>> holders(m);
  for (Size round = 0, dealt = 0; round < kMostTiers && dealt < std::ssize(copies); ++round) {
    std::vector<Size> places(n), tier(m, 0);
    for (Index i = 0; i < n; ++i) {
      places[i] = problem.capacity(i) > round;
      if (places[i] && dealt < std::ssize(copies)) ++tier[copies[dealt++]];
    }
    const Limits limits{problem.limits().conflicts, Copies(tier), Capacities(places)};
    const HolderLists matched = best_assignment(Problem(problem.values(), limits), n).assignment;
    for (Index j = 0; j < m; ++j) {
      for (Index i : matched.view().of(j)) {  // an item may be in two tiers
        if (std::ranges::count(holders[j], i) == 0) holders[j].push_back(i);
      }
    }
  }
  return with_forced_pairs(problem, std::move(holders));
}

}  // namespace fairpar
