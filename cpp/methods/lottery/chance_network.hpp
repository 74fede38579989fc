// A problem's limits as a network, in which the flow on a pair is its chance.
//
// Flow runs from the source to an agent, perhaps on through a slot (the agent's part in a group),
// over a pair to an item, perhaps through a group with a total, and to the sink. So every other
// node has one link toward the source or the sink, and the bounds of that link are one of the
// limits. Only the pairs that may matter are listed. A slot is made with its first pair.
#pragma once

#include <map>

#include "methods/lottery/chances.hpp"

namespace fairpar {

// The greatest chance of each pair, in units of 1 / unit. It does not apply to a forced pair.
struct Caps {
  Size unit = 1, usual = 1;
  Pattern exceptions{};
  const Size* of_exception = nullptr;

  Size of(Index agent, Index item) const;
};

class ChanceNetwork {
 public:
  struct Link {
    Index tail, head;
    Size least, most, amount = 0;

    bool is_free() const { return least < most; }
    void fix() { least = most = amount; }
  };
  struct Offer {
    Index item;
    Value value;
  };

  // `start` is a feasible assignment. Its pairs are listed with as much as their caps allow, and
  // the chances must add up to its size.
  ChanceNetwork(const Problem& whole, const Caps& given, Holdings start);

  Index item_node(Index item) const { return n + item; }
  Index n_nodes() const { return std::ssize(limits); }
  bool is_slot(Index node) const { return node > sink; }
  Index agent_of(Index tail) const { return is_slot(tail) ? limits[tail].tail : tail; }
  // The next node toward the source or the sink.
  Index parent(Index node) const { return limits[node].tail + limits[node].head - node; }

  // Where the pair would start: at its slot, if that has been made.
  Index tail_for(Index agent, Index item) const;
  const std::map<Index, Index>& slots_of(Index agent) const { return slots_[agent]; }
  Size n_listed(Index agent) const { return std::ssize(listed_[agent]); }
  bool may_list(Index agent, Index item) const;
  void list(Index agent, std::span<const Offer> offers);

  // Gives each slot that was made since the entries were the entry of its agent.
  template <class T>
  void extend(std::vector<T>& by_node) const {
    while (std::ssize(by_node) < n_nodes()) by_node.push_back(by_node[parent(by_node.size())]);
  }

  // Calls visit(link) for the limits, and then for the pairs.
  template <class Visit>
  void for_each_link(Visit&& visit) {
    for (Link& link : limits) visit(link);
    for (Link& link : pairs) visit(link);
  }

  // Counts in a unit that is so many times finer.
  void refine_unit(Size factor);

  Wide total_value() const;
  Chances to_chances() const;

  const Problem& problem;
  const Index n, m, source, sink;
  Size unit;                 // a chance of 1
  Size placed = 0;           // copies
  std::vector<Link> limits;  // by node; those of the source and the sink are idle loops
  std::vector<Link> pairs;
  std::vector<Value> values;  // of the pairs
  // A pair may have a chance only if its ends are on one side; see keep_fullest.
  std::vector<char> side;

 private:
  Index slot_for(Index agent, Index group);

  Caps caps_;
  std::vector<Index> slot_group_, total_group_;  // of each item, or kNone
  std::vector<std::map<Index, Index>> slots_;    // each agent's, by group
  std::vector<std::vector<Index>> listed_;       // each agent's items, rising
};

}  // namespace fairpar
