// Column generation inside one flow, for a network without sets.
//
// No node is ever added to such a network, so its pairs can be priced between the phases of cost
// scaling. Coarse phases then find rough prices from few pairs, and fine ones need few more.
#pragma once

#include "graph/min_cost_flow.hpp"
#include "network/assignment_network.hpp"

namespace fairpar {

inline bool is_pair(const Nodes& nodes, const graph::Arc& arc) { return arc.tail < nodes.n; }

// The pairs and the limits, which the flow must keep. A pair costs minus its gain. The solver may
// drop a pair that is `optional`, since pricing can find it again.
struct ArcLayout {
  bool pairs_go_first = false, are_optional = false;
};
std::vector<graph::Arc> arcs_of(const AssignmentNetwork& network, const Objective& objective = {},
                                ArcLayout layout = {});

// Runs search(agent) for these agents in parallel, and appends the arcs that it returns, in order.
void append_for_each(const Problem& problem, std::span<const Index> agents,
                     std::vector<graph::Arc>& arcs,
                     const std::function<std::vector<graph::Arc>(Index)>& search);

// Of the agents, those that may have an unlisted pair whose reduced cost is below `cost`.
using UnsureAgents = std::function<std::vector<Index>(const graph::Prices&, Wide cost)>;

// The pricing for the solver. The network and the objective must outlive it. In a pass at exact
// prices, pairs that gain count as tied within `exact_margin`.
graph::Pricing pricing_between_phases(const AssignmentNetwork& network, const Objective& objective,
                                      UnsureAgents unsure = {}, Value exact_margin = 0);

// As ColumnGeneration::maximise.
void maximise_without_sets(AssignmentNetwork& network, const Objective& objective);

}  // namespace fairpar
