#include "optimum/optimum.hpp"

#include "optimum/pair_search.hpp"
#include "pram/random.hpp"

namespace fairpar {
namespace {

using graph::Arc;

constexpr Size kFewestWanted = 6;  // new pairs for an agent in a round, and one for each held
constexpr Size kRandomPairs = 2;   // for an agent at the start, and as many for each held

Arc pair_arc(const Nodes& nodes, Index agent, Index item, Value value) {
  return {.tail = nodes.agent(agent), .head = nodes.item(item), .optional = true, .cost = -value};
}

std::vector<Arc> starting_arcs(const Problem& problem, const HolderLists& start, Size least_placed,
                               bool is_most) {
  const Nodes nodes(problem);
  const Holdings holdings = start.view();
  const std::vector<Size> loads = bundle_sizes(problem, holdings);
  const Size copies = problem.all_copies();
  Size room = 0;
  for (Index i = 0; i < nodes.n; ++i) room += problem.capacity(i);

  std::vector<Arc> arcs;
  auto add_count = [&](Index tail, Index head, Size lower, Size upper, Size flow) {
    const Size most = std::min<Size>(upper, std::numeric_limits<Index>::max());
    arcs.push_back({.tail = tail,
                    .head = head,
                    .lower = Index(lower),
                    .upper = Index(most),
                    .flow = Index(flow)});
  };
  const Size most_placed = is_most ? least_placed : std::min(room, copies);
  add_count(nodes.sink(), nodes.source(), least_placed, most_placed, std::ssize(start.holders));
  for (Index i = 0; i < nodes.n; ++i) {
    const Size upper = problem.capacity(i);
    const Size lower = room == least_placed ? upper : problem.min_load(i);
    add_count(nodes.source(), nodes.agent(i), lower, upper, loads[i]);
  }
  for (Index j = 0; j < nodes.m; ++j) {
    const Size upper = problem.copies(j);
    const Size lower = copies == least_placed ? upper : problem.min_copies(j);
    add_count(nodes.item(j), nodes.sink(), lower, upper, std::ssize(holdings.of(j)));
    for (Index i : holdings.of(j)) {
      Arc& arc = arcs.emplace_back(pair_arc(nodes, i, j, problem.values().at(i, j)));
      arc.flow = 1;
      arc.lower = problem.forces(i, j);
    }
  }

  // A few random pairs tie all the prices together from the start.
  append_for_each_agent(problem, arcs, [&](Index i) {
    std::vector<Index> items;
    for (Size k = 0; k < kRandomPairs * (loads[i] + 1) && nodes.m > 0; ++k) {
      items.push_back(pram::random_below(i, k, nodes.m));
    }
    std::ranges::sort(items);
    items.erase(std::unique(items.begin(), items.end()), items.end());
    std::vector<Arc> found;
    for (Index j : items) {
      if (!problem.is_free(i, j) || std::ranges::binary_search(holdings.of(j), i)) continue;
      found.push_back(pair_arc(nodes, i, j, problem.values().at(i, j)));
    }
    return found;
  });
  return arcs;
}

}  // namespace

void append_for_each_agent(const Problem& problem, std::vector<Arc>& arcs,
                           const std::function<std::vector<Arc>(Index)>& search) {
  std::vector<std::vector<Arc>> found(problem.n_agents());
  pram::parallel_for(problem.n_agents(), problem.values().work() + 64 * problem.n_agents(),
                     [&](Size i) { found[i] = search(i); });
  for (const std::vector<Arc>& own : found) arcs.insert(arcs.end(), own.begin(), own.end());
}

Optimum find_optimum(const Problem& problem, const HolderLists& start, Size least_placed,
                     bool is_most, const graph::FlowProgress& progress) {
  const Nodes nodes(problem);
  std::uint64_t round = 0;
  auto pricing = [&](const graph::FlowNetwork& network, const graph::Prices& prices, Wide tolerance,
                     std::vector<Arc>& arcs) {
    const PairSearch search(problem, nodes.item_prices(prices.of_node), prices.shift);
    std::atomic<Size> gaining = 0;
    ++round;
    append_for_each_agent(problem, arcs, [&](Index i) {
      std::vector<Index> known;
      Size load = 0;
      for (const graph::FlowNetwork::Edge& edge : network.edges_from(nodes.agent(i))) {
        if (edge.head == nodes.source()) continue;
        known.push_back(edge.head - nodes.item(0));
        load += edge.residual == 0;
      }
      std::ranges::sort(known);
      // A wide margin spreads the new arcs over the items, where all have the same best ones.
      const Wide price = prices.of_node[nodes.agent(i)];
      PairSearch::Query query{.agent = i,
                              .threshold = price + tolerance / 2,
                              .wanted = problem.capacity(i) ? kFewestWanted + load : 0,
                              .skipped = known,
                              .margin = 4 * tolerance,
                              .salt = round,
                              .needed = price + tolerance};
      std::vector<Arc> found;
      Size count = 0;
      for (const ScoredPair& pair : search.best(query)) {
        count += pair.score > price + tolerance;
        found.push_back(pair_arc(nodes, i, pair.item, pair.value));
      }
      gaining += count;
      return found;
    });
    return gaining.load();
  };
  Optimum optimum{starting_arcs(problem, start, least_placed, is_most), {}};
  optimum.prices = graph::min_cost_flow(nodes.count(), optimum.arcs, problem.values().largest,
                                        pricing, progress);
  return optimum;
}

HolderLists assignment_of(const Problem& problem, std::span<const Arc> arcs) {
  const Nodes nodes(problem);
  std::vector<std::vector<Index>> holders(nodes.m);
  for (const Arc& arc : arcs) {
    if (!nodes.is_pair(arc) || arc.flow == 0) continue;
    const Index item = arc.head - nodes.item(0);
    if (!problem.forces(arc.tail, item)) holders[item].push_back(arc.tail);
  }
  return with_forced_pairs(problem, std::move(holders));
}

}  // namespace fairpar
