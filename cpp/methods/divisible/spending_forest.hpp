// Who spends how much on what, with no cycle among the pairs.
//
// A pair that would close a cycle shifts money round it, until some pair of the cycle has none.
// That changes neither what any agent spends, nor what any item earns. Work O(the cycle) for each
// pair.
#pragma once

#include <algorithm>

#include "pram/types.hpp"

namespace fairpar {

class SpendingForest {
 public:
  SpendingForest(Size n_agents, Size n_items)
      : n_(n_agents),
        parent_(n_agents + n_items, kNone),
        money_(parent_.size()),
        seen_by_(parent_.size(), 0) {}

  void add(Index agent, Index item, double money);

  // Calls visit(agent, item, money).
  template <class Visit>
  void for_each(Visit&& visit) const {
    for (Index node = 0; node < std::ssize(parent_); ++node) {
      const Index agent = std::min(node, parent_[node]), item = std::max(node, parent_[node]);
      if (agent != kNone) visit(agent, Index(item - n_), money_[node]);
    }
  }

 private:
  Index meeting_of(Index a, Index b);
  void make_root(Index node);

  // The nodes are the agents, and then the items. Each holds the money of the pair above it.
  Size n_;
  std::vector<Index> parent_;
  std::vector<double> money_;
  std::vector<Size> seen_by_;  // the number of the last search that passed
  Size searches_ = 0;
};

}  // namespace fairpar
