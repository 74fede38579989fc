#include "network/listed_flow.hpp"

#include "graph/exact_prices.hpp"
#include "graph/min_cost_flow.hpp"

namespace fairpar {
namespace {

using graph::Arc;

constexpr Size kMendingVisits = 100;  // to each edge; solving afresh takes about as long
constexpr auto no_further_arcs = [](auto&&...) { return Size{0}; };

// By node. It counts a set of whole agents or items as binding if it has any limit.
std::vector<char> binding_nodes(const AssignmentNetwork& network) {
  std::vector<Size> room(network.n_nodes(), 0);
  for (const AssignmentNetwork::Pair& pair : network.pairs) {
    for (Index end : {pair.tail, pair.head}) room[end] += pair.most;
  }
  std::vector<char> binds(network.n_nodes(), true);
  for (Index node = network.n_nodes() - 1; node >= network.count(); --node) {
    const AssignmentNetwork::Link& limit = network.limits[node];
    const Size reach = network.owner(node) == kNone ? Groups::kNoLimit : room[node];
    binds[node] = limit.least > 0 || limit.most < reach;
    room[network.parent(node)] += room[node];
  }
  return binds;
}

// The links as arcs: for each agent its sets, each with its pairs, and its load; then the other
// sets, the items and the total. The links that a frozen stage fixed are left out.
class ListedFlow {
 public:
  ListedFlow(AssignmentNetwork& network, const Objective& objective)
      : network_(network), binds_(binding_nodes(network)) {
    std::vector<Index> sets;
    for (Index node = network.count(); node < network.n_nodes(); ++node) sets.push_back(node);
    auto agent_of = [&](Index set) {
      const Index owner = network.owner(set);
      return owner == kNone ? network.n : std::min(owner, network.n);
    };
    std::ranges::stable_sort(sets, {}, agent_of);
    numbers_ = first_indices(n_nodes_ = network.count());
    numbers_.resize(network.n_nodes());
    for (Index set : sets) numbers_[set] = binds_[set] ? n_nodes_++ : numbers_[network.parent(set)];

    const auto by_tail = network.pairs_by(&AssignmentNetwork::Pair::tail);
    Size room = 1;  // more than can be placed
    auto add_pairs = [&](Index tail) {
      for (Index p : by_tail.of(tail)) {
        AssignmentNetwork::Pair& pair = network.pairs[p];
        add(pair, -objective.gain(pair.agent, pair.item, pair.value), kNone);
        room += pair.most;
      }
    };
    auto next = sets.begin();
    for (Index i = 0; i < network.n; ++i) {
      add_pairs(network.agent(i));
      for (; next != sets.end() && agent_of(*next) == i; ++next) {
        add_pairs(*next);
        add_limit(*next);
      }
      add_limit(network.agent(i));
    }
    for (; next != sets.end(); ++next) add_limit(*next);
    for (Index j = 0; j < network.m; ++j) add_limit(network.item(j));
    add(network.total(), 0, network.source(), room);
  }

  // Each limit with a minimum gets a twin arc of that width, which rewards its flow.
  void meet_lower_limits() {
    const Size count = std::ssize(arcs_);
    auto least_of = [&](Size a) { return limit_of_[a] == kNone ? 0 : Index(links_[a]->least); };
    for (Size a = 0; a < count; ++a) {
      if (least_of(a) == 0) continue;
      const Index met = std::exchange(arcs_[a].lower, 0);
      arcs_[a].upper -= least_of(a);
      arcs_[a].flow -= met;
      const Value reward = limit_of_[a] == network_.source() ? 1 : 2;  // a cycle has one total
      arcs_.push_back({arcs_[a].tail, arcs_[a].head, 0, least_of(a), met, false, -reward});
    }
    set_prices(solve());
    for (Size a = 0, twin = count; a < count; ++a) {
      if (least_of(a) > 0) arcs_[a].flow += arcs_[twin++].flow;
    }
    write_flows();
  }

  void maximise(const WarmStart& start) {
    if (start.prices.of_node.empty()) {
      set_prices(solve());
    } else {
      const Wide scale = Wide{1} << (graph::price_shift(n_nodes_) - start.prices.shift);
      set_prices(graph::finish_min_cost_flow(arcs_, first_prices(start.prices, scale),
                                             start.epsilon * scale, no_further_arcs));
    }
    write_flows();
  }

  bool is_mended() {
    graph::Prices prices{std::vector<Wide>(n_nodes_)};
    for (Index node = 0; node < network_.n_nodes(); ++node) {
      if (binds_[node]) prices.of_node[numbers_[node]] = network_.prices[node];
    }
    graph::FlowNetwork flow(n_nodes_, arcs_);
    if (!graph::make_exact(flow, prices, kMendingVisits)) return false;
    flow.copy_flows_to(arcs_);
    set_prices(prices);
    write_flows();
    return true;
  }

  void even_out() {
    const std::vector<Wide>& prices = network_.prices;
    for (Size a = 0; a < std::ssize(arcs_); ++a) {
      Arc& arc = arcs_[a];
      if (arc.cost + prices[links_[a]->tail] != prices[links_[a]->head]) {
        arc.lower = arc.upper = arc.flow;
      }
      arc.cost = arc.slope = limit_of_[a] != kNone && limit_of_[a] < network_.n + network_.m;
    }
    solve();
    write_flows();
  }

 private:
  void add(AssignmentNetwork::Link& link, Value cost, Index limit_of,
           Size room = Groups::kNoLimit) {
    if (!link.is_free() && !network_.frozen().empty()) return;
    arcs_.push_back({.tail = numbers_[link.tail],
                     .head = numbers_[link.head],
                     .lower = Index(std::min(link.least, link.amount)),
                     .upper = Index(std::max(link.least, std::min(link.most, room))),
                     .flow = Index(link.amount),
                     .cost = cost});
    links_.push_back(&link);
    limit_of_.push_back(limit_of);
  }

  void add_limit(Index node) {
    if (binds_[node]) add(network_.limits[node], 0, node);
  }

  graph::Prices solve() {
    Value largest = 1;
    for (const Arc& arc : arcs_) pram::raise(largest, std::abs(arc.cost + arc.slope * arc.flow));
    return graph::min_cost_flow(n_nodes_, arcs_, largest, no_further_arcs);
  }

  // A set within an agent or an item starts at its parent's price. One that is full starts where
  // the worst pair that it holds is tight.
  graph::Prices first_prices(const graph::Prices& near, Wide scale) const {
    graph::Prices start{std::vector<Wide>(n_nodes_, 0), graph::price_shift(n_nodes_)};
    std::vector<Wide>& price = start.of_node;
    for (Index node = 0; node < network_.count(); ++node) price[node] = near.of_node[node] * scale;
    const Wide largest = start.scaled(network_.problem().values().largest);
    const Wide highest = std::ranges::max(price) + largest,
               lowest = std::ranges::min(price) - largest;
    std::vector<char> is_full(n_nodes_, false);
    for (Index set = network_.count(); set < network_.n_nodes(); ++set) {
      if (!binds_[set] || network_.owner(set) == kNone) continue;
      const Index node = numbers_[set];
      is_full[node] = network_.limits[set].amount == network_.limits[set].most;
      // Between two sets, the pair's surplus goes to the agent's.
      if (!network_.is_on_source_side(set) && !network_.families().items_within_agent.sets.empty())
        is_full[node] = false;
      const Wide extreme = network_.is_on_source_side(set) ? highest : lowest;
      price[node] = is_full[node] ? extreme : price[numbers_[network_.parent(set)]];
    }
    for (Size a = 0; a < std::ssize(arcs_); ++a) {
      const Arc& arc = arcs_[a];
      if (limit_of_[a] != kNone || arc.flow == 0) continue;
      const Wide gain = -start.scaled(arc.cost);
      if (is_full[arc.head] && !is_full[arc.tail])
        pram::raise(price[arc.head], price[arc.tail] - gain);
      if (is_full[arc.tail]) pram::lower(price[arc.tail], price[arc.head] + gain);
    }
    return start;
  }

  void set_prices(const graph::Prices& found) {
    network_.prices.clear();
    for (Index number : numbers_) network_.prices.push_back(found.of_node[number]);
  }

  void write_flows() {
    for (Size a = 0; a < std::ssize(links_); ++a) {
      const Size change = arcs_[a].flow - std::exchange(links_[a]->amount, arcs_[a].flow);
      if (change == 0) continue;
      // The flow also passes the sets that were left out, on its way from this link to a root.
      for (Index node : {links_[a]->tail, links_[a]->head}) {
        for (; !binds_[node]; node = network_.parent(node)) {
          network_.limits[node].amount += change;
        }
      }
    }
  }

  AssignmentNetwork& network_;
  std::vector<char> binds_;
  std::vector<Index> numbers_;  // of each node in this flow
  Index n_nodes_;
  std::vector<Arc> arcs_;
  std::vector<AssignmentNetwork::Link*> links_;  // of each arc
  std::vector<Index> limit_of_;                  // the node of each arc, or kNone for a pair
};

}  // namespace

bool meet_limits_on_listed(AssignmentNetwork& network) {
  auto are_met = [&] {
    return std::ranges::all_of(network.limits, [](auto& x) { return x.amount >= x.least; });
  };
  if (!are_met()) ListedFlow(network, {.weight = 0}).meet_lower_limits();
  return are_met();
}

void maximise_on_listed(AssignmentNetwork& network, const Objective& objective,
                        const WarmStart& start) {
  ListedFlow(network, objective).maximise(start);
}

bool is_mended_on_listed(AssignmentNetwork& network, const Objective& objective) {
  return ListedFlow(network, objective).is_mended();
}

void even_out_on_listed(AssignmentNetwork& network, const Objective& objective) {
  ListedFlow(network, objective).even_out();
}

bool has_binding_sets(const AssignmentNetwork& network) {
  return std::ranges::count(binding_nodes(network), true) > network.count();
}

}  // namespace fairpar
