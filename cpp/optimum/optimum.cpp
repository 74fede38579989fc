#include "optimum/optimum.hpp"

#include "network/pair_search.hpp"
#include "optimum/auction.hpp"
#include "pram/random.hpp"

namespace fairpar {
namespace {

using graph::Arc;

// An agent's pairs at the start, and as many for each held. Two make a random graph connected.
constexpr Size kRandomPairs = 2;

// A few random pairs tie all the prices together from the start.
void add_random_pairs(const Problem& problem, Holdings holdings, std::vector<Arc>& arcs) {
  const Nodes nodes(problem);
  const std::vector<Size> loads = bundle_sizes(problem, holdings);
  append_for_each(problem, first_indices(nodes.n), arcs, [&](Index i) {
    std::vector<Index> items;
    for (Size k = 0; k < kRandomPairs * (loads[i] + 1) && nodes.m > 0; ++k) {
      items.push_back(pram::random_below(i, k, nodes.m));
    }
    std::ranges::sort(items);
    items.erase(std::unique(items.begin(), items.end()), items.end());
    std::vector<Arc> found;
    for (Index j : items) {
      if (!problem.is_free(i, j) || std::ranges::binary_search(holdings.of(j), i)) continue;
      found.push_back({.tail = nodes.agent(i),
                       .head = nodes.item(j),
                       .optional = true,
                       .cost = -problem.values().at(i, j)});
    }
    return found;
  });
}

OptimalFlow from_auction(AssignmentNetwork& network, AuctionResult auction) {
  for (const auto [i, j, value, is_held] : auction.pairs) network.list(i, j, value, is_held);
  network.list_forced();
  Ceilings ceilings(network, auction.prices, std::move(auction.left_off));
  // The ceilings do not cover these pairs, so they must stay.
  return {arcs_of(network, {}, {.pairs_go_first = true}), std::move(auction.prices),
          std::move(ceilings)};
}

}  // namespace

AssignmentNetwork network_placing(const Problem& problem, Size least_placed, bool is_most) {
  AssignmentNetwork network(problem);
  Size room = 0;
  for (Index i = 0; i < network.n; ++i) room += problem.capacity(i);
  const Size copies = problem.all_copies();
  for (Index node = 0; node < network.n + network.m; ++node) {
    AssignmentNetwork::Link& limit = network.limits[node];
    if ((node < network.n ? room : copies) == least_placed) limit.least = limit.most;
  }
  network.total().least = least_placed;
  network.total().most = is_most ? least_placed : std::min(room, copies);
  return network;
}

std::vector<Index> Ceilings::unsure(const Nodes& nodes, const graph::Prices& prices,
                                    Wide cost) const {
  if (by_agent_.empty()) return first_indices(nodes.n);
  const Wide scale = Wide{1} << (shift_ - prices.shift);
  Wide rise = PairSearch::kAnyScore;
  for (Index j = 0; j < nodes.m; ++j) {
    pram::raise(rise, prices.of_node[nodes.item(j)] * scale - item_prices_[j]);
  }
  std::vector<Index> agents;
  for (Index i = 0; i < nodes.n; ++i) {
    // Reduced costs are whole, so one that is above cost - 1 is not below `cost`.
    if (by_agent_[i] + rise >= (prices.of_node[i] - cost + 1) * scale) agents.push_back(i);
  }
  return agents;
}

OptimalFlow find_optimum(const Problem& problem, const HolderLists& start, Size least_placed,
                         bool is_most, const graph::FlowProgress& progress) {
  OptimalFlow optimum;
  AssignmentNetwork network = network_placing(problem, least_placed, is_most);
  const Objective total;
  const graph::Pricing pricing =
      pricing_between_phases(network, total, [&](const graph::Prices& prices, Wide cost) {
        return optimum.ceilings.unsure(network, prices, cost);
      });
  // If the auction gives up, the flow starts afresh, so each reports half of the progress.
  if (auto auction = is_most ? hold_auction(problem, least_placed, graph::part_of(progress, 0, 0.5))
                             : std::nullopt) {
    const Wide epsilon = auction->last_step;
    optimum = from_auction(network, std::move(*auction));
    optimum.prices = graph::finish_min_cost_flow(optimum.arcs, optimum.prices, epsilon, pricing);
    return optimum;
  }
  network.list_held(start.view());
  optimum.arcs = arcs_of(network, total, {.are_optional = true});
  add_random_pairs(problem, start.view(), optimum.arcs);
  optimum.prices = graph::min_cost_flow(network.count(), optimum.arcs, problem.values().largest,
                                        pricing, graph::part_of(progress, 0.5, 1));
  return optimum;
}

HolderLists assignment_of(const Problem& problem, std::span<const Arc> arcs) {
  const Nodes nodes(problem);
  std::vector<std::vector<Index>> holders(nodes.m);
  for (const Arc& arc : arcs) {
    if (!is_pair(nodes, arc) || arc.flow == 0) continue;
    const Index item = arc.head - nodes.item(0);
    if (!problem.forces(arc.tail, item)) holders[item].push_back(arc.tail);
  }
  return with_forced_pairs(problem, std::move(holders));
}

}  // namespace fairpar
