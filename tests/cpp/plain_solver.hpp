// A minimum-cost circulation by the plainest method, to check the real ones against.
#pragma once

#include "support.hpp"

namespace fairpar::test {

// It cancels the negative cycles that Bellman and Ford find. A lower bound is a reward, which must
// outweigh all the costs.
class PlainSolver {
 public:
  static constexpr Wide kReward = Wide{1} << 100;

  Index add_node() { return n_nodes_++; }

  // Returns the number of the arc that carries the flow above `least`.
  Size add_arc(Index tail, Index head, Size least, Size most, Wide cost = 0) {
    required_.push_back(add_edges(tail, head, least, cost - kReward));
    return add_edges(tail, head, most - least, cost);
  }

  // Whether the lower bounds can be met.
  bool solve() {
    while (cancel_a_cycle()) {
    }
    return std::ranges::all_of(required_, [&](Size e) { return edges_[e].room == 0; });
  }

  Size flow(Size arc) const { return edges_[arc + 1].room + edges_[arc - 1].room; }

 private:
  struct Edge {
    Index tail, head;
    Size room;
    Wide cost;
  };

  Size add_edges(Index tail, Index head, Size room, Wide cost) {
    edges_.push_back({tail, head, room, cost});
    edges_.push_back({head, tail, 0, -cost});
    return std::ssize(edges_) - 2;
  }

  bool cancel_a_cycle() {
    std::vector<Wide> distance(n_nodes_, 0);
    std::vector<Size> last_edge(n_nodes_, kNone);
    Index changed = kNone;
    for (Index round = 0; round < n_nodes_; ++round) {
      changed = kNone;
      for (Size e = 0; e < std::ssize(edges_); ++e) {
        const auto [tail, head, room, cost] = edges_[e];
        if (room == 0 || distance[tail] + cost >= distance[head]) continue;
        distance[head] = distance[tail] + cost;
        last_edge[changed = head] = e;
      }
      if (changed == kNone) return false;
    }
    for (Index step = 0; step < n_nodes_; ++step) changed = edges_[last_edge[changed]].tail;
    Index node = changed;
    do {
      --edges_[last_edge[node]].room;
      ++edges_[last_edge[node] ^ 1].room;
      node = edges_[last_edge[node]].tail;
    } while (node != changed);
    return true;
  }

  Index n_nodes_ = 0;
  std::vector<Edge> edges_;
  std::vector<Size> required_;
};

}  // namespace fairpar::test
