// A circulation's residual network, in compressed rows.
#pragma once

#include <span>

#include "pram/types.hpp"

namespace fairpar::graph {

// The first unit of flow costs `cost`, and each further one `slope` more than the one before.
struct Arc {
  Index tail, head;
  Index lower = 0, upper = 1, flow = 0;
  bool optional = false;  // pricing can find it again, so it may be dropped while it is empty
  Value cost = 0, slope = 0;
};

// Moves out of `arcs`, and returns, some whose flow no cycle can change: those that are fixed, and
// those at a node that flow can only enter, or only leave. Work O(nodes + arcs).
std::vector<Arc> take_settled_arcs(Size n_nodes, std::vector<Arc>& arcs);

class FlowNetwork {
 public:
  // One direction of an arc.
  struct Edge {
    Value cost;  // of the next unit in this direction
    Value slope;
    Index head, reverse;
    Index residual, width;  // the width is the sum of both directions' residuals

    Index reverse_residual() const { return width - residual; }
    Value reverse_cost() const { return slope - cost; }
  };

  FlowNetwork(Size n_nodes, std::span<const Arc> arcs);

  Size n_nodes() const { return std::ssize(starts_) - 1; }
  Size n_edges() const { return std::ssize(edges_); }
  std::span<Edge> edges_from(Index node) {
    return {edges_.data() + starts_[node], edges_.data() + starts_[node + 1]};
  }
  std::span<const Edge> edges_from(Index node) const {
    return {edges_.data() + starts_[node], edges_.data() + starts_[node + 1]};
  }

  void push(Edge& edge, Index amount) {
    Edge& back = edges_[edge.reverse];
    edge.residual -= amount;
    back.residual += amount;
    edge.cost += amount * edge.slope;
    back.cost -= amount * edge.slope;
  }

  // Writes the present flows to the arcs that the network was built from.
  void copy_flows_to(std::span<Arc> arcs) const;

 private:
  std::vector<Index> starts_;
  Array<Edge> edges_;
  Array<Index> forward_;  // each arc's edge
};

}  // namespace fairpar::graph
