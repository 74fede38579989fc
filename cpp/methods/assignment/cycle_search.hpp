// The cheapest ways to complete one change to an assignment, so that every count stays in limits.
//
// If an agent takes an item, one of its holders may have to give it up and take another, and so on.
// Such an alternating cycle loses the sum of its reduced costs at the optimum's prices, so
// Dijkstra's search finds the cheapest while looking at few items. It leaves out the steps that
// would put an agent below what it needs for EF1.
#pragma once

#include <queue>

#include "methods/assignment/ef1_guard.hpp"
#include "network/assignment_network.hpp"
#include "network/pair_search.hpp"

namespace fairpar {

// One agent's part in a cycle. Either item may be kNone.
struct Swap {
  Index agent, gives, takes;
};

class CycleSearch {
 public:
  static constexpr double kStepCost = 1e-3;  // so that the shorter of two equal cycles wins

  CycleSearch(const Problem& problem, const Ef1Guard& guard, const graph::Prices& prices);

  // The items that the agent can take at the least reduced cost.
  std::span<const ScoredPair> options(Index agent);

  // Up to `wanted` cycles that begin with the swap, the cheapest first.
  std::vector<std::vector<Swap>> complete(Swap first, Size wanted, double most_cost);

  Size work() const { return work_; }

 private:
  // A node is an item with a holder too many, or one of these.
  Index source() const { return nodes_.m; }    // some agent must take one more item
  Index sink() const { return nodes_.m + 1; }  // some item must lose a holder

  struct Label {
    double cost = HUGE_VAL;
    Index previous = kNone;
    Swap swap{kNone, kNone, kNone};  // with no agent, on the way to the sink or from it
  };

  struct Found {
    double cost;
    std::vector<Swap> swaps;
  };

  double price(Index node) const { return prices_[node]; }
  double cost_of_taking(Index agent, Index item, Value value) const;
  bool is_on_path(Index agent, Index node) const;
  std::vector<Swap> path_to(Index node, Swap last) const;
  void reach(Index from, Index to, double cost, Swap swap);
  void try_swaps(Index from, Index agent, Value given, double cost);
  void expand(Index node);

  const Ef1Guard& guard_;
  const PartialAllocation& allocation_;
  Nodes nodes_;
  std::vector<double> prices_;
  PairSearch search_;
  std::vector<std::vector<ScoredPair>> options_;  // each agent's, once they have been asked for
  std::vector<std::vector<Index>>
      suitors_;  // of each item: agents with room that have it as an option
  Size turn_ = 0;

  // The present search
  Index target_ = kNone;
  double most_cost_ = 0;
  Size wanted_ = 0;
  std::vector<Label> labels_;
  std::vector<Index> labelled_;
  using Entry = std::pair<double, Index>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  std::vector<Found> found_;  // the cheapest first
  Size work_ = 0;
};

}  // namespace fairpar
