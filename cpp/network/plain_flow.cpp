#include "network/plain_flow.hpp"

#include <stdexcept>

#include "network/pricing.hpp"

namespace fairpar {

using graph::Arc;

std::vector<Arc> arcs_of(const AssignmentNetwork& network, const Objective& objective,
                         ArcLayout layout) {
  std::vector<Arc> arcs;
  arcs.reserve(network.pairs.size() + network.limits.size());
  auto add = [&](const AssignmentNetwork::Link& link, bool is_optional = false, Value cost = 0) {
    if (link.amount < link.least || link.amount > link.most) {
      throw std::logic_error("a flow must start within its limits");
    }
    const Index most = std::min(link.most, Groups::kNoLimit);
    arcs.push_back(
        {link.tail, link.head, Index(link.least), most, Index(link.amount), is_optional, cost});
  };
  auto add_pairs = [&] {
    for (const AssignmentNetwork::Pair& pair : network.pairs) {
      add(pair, layout.are_optional, -objective.gain(pair.agent, pair.item, pair.value));
    }
  };
  if (layout.pairs_go_first) add_pairs();
  add(network.limits[network.source()]);
  for (Index node = 0; node < network.n + network.m; ++node) add(network.limits[node]);
  if (!layout.pairs_go_first) add_pairs();
  return arcs;
}

void append_for_each(const Problem& problem, std::span<const Index> agents, std::vector<Arc>& arcs,
                     const std::function<std::vector<Arc>(Index)>& search) {
  if (agents.empty()) return;
  const Size count = std::ssize(agents), each = problem.values().work() / problem.n_agents() + 64;
  std::vector<std::vector<Arc>> found(count);
  pram::parallel_for(count, count * each, [&](Size k) { found[k] = search(agents[k]); });
  for (const std::vector<Arc>& own : found) arcs.insert(arcs.end(), own.begin(), own.end());
}

graph::Pricing pricing_between_phases(const AssignmentNetwork& network, const Objective& objective,
                                      UnsureAgents unsure, Value exact_margin) {
  return [&network, &objective, unsure, exact_margin, passes = std::uint64_t{0},
          is_exhausted = std::vector<char>(network.n, false)](
             const graph::FlowNetwork& flow, const graph::Prices& prices, Wide tolerance,
             std::vector<Arc>& arcs) mutable {
    const std::vector<Index> agents =
        unsure ? unsure(prices, -tolerance) : first_indices(network.n);
    if (agents.empty()) return Size{0};
    // A wide margin spreads the new arcs over the items, where all have the same best ones.
    const Pricing pass(network, objective, prices,
                       {tolerance, tolerance - tolerance / 2,
                        tolerance > 0 ? 4 * tolerance : exact_margin, ++passes});
    std::atomic<Size> gaining = 0;
    append_for_each(network.problem(), agents, arcs, [&](Index i) {
      std::vector<Arc> added;
      if (is_exhausted[i]) return added;
      std::vector<Index> known;
      Size load = 0;
      for (const graph::FlowNetwork::Edge& edge : flow.edges_from(network.agent(i))) {
        if (edge.head == network.source()) continue;
        known.push_back(edge.head - network.item(0));
        load += edge.residual == 0;
      }
      std::ranges::sort(known);
      const Pricing::Found found = pass.best(i, known, load);
      is_exhausted[i] = found.is_exhausted;
      for (const ScoredPair& pair : found.pairs) {
        added.push_back({.tail = network.agent(i),
                         .head = network.item(pair.item),
                         .upper = Index(network.caps().of(i, pair.item)),
                         .optional = !found.are_ties,
                         .cost = -objective.weight_for(i) * pair.value});
      }
      gaining += std::ranges::count_if(found.pairs, [](auto& pair) { return pair.score > 0; });
      return added;
    });
    return gaining.load();
  };
}

void maximise_without_sets(AssignmentNetwork& network, const Objective& objective) {
  const Values& values = network.problem().values();
  std::vector<Arc> arcs = arcs_of(network, objective);
  // Each agent starts at the most that it can gain. A nearly best flow then needs no scaling.
  graph::Prices start{std::vector<Wide>(network.count(), 0), graph::price_shift(network.count())};
  const Wide largest = start.scaled(objective.weight * values.largest + objective.bonus);
  for (Index i = 0; i < network.n; ++i) {
    start.of_node[i] = start.scaled(objective.weight_for(i) * values.largest + objective.bonus);
  }
  start.of_node[network.source()] = largest;
  // Many agents may have the same best pairs, so at exact prices each takes any that gain.
  const graph::Pricing pricing =
      pricing_between_phases(network, objective, {}, objective.weight * values.largest);
  network.prices = graph::finish_min_cost_flow(arcs, std::move(start), largest, pricing).of_node;
  // The arcs that it started with are all still there, in their order.
  auto arc = arcs.begin();
  network.total().amount = arc++->flow;
  for (Index node = 0; node < network.n + network.m; ++node) {
    network.limits[node].amount = arc++->flow;
  }
  for (AssignmentNetwork::Pair& pair : network.pairs) pair.amount = arc++->flow;
  for (; arc != arcs.end(); ++arc) {
    const Index i = arc->tail, j = arc->head - network.item(0);
    network.pairs.push_back({{i, arc->head, 0, arc->upper, arc->flow}, i, j, values.at(i, j)});
  }
}

}  // namespace fairpar
