// A problem in which the items have a say too.
//
// A pair is acceptable if it is no conflict, and each side values the other above 0. A group with a
// total is a supervisor, whose items share one ranking of the agents; such groups are disjoint, and
// beside them every agent holds one item at most.
#pragma once

#include "model/problem.hpp"

namespace fairpar {

class TwoSides {
 public:
  // `item_values` has the shape of the problem; or one column, which every item goes by.
  // `supervisor_of` has an entry for each item, which may be kNone.
  TwoSides(const Problem& problem, const Values& item_values, std::span<const Index> supervisor_of,
           std::span<const Size> totals)
      : problem_(problem),
        item_values_(item_values),
        supervisor_of_(supervisor_of),
        totals_(totals) {}

  const Problem& problem() const { return problem_; }
  std::span<const Index> supervisor_of() const { return supervisor_of_; }
  std::span<const Size> totals() const { return totals_; }

  Value to_item(Index agent, Index item) const {
    return item_values_.at(agent, item_values_.n_items == 1 ? 0 : item);
  }

  // Calls visit(item, its value to the agent, the agent's value to it), by rising item.
  template <class Visit>
  void for_each_acceptable(Index agent, Visit&& visit) const {
    const Values& theirs = item_values_;
    const bool is_common = theirs.n_items == 1;
    const auto listed = theirs.stored.row(agent);
    Value buffer[kBlock];
    const Value* block = buffer;
    Size place = 0, from = 0, to = 0;  // in the row of `theirs`, of which [from, to) is decoded
    const Size length = theirs.row_start(agent + 1) - theirs.row_start(agent);
    problem_.values().for_each_valued(agent, [&](Index item, Value to_agent) {
      const Index column = is_common ? 0 : item;
      if (theirs.sparse()) {
        while (place < length && listed[place] < column) ++place;
        if (place == length || listed[place] != column) return;
      } else {
        place = column;
      }
      if (place >= to) {
        from = place;
        to = std::min(length, from + kBlock);
        block = theirs.decode(theirs.row_start(agent) + from, to - from, buffer);
      }
      if (block[place - from] > 0) visit(item, to_agent, block[place - from]);
    });
  }

 private:
  const Problem& problem_;
  const Values& item_values_;
  std::span<const Index> supervisor_of_;
  std::span<const Size> totals_;
};

}  // namespace fairpar
