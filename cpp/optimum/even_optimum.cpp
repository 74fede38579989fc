#include "optimum/even_optimum.hpp"

#include <stdexcept>

#include "network/pair_search.hpp"
#include "pram/wide.hpp"

namespace fairpar {
namespace {

using graph::Arc;
using Among = PairSearch::Among;

constexpr Value kAgentWeight = 1, kItemWeight = 32, kCountWeight = 32 * 32;
// With fewer, agents in a large block of ties keep coming back to pricing for more.
constexpr Size kFewestTiesWanted = 32;
// A shortcut may return another of the tied assignments, so it is taken only where it saves time.
constexpr Size kFewestArcsForShortcuts = 500;
// A ticket is long enough that sums of them seldom tie, and 256 of them weigh less than any aim.
constexpr int kTicketBits = 20, kAimShift = kTicketBits + 8;
constexpr Size kMostTicketPairs = 1'000'000;  // if all of them tie, the flow takes about a second

// Each agent and each item gets a twin node, through which its valued pairs run. The first unit
// between a node and its twin earns a reward.
class TieBreaker {
 public:
  TieBreaker(const Problem& problem, const OptimalFlow& optimum)
      : problem_(problem),
        nodes_(problem),
        draws_(draws_tickets(problem)),
        unit_(draws_ ? Value{1} << kAimShift : 1),
        value_price_(optimum.prices.of_node),
        load_(nodes_.n, 0),
        has_more_ties_(nodes_.n, false) {
    std::vector<std::vector<Index>> known(nodes_.n);
    std::vector<Index> valued(nodes_.count(), 0);
    for (Arc arc : optimum.arcs) {
      const bool is_tied = optimum.prices.reduced_cost(arc.tail, arc.head, arc.cost) == 0;
      if (!is_tied) arc.lower = arc.upper = arc.flow;
      if (!is_pair(nodes_, arc)) {
        if (arc.tail != nodes_.sink()) arc.cost = arc.slope = kCountWeight * unit_;
        arcs_.push_back(arc);
      } else if (arc.upper > 0) {
        const Index item = arc.head - nodes_.item(0);
        known[arc.tail].push_back(item);
        load_[arc.tail] += arc.flow;
        for (Index end : {arc.tail, arc.head}) valued[end] += arc.cost < 0 ? arc.flow : 0;
        Arc& copy = arcs_.emplace_back(pair_arc(arc.tail, item, -arc.cost));
        copy.lower = arc.lower;
        copy.upper = arc.upper;
        copy.flow = arc.flow;
      }
    }
    for (Index i = 0; i < nodes_.n; ++i) {
      add_reward(i, twin(i), valued[i], problem.capacity(i), kAgentWeight * unit_);
    }
    for (Index j = 0; j < nodes_.m; ++j) {
      const Index node = nodes_.item(j);
      add_reward(twin(node), node, valued[node], problem.copies(j), kItemWeight * unit_);
    }
    add_first_ties(known, optimum.ceilings.unsure(nodes_, optimum.prices, 1));
  }

  HolderLists run(const graph::FlowProgress& progress) && {
    const Value largest = kCountWeight * unit_ * (1 + std::ranges::max(load_));
    auto pricing = [this](auto&&... arguments) { return price(arguments...); };
    std::vector<Arc> settled;
    if (std::ssize(arcs_) >= kFewestArcsForShortcuts &&
        std::ranges::count(has_more_ties_, true) == 0) {
      settled = graph::take_settled_arcs(2 * nodes_.count(), arcs_);
    }
    graph::min_cost_flow(2 * nodes_.count(), arcs_, largest, pricing, progress);
    arcs_.insert(arcs_.end(), settled.begin(), settled.end());
    for (Arc& arc : arcs_) {
      arc.tail %= nodes_.count();
      arc.head %= nodes_.count();
    }
    std::erase_if(arcs_, [](const Arc& arc) { return arc.tail == arc.head; });
    return assignment_of(problem_, arcs_);
  }

 private:
  Index twin(Index node) const { return node + nodes_.count(); }
  Index end_of(Index node, bool valued) const { return valued ? twin(node) : node; }

  Arc pair_arc(Index agent, Index item, Value value) const {
    Arc arc{end_of(nodes_.agent(agent), value > 0), end_of(nodes_.item(item), value > 0)};
    if (draws_) arc.cost = problem_.limits().tickets.of(agent, item) >> (64 - kTicketBits);
    return arc;
  }

  void add_reward(Index tail, Index head, Index flow, Index most, Value reward) {
    arcs_.push_back({.tail = tail, .head = head, .flow = std::min(flow, 1), .cost = -reward});
    if (most > 1) {
      arcs_.push_back(
          {.tail = tail, .head = head, .upper = most - 1, .flow = std::max(flow - 1, 0)});
    }
  }

  // An agent whose ties are all found here needs no pricing.
  void add_first_ties(std::vector<std::vector<Index>>& known, std::span<const Index> agents) {
    const PairSearch search(problem_, nodes_.item_prices(value_price_), 0);
    append_for_each(problem_, agents, arcs_, [&](Index i) {
      std::ranges::sort(known[i]);
      const Size enough = draws_ ? nodes_.m + 1 : kFewestTiesWanted + load_[i];
      const Size wanted = problem_.capacity(i) ? enough : 0;
      std::vector<Arc> found;
      const PairSearch::Query ties{
          .agent = i, .threshold = value_price_[i] - 1, .wanted = wanted, .skipped = known[i]};
      for (const ScoredPair& pair : search.best(ties)) {
        found.push_back(pair_arc(i, pair.item, pair.value));
      }
      has_more_ties_[i] = wanted > 0 && std::ssize(found) == wanted;
      return found;
    });
  }

  // A score has the first flow's price in its high bits and this flow's in the low ones. No pair
  // would gain in the first flow, so one that gains in this sum is tied there, and gains here.
  Size price(const graph::FlowNetwork& network, const graph::Prices& prices, Wide tolerance,
             std::vector<Arc>& arcs) {
    if (std::ranges::count(has_more_ties_, true) == 0) return 0;
    const Wide lowest = std::ranges::min(prices.of_node),
               highest = std::ranges::max(prices.of_node);
    const Wide least = std::ranges::min(value_price_), most = std::ranges::max(value_price_);
    const int shift = bit_width(highest - lowest);
    if (shift + bit_width(most - least + problem_.values().largest) > 124) {
      throw std::overflow_error("the values span too wide a range for this many agents and items");
    }
    auto both_prices = [&](Index node, bool valued) {
      return ((value_price_[node] - least) << shift) + prices.of_node[end_of(node, valued)] -
             lowest;
    };
    const std::size_t before = arcs.size();
    ++round_;
    for (bool valued : {true, false}) {
      std::vector<Wide> item_prices;
      for (Index j = 0; j < nodes_.m; ++j) {
        item_prices.push_back(both_prices(nodes_.item(j), valued));
      }
      const PairSearch search(problem_, std::move(item_prices), shift);
      append_for_each(problem_, first_indices(nodes_.n), arcs, [&](Index i) {
        std::vector<Arc> found;
        if (!has_more_ties_[i]) return found;
        std::vector<Index> known;
        for (const graph::FlowNetwork::Edge& edge : network.edges_from(end_of(i, valued))) {
          known.push_back(edge.head % nodes_.count() - nodes_.item(0));  // some are no items
        }
        std::ranges::sort(known);
        const PairSearch::Query query{.agent = i,
                                      .threshold = both_prices(i, valued) + tolerance,
                                      .wanted = kFewestTiesWanted + load_[i],
                                      .skipped = known,
                                      .among = valued ? Among::valued : Among::worthless,
                                      .margin = tolerance / 2,
                                      .salt = round_};
        for (const ScoredPair& pair : search.best(query)) {
          found.push_back(pair_arc(i, pair.item, pair.value));
        }
        return found;
      });
    }
    return arcs.size() - before;
  }

  const Problem& problem_;
  Nodes nodes_;
  bool draws_;
  Value unit_;  // of the weights of the aims
  const std::vector<Wide>& value_price_;
  std::vector<Arc> arcs_;
  std::vector<Size> load_;
  std::vector<char> has_more_ties_;
  std::uint64_t round_ = 0;
};

// Whether no load, or number of holders, that may fall at no loss is two above one that may rise;
// and all that is held is valued. Then no change can help, however many ties there are.
bool is_plainly_even(const Nodes& nodes, const OptimalFlow& optimum) {
  Index highest[2] = {0, 0}, lowest[2] = {nodes.n, nodes.m};
  for (const Arc& arc : optimum.arcs) {
    if (is_pair(nodes, arc) && arc.flow > 0 && arc.cost >= 0) return false;
    if (is_pair(nodes, arc) || optimum.prices.reduced_cost(arc.tail, arc.head, arc.cost) != 0)
      continue;
    if (arc.tail == nodes.sink() && arc.lower < arc.upper) return false;  // the total may change
    const bool is_load = arc.tail == nodes.source();
    if (arc.flow > arc.lower) pram::raise(highest[is_load], arc.flow);
    if (arc.flow < arc.upper) pram::lower(lowest[is_load], arc.flow);
  }
  return highest[0] <= lowest[0] + 1 && highest[1] <= lowest[1] + 1;
}

}  // namespace

bool draws_tickets(const Problem& problem) {
  return problem.limits().tickets && problem.n_agents() * problem.n_items() <= kMostTicketPairs;
}

HolderLists even_optimum(const Problem& problem, const OptimalFlow& optimum,
                         const graph::FlowProgress& progress) {
  if (std::ssize(optimum.arcs) >= kFewestArcsForShortcuts && !draws_tickets(problem) &&
      is_plainly_even(Nodes(problem), optimum)) {
    return assignment_of(problem, optimum.arcs);
  }
  return TieBreaker(problem, optimum).run(progress);
}

}  // namespace fairpar
