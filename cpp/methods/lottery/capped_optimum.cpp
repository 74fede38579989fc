#include "methods/lottery/capped_optimum.hpp"

#include "graph/exact_prices.hpp"
#include "graph/min_cost_flow.hpp"
#include "methods/lottery/listing.hpp"
#include "pram/wide.hpp"

namespace fairpar {
namespace {

using ChanceLink = AssignmentNetwork::Link;

// To each edge, in mending prices. Those without caps are either right at once or far off. Later
// ones are near, and solving afresh would take as long as this many.
constexpr Size kFirstVisits = 4, kLaterVisits = 600;
constexpr double kPriceRounding = 1e-15;  // a few times what a double loses of a value or a price

// Lists the pairs that have this surplus or more.
bool lists_gaining_pairs(AssignmentNetwork& network, Value least, Size each) {
  const std::vector<Wide>& prices = network.prices;
  std::vector<double> tolls;
  double size = network.problem().values().largest;
  for (Index node = 0; node < network.n_nodes(); ++node) {
    const double price = prices[node] - prices[0];
    tolls.push_back(network.is_on_source_side(node) ? price : -price);
    pram::raise(size, std::abs(price));
  }
  auto gains = [&](const AssignmentNetwork::Pair& pair) {
    return pair.value - prices[pair.tail] + prices[pair.head] >= least;
  };
  const double floor = least - 0.5 - 4 * kPriceRounding * size;
  return list_best_pairs(network, {1, tolls, floor, each, gains}) > -HUGE_VAL;
}

// Where the flow and the prices are nearly optimal, this moves them as little as it can.
bool is_mended_quickly(std::vector<graph::Arc>& arcs, std::vector<Wide>& prices, Size visits) {
  graph::FlowNetwork flow(std::ssize(prices), arcs);
  graph::Prices mended{prices};
  if (!graph::make_exact(flow, mended, visits)) return false;
  flow.copy_flows_to(arcs);
  prices = std::move(mended.of_node);
  return true;
}

// The solver may leave an idle node at a price that would make every pair with it seem to gain.
void reset_idle_prices(const AssignmentNetwork& network, std::vector<Wide>& prices) {
  for (Index node = network.n_nodes() - 1; node >= 0; --node) {
    const ChanceLink& limit = network.limits[node];
    if (limit.is_free() && limit.amount == 0) prices[node] = prices[network.parent(node)];
  }
}

void solve_listed(AssignmentNetwork& network, bool is_first) {
  std::vector<Wide>& prices = network.prices;
  Value largest = 0;
  std::vector<graph::Arc> arcs;
  std::vector<ChanceLink*> links;
  auto add = [&](ChanceLink& link, Value cost) {
    if (!link.is_free()) return;
    links.push_back(&link);
    pram::raise(largest, std::abs(cost));
    arcs.push_back({link.tail, link.head, Index(link.least), Index(link.most), Index(link.amount),
                    false, cost});
  };
  for (ChanceLink& limit : network.limits) add(limit, 0);
  for (AssignmentNetwork::Pair& pair : network.pairs) add(pair, -pair.value);
  if (prices.empty() || !is_mended_quickly(arcs, prices, is_first ? kFirstVisits : kLaterVisits)) {
    const graph::Pricing none = [](auto&&...) { return Size{0}; };
    if (is_first) {
      prices = graph::min_cost_flow(network.n_nodes(), arcs, largest, none).of_node;
    } else {
      graph::Prices start{std::move(prices), graph::price_shift(network.n_nodes())};
      const Wide one = start.scaled(1);
      for (Wide& price : start.of_node) price *= one;
      prices = graph::finish_min_cost_flow(arcs, std::move(start), one, none).of_node;
    }
  }
  for (std::size_t a = 0; a < arcs.size(); ++a) links[a]->amount = arcs[a].flow;
  reset_idle_prices(network, prices);
}

// A link that is the only free one at its node cannot change. Where few values tie, that is nearly
// all of them, and the sweeps would be slow to find it out.
void fix_links_on_no_cycle(AssignmentNetwork& network) {
  std::vector<ChanceLink*> links;
  std::vector<Size> degree(network.n_nodes(), 0), index_sum(network.n_nodes(), 0);
  network.for_each_link([&](ChanceLink& link) {
    if (!link.is_free()) return;
    for (Index end : {link.tail, link.head}) {
      ++degree[end];
      index_sum[end] += std::ssize(links);
    }
    links.push_back(&link);
  });
  for (Index first = 0; first < network.n_nodes(); ++first) {
    for (Index node = first; degree[node] == 1;) {
      const Size only = index_sum[node];
      links[only]->fix();
      degree[node] = 0;
      node = links[only]->tail + links[only]->head - node;
      --degree[node];
      index_sum[node] -= only;
    }
  }
}

}  // namespace

void raise_to_optimum(AssignmentNetwork& network) {
  bool is_first = true;
  do {
    solve_listed(network, std::exchange(is_first, false));
  } while (lists_gaining_pairs(network, 1, 1));
}

void keep_optimal(AssignmentNetwork& network) {
  lists_gaining_pairs(network, 0, network.m);
  network.freeze({{}, network.prices});
  fix_links_on_no_cycle(network);
}

}  // namespace fairpar
