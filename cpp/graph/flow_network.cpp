#include "graph/flow_network.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace fairpar::graph {

FlowNetwork::FlowNetwork(Size n_nodes, std::span<const Arc> arcs) : starts_(n_nodes + 1, 0) {
  if (2 * std::ssize(arcs) > std::numeric_limits<Index>::max()) throw std::bad_alloc();
  for (const Arc& arc : arcs) {
    ++starts_[arc.tail + 1];
    ++starts_[arc.head + 1];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  edges_.resize(2 * arcs.size());
  forward_.reserve(arcs.size());
  std::vector<Index> next = starts_;
  for (const Arc& arc : arcs) {
    const Index there = next[arc.tail]++, back = next[arc.head]++, width = arc.upper - arc.lower;
    const Value cost = arc.cost + arc.slope * arc.flow;
    edges_[there] = {cost, arc.slope, arc.head, back, arc.upper - arc.flow, width};
    edges_[back] = {arc.slope - cost, arc.slope, arc.tail, there, arc.flow - arc.lower, width};
    forward_.push_back(there);
  }
}

void FlowNetwork::copy_flows_to(std::span<Arc> arcs) const {
  for (std::size_t a = 0; a < forward_.size(); ++a) {
    arcs[a].flow = arcs[a].upper - edges_[forward_[a]].residual;
  }
}

std::vector<Arc> take_settled_arcs(Size n_nodes, std::vector<Arc>& arcs) {
  std::vector<Arc> settled;
  auto take_if = [&](auto is_settled) {
    const auto taken = std::ranges::stable_partition(arcs, std::not_fn(is_settled));
    settled.insert(settled.end(), taken.begin(), taken.end());
    arcs.erase(taken.begin(), taken.end());
  };
  take_if([](const Arc& arc) { return arc.lower == arc.upper; });

  const FlowNetwork network(n_nodes, arcs);
  std::vector<Index> ways_in(n_nodes, 0), ways_out(n_nodes, 0), edges(n_nodes, 0), dead;
  std::vector<char> is_dead(n_nodes, false);
  auto count = [&](Index node, bool leads_out, bool leads_in, int change) {
    ways_out[node] += change * leads_out;
    ways_in[node] += change * leads_in;
    edges[node] += change;
  };
  auto check = [&](Index node) {
    const bool is_dead_end = !ways_in[node] || !ways_out[node] || edges[node] < 2;
    if (is_dead_end && !std::exchange(is_dead[node], true)) dead.push_back(node);
  };
  for (Index node = 0; node < n_nodes; ++node) {
    for (const FlowNetwork::Edge& edge : network.edges_from(node)) {
      count(node, edge.residual > 0, edge.reverse_residual() > 0, +1);
    }
    check(node);
  }
  while (!dead.empty()) {
    const Index node = dead.back();
    dead.pop_back();
    for (const FlowNetwork::Edge& edge : network.edges_from(node)) {
      count(edge.head, edge.reverse_residual() > 0, edge.residual > 0, -1);
      check(edge.head);
    }
  }
  take_if([&](const Arc& arc) { return is_dead[arc.tail] || is_dead[arc.head]; });
  return settled;
}

}  // namespace fairpar::graph
