// For one_each.hpp, the items that each agent may still hold, as the levels are settled.
//
// "Nothing" is an item too, numbered after the others. An option ends when its level is passed,
// unless it is kept as settled; or when its item's price rises and the agent's own does not. The
// second is told from two dates, so that the agents need not be listed by item.
#pragma once

#include <functional>
#include <optional>

#include "methods/worst_off/level.hpp"
#include "model/holdings.hpp"

namespace fairpar {

struct OneEachOption {
  Value value;
  Index item;
  bool is_settled = false;
};

class OneEachOptions {
 public:
  // Those at the lowest level of `start`, or above. Nothing, if they are too many.
  static std::optional<OneEachOptions> of(const Problem& problem, Holdings start);

  OneEachOption& held(Index agent) { return lists_[agent].held; }
  const OneEachOption& held(Index agent) const { return lists_[agent].held; }

  // `level` is the lowest that is not settled.
  template <class Visit>
  void for_each(Index agent, Level level, Visit&& visit) const {
    const List& list = lists_[agent];
    const Value least = utility_at(shares_, level, agent);
    for (const OneEachOption& option : list.options) {
      if (!option.is_settled && option.value < least) break;
      if (raised_on_[option.item] <= list.pruned_on) visit(option);
    }
  }

  // These agents keep their tight options. All the others lose those for the raised items.
  void settle(Level level, std::span<const Index> agents, std::span<const Index> raised,
              const std::function<bool(Index, const OneEachOption&)>& is_tight);

 private:
  struct List {
    std::vector<OneEachOption> options;  // the settled ones, and then the rest by falling value
    OneEachOption held;
    Index pruned_on = 0;
  };

  Shares shares_;
  std::vector<List> lists_;
  std::vector<Index> raised_on_;
  Index date_ = 0;  // the number of levels that are settled
};

}  // namespace fairpar
