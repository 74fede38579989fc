#include "network/stages.hpp"

#include "network/plain_flow.hpp"

namespace fairpar {
namespace {

// Pairs within this part of the largest gain are listed beside those that gain, which saves rounds.
constexpr Value kSlackDivisor = 64;
constexpr double kShareLeftByARound = 0.85;  // for progress, since their number is not known

}  // namespace

bool ColumnGeneration::lists_gaining_pairs(const Objective& objective, std::vector<Wide> prices,
                                           Pricing::Terms terms) {
  terms.salt = ++passes_;
  terms.searches_dearer_sets = takes_shortcuts;
  if (progress_) progress_(1 - std::pow(kShareLeftByARound, passes_));
  const Pricing pricing(network_, objective, {std::move(prices)}, terms);
  const auto by_agent = network_.pairs_by(&AssignmentNetwork::Pair::agent);
  std::vector<std::vector<ScoredPair>> found(network_.n);
  pram::parallel_for(network_.n, network_.problem().values().work(), [&](Size i) {
    if (is_exhausted_[i]) return;
    auto is_held = [&](Index p) { return network_.pairs[p].amount > 0; };
    const Size load = std::ranges::count_if(by_agent.of(i), is_held);
    Pricing::Found own = pricing.best(i, network_.items_of(by_agent.of(i)), load);
    found[i] = std::move(own.pairs);
    is_exhausted_[i] = own.is_exhausted;
  });
  bool any_gains = false;
  for (Index i = 0; i < network_.n; ++i) {
    for (const ScoredPair& pair : found[i]) {
      network_.list(i, pair.item, pair.value);
      any_gains |= pair.score > 0;
    }
  }
  return any_gains;
}

bool ColumnGeneration::meet_lower_limits() {
  // The prices go above any value, so that the values only break ties between the pairs that help.
  constexpr Wide kStep = Wide{1} << 63;
  while (!meet_limits_on_listed(network_)) {
    std::vector<Wide> prices = network_.prices;
    for (Wide& price : prices) price *= kStep;
    const Pricing::Terms terms{.tolerance = kTotalLimit, .margin = kStep - 1};
    if (!lists_gaining_pairs({}, std::move(prices), terms)) return false;
  }
  return true;
}

void ColumnGeneration::maximise(const Objective& objective, WarmStart start) {
  if (!network_.has_sets()) return maximise_without_sets(network_, objective);
  const Value largest = objective.weight * network_.problem().values().largest;
  maximise_on_listed(network_, objective, start);
  const Pricing::Terms terms{.slack = takes_shortcuts ? 1 : 1 + largest / kSlackDivisor};
  while (lists_gaining_pairs(objective, network_.prices, terms)) {
    if (takes_shortcuts && is_mended_on_listed(network_, objective)) continue;
    maximise_on_listed(network_, objective, {{network_.prices}});
  }
}

void maximise_in_stages(AssignmentNetwork& network, std::span<const Objective> stages) {
  const Problem& problem = network.problem();
  for (const Objective& stage : stages) {
    const auto by_agent = network.pairs_by(&AssignmentNetwork::Pair::agent);
    for (Index i = 0; i < network.n && stage.bonus != 0; ++i) {
      const std::vector<Index> listed = network.items_of(by_agent.of(i));
      for (Index j : stage.with_bonus.row(i)) {
        if (!problem.allows(i, j) || std::ranges::binary_search(listed, j)) continue;
        network.list(i, j, problem.values().at(i, j));
      }
    }
  }
  // A stage's empty pairs would slow the next, and pricing can find all but those with a bonus.
  auto is_spent = [&](const AssignmentNetwork::Pair& pair) {
    auto has_bonus = [&](const Objective& x) {
      return x.with_bonus.contains(pair.agent, pair.item);
    };
    return pair.amount == 0 && (pair.most == 0 || std::ranges::none_of(stages, has_bonus));
  };
  for (const Objective& stage : stages) {
    ColumnGeneration(network).maximise(stage);
    if (&stage == &stages.back()) return;
    network.freeze({stage, network.prices});
    std::erase_if(network.pairs, is_spent);
  }
}

HolderLists best_in_stages(const Problem& problem, Holdings start,
                           std::span<const Objective> stages) {
  AssignmentNetwork network(problem, families_of(problem.limits().groups));
  network.list_held(start);
  network.total().fix();
  maximise_in_stages(network, stages);
  return network.assignment();
}

}  // namespace fairpar
