// Whose turn it is under shares: that of the agent with the fewest picks for its share.
#pragma once

#include "model/shares.hpp"

namespace fairpar {

// Ties go by `order`, so equal shares take turns in that order, round after round.
class TurnQueue {
 public:
  // `taken`, if given, has the turns that each agent counts as having had already.
  TurnQueue(const Shares& shares, std::span<const Index> order, std::span<const Size> taken = {}) {
    for (Index agent : order) {
      const Size turns = taken.empty() ? 0 : taken[agent];
      heap_.push_back({turns, shares.of(agent), Index(heap_.size()), agent});
    }
    std::ranges::make_heap(heap_, is_later);
  }

  bool empty() const { return heap_.empty(); }
  Index next() const { return heap_.front().agent; }

  // Ends that agent's turn. Unless it `stays`, it gets no more.
  void end_turn(bool stays) {
    std::ranges::pop_heap(heap_, is_later);
    if (!stays) {
      heap_.pop_back();
      return;
    }
    ++heap_.back().turns;
    std::ranges::push_heap(heap_, is_later);
  }

 private:
  struct Entry {
    Value turns, share;
    Index place, agent;
  };
  static constexpr auto is_later = [](const Entry& a, const Entry& b) {
    return std::pair(Wide{a.turns} * b.share, a.place) >
           std::pair(Wide{b.turns} * a.share, b.place);
  };

  std::vector<Entry> heap_;
};

}  // namespace fairpar
