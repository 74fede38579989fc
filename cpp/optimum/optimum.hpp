// The assignment with the greatest total under limits on counts and pairs, as a minimum-cost flow.
//
// Flow runs from a source through an agent, one of its pairs and an item to a sink, and back. Only
// the pairs that pricing finds worthwhile become arcs. Where the shape suits, an auction comes near
// the optimum first, and pricing then reads few rows. Otherwise it takes a few dozen rounds, each
// O(nm) and parallel. Memory is O(n + m + pairs assigned).
#pragma once

#include "graph/min_cost_flow.hpp"
#include "model/holdings.hpp"

namespace fairpar {

// The numbers of the network's nodes.
struct Nodes {
  Index n, m;

  explicit Nodes(const Problem& problem) : n(problem.n_agents()), m(problem.n_items()) {}
  Index agent(Index i) const { return i; }
  Index item(Index j) const { return n + j; }
  Index source() const { return n + m; }
  Index sink() const { return n + m + 1; }
  Index count() const { return n + m + 2; }

  bool is_pair(const graph::Arc& arc) const { return arc.tail < n; }
  std::vector<Wide> item_prices(std::span<const Wide> of_node) const {
    return {of_node.begin() + item(0), of_node.begin() + item(m)};
  }
};

// For each agent, a bound on the score of its pairs that are no arcs. It spares pricing most rows.
class Ceilings {
 public:
  Ceilings() = default;  // which bound nothing
  // A score is a value plus its item's price, here at `prices`.
  Ceilings(const Nodes& nodes, const graph::Prices& prices, std::vector<Wide> by_agent)
      : item_prices_(nodes.item_prices(prices.of_node)),
        by_agent_(std::move(by_agent)),
        shift_(prices.shift) {}

  // The agents that may have such a pair whose reduced cost is below `cost`, at these prices.
  std::vector<Index> unsure(const Nodes& nodes, const graph::Prices& prices, Wide cost) const;

 private:
  std::vector<Wide> item_prices_, by_agent_;
  int shift_ = 0;
};

struct OptimalFlow {
  std::vector<graph::Arc> arcs;  // a pair costs minus its value
  graph::Prices prices;          // at which no change would gain
  Ceilings ceilings;
};

// Among the assignments that place `least_placed` copies or more. `start` must be one of them.
// Pass `is_most` if no assignment places more than that, which saves time.
OptimalFlow find_optimum(const Problem& problem, const HolderLists& start, Size least_placed,
                         bool is_most, const graph::FlowProgress& progress = {});

// The pairs that carry flow.
HolderLists assignment_of(const Problem& problem, std::span<const graph::Arc> arcs);

// Runs search(agent) for these agents in parallel, and appends the arcs that it returns, in order.
void append_for_each(const Problem& problem, std::span<const Index> agents,
                     std::vector<graph::Arc>& arcs,
                     const std::function<std::vector<graph::Arc>(Index)>& search);

}  // namespace fairpar
