// The limits on the loads, as a part of the bounds in bounds.hpp.
//
// An agent pays a price for each item that it takes, and is paid back for as many as its limits
// allow: the most if the price is positive, and the fewest if not. That can only raise the value of
// a solution that keeps the limits, so the bound holds at any prices. Subgradient steps adjust
// them.
#pragma once

#include "search/node.hpp"

namespace fairpar {

class LoadPrices {
 public:
  explicit LoadPrices(const Choices& choices);

  // Counts the places that are left for contested items. False if the limits cannot be kept.
  bool count_places(const Node& node);
  // Whether the agent has room for fewer of those items than it bids for, and for how many.
  bool is_cramped(Index agent) const { return most_[agent] < bids_[agent]; }
  Size most(Index agent) const { return most_[agent]; }

  // A price for each taker; with no limits on the loads, all stay 0.
  std::vector<double> trial;

  void note_buyer(Index agent) { ++bought_[agent]; }

  // What is paid back, the sum of the sizes of its terms, and the squared length of the slope.
  struct Refund {
    double amount = 0, size = 0, norm = 0;
  };
  // After a buyer is noted for every contested item. Prices move in units of `scale`.
  Refund close_round(double scale);
  void step(double length);

 private:
  const Choices& choices_;
  std::vector<Size> fewest_, most_, bids_, bought_;
  std::vector<double> slopes_;
};

}  // namespace fairpar
