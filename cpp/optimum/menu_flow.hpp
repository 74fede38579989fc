// The best assignment where each agent chooses from a menu of its own, as a minimum-cost flow.
//
// A menu has slots, and each slot has some items and a limit on how many of them are taken. Flow
// runs from a source through an agent, a slot, an item and a group with a total, to a sink. Lower
// limits need not hold at the start: a first flow meets as many as it can.
#pragma once

#include "optimum/optimum.hpp"

namespace fairpar {

struct Slot {
  struct Option {
    Index item;
    Value value;
    bool held;  // at the start, which must keep within the upper limits and have the forced pairs
  };

  std::vector<Option> options;
  Size least = 0, most = 1;
};
using Menu = std::vector<Slot>;

class MenuFlow {
 public:
  // `wanted` is a lower limit on the copies placed, which yields to the others. The salt deals out
  // the room in groups whose totals overlap, since a flow cannot share it.
  MenuFlow(const Problem& problem, std::span<const Menu> menus, Size wanted,
           std::uint64_t salt = 0);

  // Three aims, to be taken in this order; each keeps what the earlier ones reached.
  bool meet_lower_limits();  // whether all are met, `wanted` too
  void raise_total();
  // The same, and quicker, given prices of `Nodes` at which few options gain over `epsilon`.
  void raise_total(const graph::Prices& near, Wide epsilon);
  void even_out();  // the least sum of squares of the loads, and of the numbers of holders

  // The prices of the last flow that was solved. The first nodes are those of `Nodes`.
  const graph::Prices& prices() const { return prices_; }
  std::vector<Wide> item_prices() const { return nodes_.item_prices(prices_.of_node); }
  Wide slot_price(Index agent, Size slot) const {
    return prices_.of_node[slot_nodes_[first_slot_[agent] + slot]];
  }

  HolderLists assignment() const;
  // Marks the options that are now held, in the menus that the flow was built from.
  void update(std::span<Menu> menus) const;

 private:
  struct Pair {
    Index agent, item;
    Size arc;
  };

  void add_count(Index tail, Index head, Size least, Size most, Size flow);
  void add_menu(Index agent, const Menu& menu, std::vector<Size>& holders);
  void add_items(std::span<const Size> holders, std::uint64_t salt);
  void solve(std::vector<graph::Arc>& arcs);

  const Problem* problem_;
  Nodes nodes_;
  Index n_nodes_;
  std::vector<graph::Arc> arcs_;  // the last leads back to the source
  std::vector<Index> least_;      // each arc's lower limit, met or not
  std::vector<Pair> pairs_;       // in the order of the menus
  std::vector<Size> first_slot_;  // of each agent, in slot_nodes_
  std::vector<Size> by_count_;    // the arcs that carry a load, or an item's holders
  std::vector<Index> slot_nodes_;
  graph::Prices prices_;
};

}  // namespace fairpar
