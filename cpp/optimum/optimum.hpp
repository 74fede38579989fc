// The assignment with the greatest total under limits on counts and pairs, as a minimum-cost flow.
//
// Flow runs from a source through an agent, one of its pairs and an item to a sink, and back. Only
// the pairs that pricing finds worthwhile become arcs. Each round of pricing is O(nm), in parallel,
// and a few dozen are usual; memory is O(n + m + pairs assigned).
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

struct Optimum {
  std::vector<graph::Arc> arcs;  // a pair costs minus its value
  graph::Prices prices;          // at which no change would gain
};

// Among the assignments that place `least_placed` copies or more. `start` must be one of them.
// Pass `is_most` if no assignment places more than that, which saves time.
Optimum find_optimum(const Problem& problem, const HolderLists& start, Size least_placed,
                     bool is_most, const graph::FlowProgress& progress = {});

// The pairs that carry flow.
HolderLists assignment_of(const Problem& problem, std::span<const graph::Arc> arcs);

// Runs search(agent) for all agents in parallel, and appends the arcs that it returns, in order.
void append_for_each_agent(const Problem& problem, std::vector<graph::Arc>& arcs,
                           const std::function<std::vector<graph::Arc>(Index)>& search);

}  // namespace fairpar
