// A node of the search: the first items have owners, and the rest have the bids still standing.
#pragma once

#include "search/aim.hpp"

namespace fairpar {

// Each agent's view of each bundle so far.
class EnvyTable {
 public:
  EnvyTable() = default;
  EnvyTable(const Choices& choices, Envy envy);

  // `load` is the number of open items that the taker had before.
  void add(const Choices& choices, Size k, Index taker, Size load);

  // The utility that the agent needs to accept these bundles. Without chores it never falls. Where
  // another's bundle is too large for the agent's capacity, it may need more than this.
  Value needed(const Choices& choices, Index agent) const;

 private:
  struct View {
    Value worth = 0, set_aside = 0;
  };

  Envy envy_ = Envy::any;
  Size n_ = 0;
  std::vector<View> views_;
  std::vector<Value> worst_chore_;
};

// The logarithms of the least ratios of weights that the owners so far call for, if each item is
// to be with an agent whose weighted value for it is greatest. Near ties pass.
class WeightRatios {
 public:
  WeightRatios() = default;
  explicit WeightRatios(Size n);

  // `logs` has the logarithm of the size of each agent's value for the item.
  bool admits(std::span<const Bid> bids, const double* logs, Index taker) const;
  void add(std::span<const Bid> bids, const double* logs, Index taker);

 private:
  double& at(Size from, Size to) { return ratios_[from * n_ + to]; }
  double at(Size from, Size to) const { return ratios_[from * n_ + to]; }

  Size n_ = 0;
  std::vector<double> ratios_;  // w[to] / w[from] is at least this
};

struct Node {
  Size depth = 0;
  Solution partial;
  std::vector<Index> load;
  BidLists standing;  // for the items from `depth` on
  EnvyTable envy;
  WeightRatios ratios;
  std::vector<double> goal_weights, floor_weights, item_prices;
  std::vector<double> goal_load_prices, floor_load_prices;  // only under limits on the loads
  double bound = HUGE_VAL;                                  // on log_nash, or on the total
};

// The rules by which one search makes its nodes.
class Branching {
 public:
  Branching(const Choices& choices, const Aim& aim);

  Node root() const;

  // Gives the next item to the agent. False if that cannot lead to an efficient solution, or if
  // another branch covers it by symmetry.
  bool place(Node& node, Index agent) const;

  // Could the agent take a later item, as far as fPO goes?
  bool admits(const Node& node, Size k, Index agent) const;

  // Has the bidder room for a later item, and could that be any better than leaving it out?
  bool has_use_for(const Node& node, Size k, Bid bid) const;

  // For a node at full depth: does it meet the floors, and the limits on loads and on envy?
  bool is_fair(const Node& node) const;

  // Those of the aim, raised to what its limit on envy implies.
  const std::vector<Value>& floors() const { return floors_; }

 private:
  bool is_mirrored(const Node& node, Index agent) const;
  bool invites_swap(const Node& node, Index agent) const;
  const double* logs_of(Size k) const { return &logs_[k * choices_.n]; }

  const Choices& choices_;
  const Aim& aim_;
  std::vector<Value> floors_;
  std::vector<double> logs_;  // by item and agent
};

}  // namespace fairpar
