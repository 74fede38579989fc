// Bounds on the least utility, which come with good starts for a search.
//
// For any weights of the agents, the weighted mean of the utilities is at least the least of them,
// and the greatest weighted total is a flow. Subgradient steps raise the weights of the worst off.
// Weights are whole, and values are rounded up, so each bound is exact.
#pragma once

#include "methods/worst_off/level.hpp"
#include "model/holdings.hpp"

namespace fairpar {

// The most that each agent could have if it were alone. In parallel.
std::vector<Value> utility_ceilings(const Problem& problem);

class WeightedTotals {
 public:
  // A large instance is bounded by the agents with the lowest ceilings alone.
  WeightedTotals(const Problem& problem, std::span<const Value> ceilings, Size least_placed);

  // Whether all the agents and limits count, so that the flows' assignments are feasible.
  bool gives_starts() const { return is_whole_ && !problem_.limits_item_sets(); }

  // Solves one flow, and then steps toward weights whose bound would be `reached`.
  HolderLists step(Level reached);

  // On the least utility for each unit of share, rounded up.
  double bound() const { return bound_; }
  // Whether it is proved that not all can be above the level.
  bool rules_out_above(Level level) const;

 private:
  Limits flow_limits() const;
  void adjust(std::span<const Value> utility, double mean, Level reached);

  const Problem& problem_;
  Size least_placed_;
  bool is_whole_;
  std::vector<Index> agents_;
  std::vector<Size> capacities_;
  Array<Value> values_;  // their rows, without so many bits that the weights fit
  int dropped_bits_ = 0;
  std::vector<double> weights_;
  double pace_ = 1, bound_ = HUGE_VAL;
  std::vector<Value> best_weights_;  // which gave the bound
  Wide best_total_ = 0;
};

}  // namespace fairpar
