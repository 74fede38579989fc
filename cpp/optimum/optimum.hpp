// The greatest total on a network without sets, by the quickest way to its proof.
//
// Where the shape suits, an auction comes near the optimum first, and pricing then reads few rows.
// Otherwise it takes a few dozen passes, each O(nm) and parallel. Memory is O(n + m + pairs
// assigned).
#pragma once

#include "network/plain_flow.hpp"

namespace fairpar {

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

// A network that places `least_placed` copies or more, with every limit that this makes an equality
// set so. Pass `is_most` if no assignment places more than that, which saves time.
AssignmentNetwork network_placing(const Problem& problem, Size least_placed, bool is_most);

// Among the assignments that place `least_placed` copies or more. `start` must be one of them.
OptimalFlow find_optimum(const Problem& problem, const HolderLists& start, Size least_placed,
                         bool is_most, const graph::FlowProgress& progress = {});

// The pairs that carry flow.
HolderLists assignment_of(const Problem& problem, std::span<const graph::Arc> arcs);

}  // namespace fairpar
