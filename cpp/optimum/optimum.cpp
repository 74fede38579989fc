#include "optimum/optimum.hpp"

#include <stdexcept>

#include "optimum/auction.hpp"
#include "optimum/pair_search.hpp"
#include "pram/random.hpp"

namespace fairpar {
namespace {

using graph::Arc;

// An agent's new pairs in a round of pricing, beside one for each that it holds. Fewer take more
// rounds, and more make every flow slower.
constexpr Size kFewestWanted = 6;
// An agent's pairs at the start, and as many for each held. Two make a random graph connected.
constexpr Size kRandomPairs = 2;

Arc pair_arc(const Nodes& nodes, Index agent, Index item, Value value) {
  return {.tail = nodes.agent(agent), .head = nodes.item(item), .optional = true, .cost = -value};
}

// Completes a circulation from the arcs of the free pairs, which must keep every limit: with the
// forced pairs, and an arc for each load and each number of holders.
std::vector<Arc> with_counts(const Problem& problem, std::vector<Arc> arcs, Size least_placed,
                             bool is_most) {
  const Nodes nodes(problem);
  Size room = 0, placed = 0;
  for (Index i = 0; i < nodes.n; ++i) {
    room += problem.capacity(i);
    for (Index j : problem.forced_on(i)) {
      Arc& arc = arcs.emplace_back(pair_arc(nodes, i, j, problem.values().at(i, j)));
      arc.flow = arc.lower = 1;
    }
  }
  std::vector<Size> flows(nodes.count(), 0);
  for (const Arc& arc : arcs) {
    flows[arc.tail] += arc.flow;
    flows[arc.head] += arc.flow;
    placed += arc.flow;
  }
  auto add_count = [&](Index tail, Index head, Size lower, Size upper, Size flow) {
    if (flow < lower || flow > upper) throw std::logic_error("a flow must start within its limits");
    const Size most = std::min<Size>(upper, std::numeric_limits<Index>::max());
    arcs.push_back({.tail = tail,
                    .head = head,
                    .lower = Index(lower),
                    .upper = Index(most),
                    .flow = Index(flow)});
  };
  const Size copies = problem.all_copies();
  const Size most_placed = is_most ? least_placed : std::min(room, copies);
  add_count(nodes.sink(), nodes.source(), least_placed, most_placed, placed);
  for (Index i = 0; i < nodes.n; ++i) {
    const Size upper = problem.capacity(i);
    const Size lower = room == least_placed ? upper : problem.min_load(i);
    add_count(nodes.source(), nodes.agent(i), lower, upper, flows[nodes.agent(i)]);
  }
  for (Index j = 0; j < nodes.m; ++j) {
    const Size upper = problem.copies(j);
    const Size lower = copies == least_placed ? upper : problem.min_copies(j);
    add_count(nodes.item(j), nodes.sink(), lower, upper, flows[nodes.item(j)]);
  }
  return arcs;
}

std::vector<Arc> held_pairs(const Problem& problem, Holdings holdings) {
  const Nodes nodes(problem);
  std::vector<Arc> arcs;
  for (Index j = 0; j < nodes.m; ++j) {
    for (Index i : holdings.of(j)) {
      if (problem.forces(i, j)) continue;
      arcs.emplace_back(pair_arc(nodes, i, j, problem.values().at(i, j))).flow = 1;
    }
  }
  return arcs;
}

// The order of the arcs decides among tied assignments, and people who run a division again expect
// the same one. The loads come first, and then each item's count and its pairs.
void sort_by_item(const Nodes& nodes, std::vector<Arc>& arcs) {
  std::ranges::stable_sort(arcs, {}, [&](const Arc& arc) {
    if (nodes.is_pair(arc)) return std::pair(arc.head, arc.tail);
    return std::pair(arc.head == nodes.sink() ? arc.tail : kNone, kNone);
  });
}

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
      found.push_back(pair_arc(nodes, i, j, problem.values().at(i, j)));
    }
    return found;
  });
}

OptimalFlow from_auction(const Problem& problem, AuctionResult auction, Size placed) {
  const Nodes nodes(problem);
  std::vector<Arc> pairs;
  for (const auto [agent, item, value, is_held] : auction.pairs) {
    pairs.push_back(pair_arc(nodes, agent, item, value));
    pairs.back().flow = is_held;
    pairs.back().optional = false;  // the ceilings do not cover it
  }
  Ceilings ceilings(nodes, auction.prices, std::move(auction.left_off));
  return {with_counts(problem, std::move(pairs), placed, true), std::move(auction.prices),
          std::move(ceilings)};
}

}  // namespace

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

void append_for_each(const Problem& problem, std::span<const Index> agents, std::vector<Arc>& arcs,
                     const std::function<std::vector<Arc>(Index)>& search) {
  if (agents.empty()) return;
  const Size count = std::ssize(agents), each = problem.values().work() / problem.n_agents() + 64;
  std::vector<std::vector<Arc>> found(count);
  pram::parallel_for(count, count * each, [&](Size k) { found[k] = search(agents[k]); });
  for (const std::vector<Arc>& own : found) arcs.insert(arcs.end(), own.begin(), own.end());
}

OptimalFlow find_optimum(const Problem& problem, const HolderLists& start, Size least_placed,
                         bool is_most, const graph::FlowProgress& progress) {
  OptimalFlow optimum;
  const Nodes nodes(problem);
  std::uint64_t round = 0;
  auto pricing = [&](const graph::FlowNetwork& network, const graph::Prices& prices, Wide tolerance,
                     std::vector<Arc>& arcs) {
    const std::vector<Index> agents = optimum.ceilings.unsure(nodes, prices, -tolerance);
    if (agents.empty()) return Size{0};
    const PairSearch search(problem, nodes.item_prices(prices.of_node), prices.shift);
    std::atomic<Size> gaining = 0;
    ++round;
    append_for_each(problem, agents, arcs, [&](Index i) {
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
  // If the auction gives up, the flow starts afresh, so each reports half of the progress.
  if (auto auction = is_most ? hold_auction(problem, least_placed, graph::part_of(progress, 0, 0.5))
                             : std::nullopt) {
    const Wide epsilon = auction->last_step;
    optimum = from_auction(problem, std::move(*auction), least_placed);
    optimum.prices = graph::finish_min_cost_flow(optimum.arcs, optimum.prices, epsilon, pricing);
    return optimum;
  }
  optimum.arcs = with_counts(problem, held_pairs(problem, start.view()), least_placed, is_most);
  sort_by_item(nodes, optimum.arcs);
  add_random_pairs(problem, start.view(), optimum.arcs);
  optimum.prices = graph::min_cost_flow(nodes.count(), optimum.arcs, problem.values().largest,
                                        pricing, graph::part_of(progress, 0.5, 1));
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
