// A Fisher market on some of its pairs, with the buyers' choices smoothed.
//
// Each agent has a level y, the logarithm of the money that it gives for a unit of utility, and so
// bids exp(y) times its value. At the temperature t, an item is split in proportion to the bids to
// the power 1/t, and its price is their norm. The levels at which all spend just their incomes
// minimise a convex function: the sum of the prices, less each income times its level. As t falls
// to 0, that becomes the dual of Eisenberg and Gale's program.
//
// Newton's method finds them. Its systems are solved by conjugate gradients, on the items that are
// really split, which are few. Each product is two parallel passes.
#pragma once

#include <span>

#include "pram/types.hpp"

namespace fairpar {

// Those of item j are at [starts[j], starts[j + 1]).
struct MarketPairs {
  std::vector<Size> starts{0};
  std::vector<Index> agents{};
  std::vector<double> logs{};  // of their values
};

class SmoothedMarket {
 public:
  // Every agent with an income needs a pair. The incomes add up to 1.
  SmoothedMarket(MarketPairs given, std::span<const double> incomes, std::vector<double> start);

  void settle(double temperature);

  const MarketPairs pairs;
  std::vector<double> levels;
  std::vector<double> fractions;  // of each pair
  std::vector<double> prices;

 private:
  // Some pairs, from the agents' side: the places of agent i's are at [starts[i], starts[i + 1]).
  struct ByAgent {
    std::vector<Size> starts, places;
  };

  ByAgent by_agent(std::span<const Index> items) const;
  template <class Term>
  std::vector<double> sum_by_agent(const ByAgent& index, Term term) const;
  void split_items(std::span<const double> at);
  bool lift_the_starved();
  std::vector<double> newton_step() const;
  void move_along(std::span<const double> step);

  std::span<const double> incomes_;
  std::vector<Index> item_of_;  // for each pair
  ByAgent all_;
  double temperature_ = 1;
  std::vector<double> excess_;  // what each agent spends beyond its income
};

}  // namespace fairpar
