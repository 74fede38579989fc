#include "graph/exact_prices.hpp"

#include <deque>

#include "pram/cycle.hpp"
#include "pram/threads.hpp"

namespace fairpar::graph {
namespace {

// Each node's edges that have room, in their order. They are half of all, and take half the bytes.
class OpenEdges {
 public:
  struct Open {
    Value cost;
    Index head, place;  // among the node's edges
  };

  explicit OpenEdges(const FlowNetwork& network)
      : network_(network), open_(network.n_edges()), rows_(network.n_nodes()) {
    Open* next = open_.data();
    for (Index node = 0; node < network.n_nodes(); ++node) {
      rows_[node] = {next, next};
      next += network.edges_from(node).size();
      renew(node);
    }
  }

  std::span<const Open> from(Index node) const { return rows_[node]; }

  void renew(Index node) {
    Open *const first = rows_[node].data(), *next = first;
    for (Index place = 0; const FlowNetwork::Edge& edge : network_.edges_from(node)) {
      *next = {edge.cost, edge.head, place++};
      next += edge.residual > 0;
    }
    rows_[node] = {first, next};
  }

 private:
  const FlowNetwork& network_;
  Array<Open> open_;
  std::vector<std::span<Open>> rows_;
};

}  // namespace

Prices rounded(const Prices& prices) {
  const Value unit = Value{1} << prices.shift;
  std::vector<Value> fractions;
  for (Wide price : prices.of_node) fractions.push_back(price & (unit - 1));
  std::ranges::sort(fractions);
  Value cut = 0, widest = 0, previous = fractions.back() - unit;
  for (Value fraction : fractions) {
    if (fraction - previous > widest) {
      widest = fraction - previous;
      cut = fraction;
    }
    previous = fraction;
  }
  Prices whole;
  for (Wide price : prices.of_node) whole.of_node.push_back((price - cut) >> prices.shift);
  return whole;
}

bool make_exact(FlowNetwork& network, Prices& prices, Size most_visits) {
  const Size n = network.n_nodes();
  std::vector<Wide>& price = prices.of_node;
  std::deque<Index> queue;
  std::vector<char> queued(n, false);
  auto enqueue = [&](Index node) {
    if (!std::exchange(queued[node], true)) queue.push_back(node);
  };
  for (Index node = 0; node < n; ++node) enqueue(node);

  // The node, and the edge from it, that last lowered each price.
  std::vector<Index> parents(n, kNone);
  std::vector<FlowNetwork::Edge*> parent_edges(n, nullptr);
  OpenEdges open(network);
  pram::Pacer pacer;
  for (Size visits = 0, checked_at = 0; !queue.empty();) {
    if (visits > most_visits * network.n_edges()) return false;
    const Index node = queue.front();
    queue.pop_front();
    queued[node] = false;
    const auto edges = network.edges_from(node);
    const Wide own = price[node];
    for (const OpenEdges::Open& edge : open.from(node)) {
      if (price[edge.head] <= own + edge.cost) continue;
      price[edge.head] = own + edge.cost;
      parents[edge.head] = node;
      parent_edges[edge.head] = &edges[edge.place];
      enqueue(edge.head);
    }
    visits += std::ssize(edges);
    pacer.add(std::ssize(edges));
    if (visits < checked_at + 2 * n) continue;
    checked_at = visits;
    // Every cycle of parents is negative.
    for (Index on_cycle : pram::one_node_per_cycle(n, [&](Index at) { return parents[at]; })) {
      Index amount = std::numeric_limits<Index>::max(), at = on_cycle;
      do {
        const FlowNetwork::Edge& edge = *parent_edges[at];
        amount = std::min(amount, edge.slope == 0 ? edge.residual : 1);
        at = parents[at];
      } while (at != on_cycle);
      while (parents[on_cycle] != kNone) {
        network.push(*parent_edges[on_cycle], amount);
        open.renew(on_cycle);
        on_cycle = std::exchange(parents[on_cycle], kNone);
        open.renew(on_cycle);
        enqueue(on_cycle);
      }
    }
  }
  return true;
}

}  // namespace fairpar::graph
