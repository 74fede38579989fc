// A problem as the search sees it: the items whose owner is open, and who might take each.
//
// Forced items and those worth 0 to all are left out. An item is offered only where no waste would
// follow: to those who value it, or else to those who do not mind it, or else to all who may take
// it. Memory O(nm).
//
// Under limits on the loads, waste can be unavoidable. Each item is then offered to all who may
// take it, and to nobody, unless it is a chore that has to be done. Items worth 0 to all come last,
// and are open only if there are minimum loads to make up.
#pragma once

#include "model/holdings.hpp"

namespace fairpar {

struct Bid {
  Value value;
  Index agent;

  auto operator<=>(const Bid&) const = default;
};

// Each open item's bids: those of item k are [starts[k], starts[k + 1]).
struct BidLists {
  std::vector<Index> starts{0};
  std::vector<Bid> bids{};

  std::span<const Bid> of(Size k) const {
    return {bids.data() + starts[k], bids.data() + starts[k + 1]};
  }
};

// An owner for each open item, and what that gives each agent.
struct Solution {
  std::vector<Index> taker;
  std::vector<Value> utility;
};

class Choices {
 public:
  // Whether an item is offered to all who may take it, even with no limits on the loads.
  enum class Waste { avoided, allowed };

  // Given an allocation, a chore that has no owner there need not be done. Limits on the loads call
  // for one, since not all chores may fit.
  explicit Choices(const Problem& whole, std::span<const Index> owner = {},
                   Waste waste = Waste::avoided);

  // Open items are numbered in the order in which the search takes them, the weightiest first.
  Value value(Size agent, Size k) const { return table_[k * (n + 1) + agent]; }

  // The taker of an item that is left out. It values nothing, and has a load but no utility.
  Index nobody() const { return n; }
  bool may_be_left(Size k) const { return offers.of(k).back().agent == nobody(); }
  bool allows(Index taker, Size k) const {
    return taker == nobody() ? may_be_left(k) : problem.allows(taker, items[k]);
  }
  // Whether the agents that value the item at `least` or more are sure to have room for it.
  bool always_fits(Size k, Value least) const;

  // Whether the values are so few that many solutions will have the same utilities.
  bool has_many_ties() const { return largest <= 32; }

  Solution solution_of(std::vector<Index> taker) const;
  // Every open item must have an owner, unless it may be left out.
  Solution from_owners(std::span<const Index> owner) const;
  // With the forced pairs.
  Owners to_owners(const Solution& solution) const;

  std::vector<Index> loads_in(const Solution& solution) const;
  bool keeps_limits(std::span<const Index> loads) const;
  // Each item that is left out goes to whoever has room, does not mind it, and values it most.
  Solution filled(Solution solution) const;

  const Problem& problem;
  const Shares& shares;
  bool limits_loads;
  Size n, m = 0;
  Size m_valued = 0;  // the open items before those that are worth 0 to all
  Value unit = 1;     // amounts here are the problem's, divided by this
  Value largest = 0;  // in size
  std::vector<Index> items;
  BidLists offers;
  std::vector<Value> base;       // each agent's value for its forced items
  std::vector<Size> need, room;  // the fewest and the most open items for each taker
  std::vector<Index> twin;       // the last agent before this one that is just like it, or kNone
  std::vector<char> repeats;     // is the item just like the one before?
  Size most_served = 0;          // agents that can have a positive utility at once
  std::vector<Index> matched;    // an open item for each of those that need one, or kNone

 private:
  void list_items(std::span<const Index> owner, Waste waste);
  void find_twins();
  void match_agents();

  std::vector<Value> table_;
};

}  // namespace fairpar
