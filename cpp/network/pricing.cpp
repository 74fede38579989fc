#include "network/pricing.hpp"

#include "pram/wide.hpp"

namespace fairpar {
namespace {

// An agent's new pairs in a pass, beside one for each that it holds. Fewer take more passes, and
// more make every flow slower.
constexpr Size kFewestWanted = 6;

}  // namespace

Pricing::Pricing(const AssignmentNetwork& network, const Objective& objective, graph::Prices prices,
                 Terms terms)
    : network_(network),
      objective_(objective),
      prices_(std::move(prices)),
      terms_(terms),
      keys_(prices_.of_node),
      priced_items_(network.families().agents_within_item.sets.size()) {
  const Problem& problem = network.problem();
  if (!network.frozen().empty()) {
    const auto [lowest, highest] = std::ranges::minmax(keys_);
    const Wide largest = prices_.scaled(problem.values().largest) * objective.weight;
    const Wide rank_step = highest - lowest + largest + terms.slack + 1;
    for (Index node = 0; node < network.n_nodes(); ++node) {
      keys_[node] += network.rank(node) * rank_step;
    }
  }
  counted_.emplace(problem, network.item_prices(keys_), prices_.shift, objective.weight);
  if (!objective.counted.empty()) uncounted_.emplace(problem, network.item_prices(keys_), 0, 0);
  for (const AssignmentNetwork::Stage& stage : network.frozen()) {
    frozen_.emplace_back(problem, network.item_prices(stage.prices), 0, stage.objective.weight);
  }
  for (Index j = 0; j < network.m && !priced_items_.empty(); ++j) {
    for (const auto& [set, node] : network.sets_within(network.item(j))) {
      const Wide advantage = keys_[node] - keys_[network.item(j)];
      if (searches_dearer_sets() ? advantage > 0 : advantage != 0) priced_items_[set].push_back(j);
    }
  }
}

// The key from which the search takes the agent's pairs to start. None starts from a lower one.
Wide Pricing::key_for_search(Index agent) const {
  if (!searches_dearer_sets()) return keys_[agent];
  std::optional<Wide> lowest;
  Size covered = 0;
  for (const auto& [number, node] : network_.sets_within(agent)) {
    const LaminarFamily::Set& set = network_.families().items_within_agent.sets[number];
    covered += set.parent == kNone ? std::ssize(set.members) : 0;
    lowest = std::min(lowest.value_or(keys_[node]), keys_[node]);
  }
  return covered == network_.m && lowest ? *lowest
                                         : std::min(lowest.value_or(keys_[agent]), keys_[agent]);
}

// Those that are not listed, each once.
std::vector<Index> Pricing::items_in_priced_sets(Index agent, std::span<const Index> listed) const {
  if (!network_.has_sets()) return {};
  const SetFamilies& families = network_.families();
  std::vector<std::pair<Index, Index>> own;  // nodes and their sets, in the order of the nodes
  for (const auto& [set, node] : network_.sets_within(agent)) {
    if (!searches_dearer_sets() && keys_[node] != keys_[agent]) own.emplace_back(node, set);
  }
  std::ranges::sort(own);
  std::vector<Index> items;
  std::vector<bool> is_seen(network_.m, false);
  for (Index item : listed) is_seen[item] = true;
  auto take = [&](std::span<const Index> members) {
    for (Index item : members) {
      if (!is_seen[item]) items.push_back(item);
      is_seen[item] = true;
    }
  };
  for (const auto& [node, set] : own) take(families.items_within_agent.sets[set].members);
  const LaminarFamily& within_item = families.agents_within_item;
  for (Index set = within_item.innermost(agent); set != kNone; set = within_item.sets[set].parent) {
    take(priced_items_[set]);
  }
  return items;
}

Pricing::Found Pricing::best(Index agent, std::span<const Index> listed, Size load) const {
  const Problem& problem = network_.problem();
  if (problem.capacity(agent) == 0) return {};
  const auto stages = network_.frozen();
  Size earlier = 0;  // the first that counted its values
  while (earlier < std::ssize(stages) && stages[earlier].objective.weight_for(agent) == 0)
    ++earlier;
  const bool goes_by_ties = earlier < std::ssize(stages);
  const std::vector<Wide>& price = goes_by_ties ? prices_.of_node : keys_;
  const Value weight = objective_.weight_for(agent);
  auto score_of = [&](const AssignmentNetwork::Pair& pair) {
    return prices_.scaled(weight * pair.value) + price[pair.head] - price[pair.tail] -
           terms_.tolerance;
  };

  const Wide own_key = key_for_search(agent);
  Found found{.are_ties = goes_by_ties, .is_exhausted = goes_by_ties};
  const std::function is_worth_listing = [&](Index item, Value value) {
    const AssignmentNetwork::Pair pair = network_.unlisted(agent, item, value);
    if (!goes_by_ties) {
      // One that the search overrates must not crowd out one that gains.
      const bool is_overrated = searches_dearer_sets() && keys_[pair.head] - keys_[pair.tail] <
                                                              keys_[network_.item(item)] - own_key;
      return score_of(pair) > (is_overrated ? 0 : -terms_.slack);
    }
    if (!network_.is_tight_when_frozen(pair)) return false;
    found.is_exhausted = false;
    return score_of(pair) > 0;
  };
  std::vector<Index> skipped = items_in_priced_sets(agent, listed);
  for (Index item : skipped) {
    const Value value = problem.values().at(agent, item);
    if (!problem.is_free(agent, item) || !is_worth_listing(item, value)) continue;
    found.pairs.push_back({0, value, item});
  }
  if (!skipped.empty()) {
    skipped.insert(skipped.end(), listed.begin(), listed.end());
    std::ranges::sort(skipped);
  }

  const Wide needed = own_key + terms_.tolerance;
  PairSearch::Query query{.agent = agent,
                          .threshold = needed - terms_.slack,
                          .wanted = kFewestWanted + load,
                          .skipped = skipped.empty() ? listed : skipped,
                          .margin = terms_.margin,
                          .salt = terms_.salt,
                          .needed = needed};
  const PairSearch* search = weight == objective_.weight ? &*counted_ : &*uncounted_;
  if (searches_dearer_sets()) query.admits = &is_worth_listing;
  if (goes_by_ties) {
    search = &frozen_[earlier];
    query.needed = query.threshold = stages[earlier].prices[agent] - 1;
    query.admits = &is_worth_listing;
  }
  const std::vector<ScoredPair> searched = search->best(query);
  found.pairs.insert(found.pairs.end(), searched.begin(), searched.end());
  for (ScoredPair& pair : found.pairs) {
    pair.score = score_of(network_.unlisted(agent, pair.item, pair.value));
  }
  if (network_.has_sets()) {
    std::ranges::stable_sort(found.pairs, std::greater<>(), &ScoredPair::score);
  }
  found.pairs.resize(std::min(query.wanted, std::ssize(found.pairs)));
  return found;
}

}  // namespace fairpar
