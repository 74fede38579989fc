#include "checks/domination.hpp"

#include "checks/pareto.hpp"

namespace fairpar {
namespace {

constexpr Size kMostSwaps = 20'000'000, kMostSearched = 5'000'000;

bool loads_allow(const Problem& problem, std::span<const Index> owner, Trade trade) {
  auto load = [&](Index agent) { return std::ranges::count(owner, agent); };
  return load(trade.taker) < problem.capacity(trade.taker) &&
         (trade.giver == kNone || load(trade.giver) > problem.min_load(trade.giver));
}

// One item that is wasted, or two whose owners would be glad to swap.
std::optional<Owners> find_simple_gain(const Problem& problem, std::span<const Index> owner) {
  Owners better(owner.begin(), owner.end());
  const std::optional<Trade> waste = find_waste(problem, owner);
  if (waste && loads_allow(problem, owner, *waste)) {
    better[waste->item] = waste->taker;
    return better;
  }
  const Values& values = problem.values();
  auto is_free = [&](Index j) { return owner[j] != kNone && !problem.forces(owner[j], j); };
  pram::Pacer pacer;
  for (Index j = 0; j < problem.n_items() && Size{j} * j / 2 < kMostSwaps; ++j) {
    if (!is_free(j)) continue;
    const Index agent = owner[j];
    const Value held = values.at(agent, j);
    for (Index k = 0; k < j; ++k) {
      const Value gain = values.at(agent, k) - held;
      if (gain < 0 || !is_free(k)) continue;
      const Value others_gain = values.at(owner[k], j) - values.at(owner[k], k);
      if (others_gain < 0 || (gain == 0 && others_gain == 0) || owner[k] == agent) continue;
      if (!problem.allows(agent, k) || !problem.allows(owner[k], j)) continue;
      std::swap(better[j], better[k]);
      return better;
    }
    pacer.add(4 * j);
  }
  return std::nullopt;
}

}  // namespace

Outcome find_dominating(const Choices& choices, std::span<const Value> utility, Budget& budget) {
  const std::vector<Value> floors(utility.begin(), utility.end());
  std::vector<Value> enough = floors;
  ++enough[0];  // the aim compares totals, so any gain at all is enough
  const Aim aim{.goal = Goal::total, .floors = floors, .enough = enough};
  Outcome outcome = search(choices, aim, Solution{{}, floors}, budget);
  if (outcome.best->utility == floors) outcome.best.reset();
  return outcome;
}

Domination find_domination(const Problem& problem, std::span<const Index> owner, Size most_work) {
  if (auto better = find_simple_gain(problem, owner)) {
    return {.better = std::move(better), .is_settled = true};
  }
  if (problem.n_agents() * problem.n_items() > kMostSearched) return {.is_settled = false};
  const Choices choices(problem, owner);
  std::vector<Value> utility(problem.n_agents(), 0);
  for (Index j = 0; j < problem.n_items(); ++j) {
    if (owner[j] != kNone) utility[owner[j]] += problem.values().at(owner[j], j);
  }
  for (Value& amount : utility) amount /= choices.unit;
  Budget budget{.most_work = most_work};
  const Outcome outcome = find_dominating(choices, utility, budget);
  if (!outcome.best) return {.is_settled = outcome.is_finished};
  Owners better = choices.to_owners(*outcome.best);
  std::vector<Size> loads = bundle_sizes(problem, {better.data()});
  for (Index j = 0; j < problem.n_items(); ++j) {  // what the search left out stays, if it fits
    const Index holder = owner[j];
    if (better[j] != kNone || holder == kNone || loads[holder] == problem.capacity(holder))
      continue;
    better[j] = holder;
    ++loads[holder];
  }
  return {.better = std::move(better), .is_settled = true};
}

}  // namespace fairpar
