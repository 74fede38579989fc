// Column generation on a network: its limits and its objectives, over all the pairs. Exact.
//
// Each round is one flow on the listed pairs, and one pricing pass, which is O(nm) and parallel.
// A network without sets is maximised as in plain_flow.hpp, which needs no warm start.
#pragma once

#include "graph/min_cost_flow.hpp"
#include "network/listed_flow.hpp"
#include "network/pricing.hpp"

namespace fairpar {

class ColumnGeneration {
 public:
  // The forced pairs must be listed, and the flow must keep within the upper limits.
  explicit ColumnGeneration(AssignmentNetwork& network, graph::FlowProgress progress = {})
      : network_(network), progress_(std::move(progress)), is_exhausted_(network.n, false) {}

  // Shortcuts end at another of the tied optima, so the one from which a lottery starts has none.
  bool takes_shortcuts = false;

  // As meet_limits_on_listed.
  bool meet_lower_limits();

  // Among the flows that are best for the frozen stages. The prices are then its proof. The last
  // pass also lists the pairs that come near to gaining, and so some of those that tie.
  void maximise(const Objective& objective, WarmStart start = {});

 private:
  bool lists_gaining_pairs(const Objective& objective, std::vector<Wide> prices,
                           Pricing::Terms terms);

  AssignmentNetwork& network_;
  graph::FlowProgress progress_;
  std::vector<char> is_exhausted_;  // by agent
  std::uint64_t passes_ = 0;
};

// The flow that is best for one objective, then among those for the next, and so on. It must meet
// the limits at the start. The last stage is not frozen.
void maximise_in_stages(AssignmentNetwork& network, std::span<const Objective> stages);

// The same under the problem's own limits. It takes no clashes or overlapping groups. `start` is
// feasible and places as many copies as can be placed, and so does the result.
HolderLists best_in_stages(const Problem& problem, Holdings start,
                           std::span<const Objective> stages);

}  // namespace fairpar
