// The chances that maximise weight * total - (the sum of their squares) / 2, within the limits.
//
// Each limit has a price, and a node's toll is the sum of the prices from it to the source or the
// sink. A pair's chance is then its weighted value less the tolls of its ends, clipped to its cap.
// A sweep sets each agent's price so that its sum is right, and then each item's, and
// each set's. Limits of one kind share no pair, so each of those steps is parallel. Momentum speeds
// this up, and restarts where it overshoots (O'Donoghue and Candès, 2015).
//
// Sums run in four lanes on every processor, and no library function but the square root is used,
// so the result is the same on any machine. Work O(listed pairs) a sweep.
#pragma once

#include "methods/lottery/balance.hpp"

namespace fairpar {

class Sweeps {
 public:
  explicit Sweeps(AssignmentNetwork& network) : network_(network) { take_listed_pairs(); }

  // Call it after the network has listed more.
  void take_listed_pairs();

  // True if it ended with no sum further than `tolerance` from where it should be.
  bool run(double tolerance, Size most_sweeps);

  struct Outlook {
    double total;        // expected, in units of value
    double mean_chance;  // of the pairs that have one
  };
  Outlook outlook() const;

  // Gives the network's pairs their chances, to the nearest unit.
  void write_chances() const;

  std::span<const double> tolls() const { return tolls_; }

  double weight = 0;
  std::vector<double> prices;  // by node

 private:
  // The limits of one kind, each with a copy of its free pairs.
  struct Kind {
    std::vector<Index> nodes;
    std::vector<Size> starts{0};
    std::vector<double> least, most;  // for the sum of those pairs
    Array<Index> tails, heads;
    Array<double> values, caps;
  };

  Kind kind_of(const std::function<Index(const AssignmentNetwork::Pair&)>& node_above) const;
  double set_prices(const Kind& kind);
  void add_up_tolls();
  double chance_of(Size pair) const;

  AssignmentNetwork& network_;
  std::vector<Kind> kinds_;
  std::vector<Index> from_the_roots_;
  std::vector<double> tolls_;
};

}  // namespace fairpar
