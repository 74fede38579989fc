// Looks for a fair allocation by simulated annealing, on the sum of what the agents lack.
//
// A step moves one item, or swaps two, and is kept unless it raises that sum by more than a random
// threshold. The steps are drawn from a fixed stream, so the result is always the same. The sums
// are in floating point, and only propose. A step takes work O(m + n^2 + n times two bundles).
#pragma once

#include "methods/search/find.hpp"

namespace fairpar {

class Annealing {
 public:
  // `wanted` has a floor for every agent. An item with no owner in `start` gets none.
  Annealing(const Problem& problem, const Sought& wanted, const Owners& start);

  // Goes on for so much work, or until nothing seems to be lacking. Returns whether that is so.
  bool run(Size work, Budget& budget);

  const Owners& owners() const { return owner_; }

 private:
  // One agent's view of one bundle. A missing extreme is infinite.
  struct View {
    double worth = 0;
    double best = 0, worst = 0;                                // with 0 for nothing
    double least_good = HUGE_VAL, lightest_chore = -HUGE_VAL;  // by the wanted sense of EFX
  };

  void look_at(Index holder);
  double envy_beyond_bounds(Index agent, Index holder) const;
  double lack() const;
  void step();
  Size draw(Size bound) { return pram::random_below(0, ++draws_, bound); }

  const Problem& problem_;
  const Sought& wanted_;
  Size n_, m_;
  Array<Value> values_;  // by agent, and then by item
  std::vector<double> weights_, shares_;
  Owners owner_;
  std::vector<View> views_, saved_;  // by holder, and then by agent
  double lack_ = 0;
  std::uint64_t draws_ = 0, steps_ = 0;
};

}  // namespace fairpar
