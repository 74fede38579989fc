// One agent's menu under clashes and groups: any choice of one item a slot keeps the upper limits.
#pragma once

#include "model/problem.hpp"

namespace fairpar {

// Some items, of which an agent takes one at most.
struct Slot {
  struct Option {
    Index item;
    Value value;
    bool held;  // at the start
  };

  std::vector<Option> options;
  Size least = 0;
};
using Menu = std::vector<Slot>;

class MenuBuilder {
 public:
  MenuBuilder(const Problem& problem, Index agent) : problem_(problem), agent_(agent) {}

  // Gives the item a slot of its own, if the limits allow that.
  bool add_slot(Slot::Option option);
  // The same, or else puts it in a slot as an alternative; the search starts at slot `turn`.
  bool add(Slot::Option option, Size turn = 0);

  // Keeps slots for the group's items alone, up to its minimum, and returns how many are missing.
  // Such a slot is meant to be filled.
  Size reserve(Index group);

  Menu menu() && { return std::move(menu_); }

 private:
  bool add_alternative(Size slot, Slot::Option option);
  bool is_listed(Index item) const;
  bool touches(const Slot& slot, Index group) const;
  bool groups_admit(Size slot, Index item) const;
  bool clashes_with(const Slot& slot, Index item) const;

  const Problem& problem_;
  Index agent_;
  Menu menu_;
  std::vector<std::vector<Index>> reserved_for_;  // each slot's groups
};

}  // namespace fairpar
