#include "checks/improvement.hpp"

#include <numeric>

#include "model/highest_bidders.hpp"
#include "model/partial_allocation.hpp"
#include "optimum/optimum.hpp"

namespace fairpar {
namespace {

// For each node, where its units of flow go to turn `given` into `best`.
std::vector<std::vector<Index>> difference(const Problem& problem, Holdings given, Holdings best) {
  const Nodes nodes(problem);
  std::vector<std::vector<Index>> heads(nodes.count());
  std::vector<Size> surplus(nodes.count(), 0);
  auto add = [&](Index tail, Index head) {
    heads[tail].push_back(head);
    --surplus[tail];
    ++surplus[head];
  };
  for (Index j = 0; j < nodes.m; ++j) {
    for (Index i : best.of(j)) {
      if (!std::ranges::binary_search(given.of(j), i)) add(nodes.agent(i), nodes.item(j));
    }
    for (Index i : given.of(j)) {
      if (!std::ranges::binary_search(best.of(j), i)) add(nodes.item(j), nodes.agent(i));
    }
  }
  auto balance = [&](Index node, Index hub) {
    while (surplus[node] > 0) add(node, hub);
    while (surplus[node] < 0) add(hub, node);
  };
  for (Index i = 0; i < nodes.n; ++i) balance(nodes.agent(i), nodes.source());
  for (Index j = 0; j < nodes.m; ++j) balance(nodes.item(j), nodes.sink());
  balance(nodes.sink(), nodes.source());
  return heads;
}

bool fits(const PartialAllocation& allocation, std::span<const Change> changes) {
  std::vector<Move> moves;
  for (const Change& change : changes) {
    moves.push_back(change.takes ? Move{change.item, kNone, change.agent}
                                 : Move{change.item, change.agent, kNone});
  }
  return allocation.fits(moves);
}

// The changes along a cycle of nodes, in its order. An edge from an agent to an item takes it.
std::vector<Change> changes_along(const Problem& problem, std::span<const Index> cycle) {
  const Nodes nodes(problem);
  std::vector<Change> changes;
  for (std::size_t k = 0; k < cycle.size(); ++k) {
    const Index tail = cycle[k], head = cycle[(k + 1) % cycle.size()];
    if (std::max(tail, head) >= nodes.source()) continue;
    const Index agent = std::min(tail, head), item = std::max(tail, head) - nodes.item(0);
    changes.push_back({agent, item, tail == agent, problem.values().at(agent, item)});
  }
  return changes;
}

// Calls visit(nodes) for each of the simple cycles into which a circulation falls.
template <class Visit>
void for_each_cycle(std::vector<std::vector<Index>> heads, Visit&& visit) {
  std::vector<Index> walk, place_in_walk(heads.size(), kNone);
  pram::Pacer pacer;
  for (Index start = 0; start < std::ssize(heads); ++start) {
    for (Index node = start; !heads[node].empty();) {
      pacer.add(16);
      place_in_walk[node] = std::ssize(walk);
      walk.push_back(node);
      node = heads[node].back();
      heads[walk.back()].pop_back();
      if (place_in_walk[node] == kNone) continue;
      const auto cycle = std::span(walk).subspan(place_in_walk[node]);
      visit(cycle);
      for (Index passed : cycle) place_in_walk[passed] = kNone;
      walk.resize(walk.size() - cycle.size());
    }
  }
}

Wide gain_of(std::span<const Change> changes) {
  Wide gain = 0;
  for (const Change& change : changes) gain += change.takes ? change.value : -change.value;
  return gain;
}

// Of the difference's cycles that gain and keep the limits, the one with the fewest changes. If
// none does, the whole difference.
std::vector<Change> gaining_changes(const Problem& problem, Holdings given, Holdings best) {
  if (total_value(problem, best) <= total_value(problem, given)) return {};
  const PartialAllocation allocation(problem, given);
  std::vector<Change> shortest, all;
  auto beats_shortest = [&](const std::vector<Change>& changes) {
    if (shortest.empty() || changes.size() < shortest.size()) return true;
    return changes.size() == shortest.size() && gain_of(changes) > gain_of(shortest);
  };
  for_each_cycle(difference(problem, given, best), [&](std::span<const Index> cycle) {
    const std::vector<Change> changes = changes_along(problem, cycle);
    all.insert(all.end(), changes.begin(), changes.end());
    if (gain_of(changes) > 0 && beats_shortest(changes) && fits(allocation, changes)) {
      shortest = changes;
    }
  });
  return shortest.empty() ? all : shortest;
}

// With nothing but conflicts, each item is a question of its own.
Improvement improve_one_item(const Problem& problem, Holdings holdings) {
  const Owners bidder = highest_bidders(problem.values());
  Improvement found{0, {}};
  Value best_gain = 0;
  pram::Pacer pacer;
  for (Index j = 0; j < problem.n_items(); ++j) {
    pacer.add(16);
    if (bidder[j] == kNone) continue;
    const Index owner = holdings.holders[j];
    const Value best = problem.values().at(bidder[j], j);
    const Value now = owner == kNone ? 0 : problem.values().at(owner, j);
    *found.best_total += best;
    if (best - now <= best_gain) continue;
    best_gain = best - now;
    found.exchange = {{bidder[j], j, true, best}};
    if (owner != kNone) found.exchange.push_back({owner, j, false, now});
  }
  return found;
}

}  // namespace

Improvement find_improvement(const Problem& problem, Holdings holdings) {
  if (problem.has_only_conflicts() && !problem.has_chores()) {
    return improve_one_item(problem, holdings);
  }
  const Feasible fullest = make_feasible(problem, {}, /*fill=*/true);
  if (fullest.shortage) return {};
  const std::vector<Size> sizes = bundle_sizes(problem, holdings);
  const Size placed = std::reduce(sizes.begin(), sizes.end());
  const Size most = std::ssize(fullest.assignment.holders);
  const OptimalFlow optimum =
      find_optimum(problem, fullest.assignment, std::min(placed, most), placed >= most);
  const HolderLists best = assignment_of(problem, optimum.arcs);
  return improvement_toward(problem, holdings, best.view());
}

Improvement improvement_toward(const Problem& problem, Holdings holdings, Holdings best) {
  return {total_value(problem, best), gaining_changes(problem, holdings, best)};
}

}  // namespace fairpar
