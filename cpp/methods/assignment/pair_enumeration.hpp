// Visits every feasible assignment of a small instance, depth first, deciding one pair at a time.
//
// It turns back where a lower limit can no longer be met. A subclass says what it is after: it
// turns back from more, and is shown the assignments that remain. The work is exponential, so it
// stops after a given number of steps.
#pragma once

#include "model/partial_allocation.hpp"

namespace fairpar {

// With more pairs than this, a fraction of a second sees too little of the tree to be of use.
inline bool suits_enumeration(const Problem& problem) {
  return problem.n_agents() * problem.n_items() <= 200;
}

class PairEnumeration {
 protected:
  // With `valued_only`, it leaves out the pairs that are worth 0 or less, unless they are forced.
  PairEnumeration(const Problem& problem, Size most_steps, bool valued_only);
  virtual ~PairEnumeration() = default;

  // Returns whether it saw everything within its steps.
  bool enumerate();

  // Whether to go on, where the items before this one are decided. It is asked at the end too.
  virtual bool is_promising(Index item) = 0;
  // held() is feasible, and promising.
  virtual void consider() = 0;
  // Called after the agent has taken an item, and after that was undone.
  virtual void took(Index /*agent*/) {}
  virtual void gave_back() {}

  const PartialAllocation& held() const { return held_; }
  Value value(Index agent, Index item) const { return values_[agent][item]; }
  Size placed() const { return placed_; }
  // The agents that may take the item, by falling value.
  std::span<const Index> keenest(Index item) const { return keenest_[item]; }
  void count_steps(Size steps) { steps_ += steps; }

  // Bounds for the items from this one on: the most copies that can be placed, the most items that
  // the agent can take, and the most that it can then have in all.
  Size copies_from(Index item) const { return copies_from_[item]; }
  Size room_from(Index agent, Index item) const {
    return std::min(held_.room(agent), std::ssize(gain_from_[agent][item]) - 1);
  }
  Value most_utility(Index agent, Index item) const {
    return held_.utilities()[agent] + gain_from_[agent][item][room_from(agent, item)];
  }

  const Problem& problem_;
  const Index n_, m_;

 private:
  void start_item(Index item);
  void add_holders(Index item, std::size_t first);

  PartialAllocation held_;
  std::vector<std::vector<Value>> values_;
  std::vector<std::vector<Index>> keenest_;
  std::vector<Size> copies_from_;
  std::vector<std::vector<std::vector<Value>>> gain_from_;  // by agent, first item, and count
  Size placed_ = 0, steps_ = 0, most_steps_;
  pram::Pacer pacer_;
};

}  // namespace fairpar
