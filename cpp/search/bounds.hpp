// Prunes the search, by weighted sums of the utilities.
//
// For any positive weights, the weighted sum is at most what is assigned plus each open item's
// largest weighted bid. That bounds the Nash welfare and the total, and shows when the agents'
// floors cannot all be met. A few subgradient steps at each node adjust the weights. A bid that
// would lower the bound too far is struck out for all the nodes below.
//
// Sums are in floating point, with a margin, so a node is never pruned wrongly. For ties, which no
// margin can settle, there is a second bound in whole numbers.
#pragma once

#include "search/covers.hpp"
#include "search/load_prices.hpp"

namespace fairpar {

class Bounds {
 public:
  Bounds(const Choices& choices, const Aim& aim, const Branching& branching);

  // False if nothing below the node meets the aim and beats `best`, which may be empty.
  bool tighten(Node& node, std::span<const Value> best);

  // After that, the bidders for the node's next item, the most promising last.
  void order_children(const Node& node, std::vector<Index>& agents) const;

  Size work = 0;

 private:
  // What an agent adds to the bound, and how much more than it is sure of it then takes.
  struct Term {
    double value, wanted;
  };

  bool find_ranges(const Node& node);
  void lower_for_capacity(const Node& node, Index agent);
  bool raise_for_leximin(std::span<const Value> best);
  bool evenest_beats(std::span<const Value> best);
  bool bound_floors(Node& node);
  bool bound_covers(Node& node);
  bool bound_goal(Node& node, std::span<const Value> best);
  Term nash_term(Index agent, double weight) const;
  bool set_nash_terms(std::span<const double> weights);

  template <class Worth, class SetTerms>
  double relax(Node& node, std::vector<double>& weights, std::vector<double>& load_prices,
               double target, Worth worth, SetTerms set_terms);
  template <class Keeps>
  bool keep_bids(Node& node, Keeps keeps);

  const Choices& choices_;
  const Aim& aim_;
  const Branching& branching_;
  bool has_chores_, is_near_identical_, uses_covers_;
  Covers covers_;
  LoadPrices loads_;
  pram::Pacer pacer_;

  // Of the present node. An agent is sure of the items for which it is the only bidder left.
  std::vector<Index> contested_;
  std::vector<Value> sure_, low_, high_, least_bid_, evenest_, needs_, own_bids_;
  Wide most_total_ = 0;
  std::vector<Term> terms_;
  std::vector<double> prices_, trial_, slopes_;
  std::vector<Index> optional_;
};

}  // namespace fairpar
