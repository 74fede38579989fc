// Maximum flows on the tight links of a network without sets, whose pairs are rows of bits.
//
// It is Dinic's method. A breadth-first search from the nodes with an excess joins the rows of a
// whole layer in parallel, and a depth-first search then sends single units down the layers, to any
// node with a deficit. A phase is O(nm / 64), and a handful usually do.
#pragma once

#include "network/assignment_network.hpp"

namespace fairpar {

class TightFlow {
 public:
  struct Holder {
    Index agent;
    bool is_tight;
  };

  // The network has its forced pairs, and no others. Its limits' amounts change with the flow.
  TightFlow(AssignmentNetwork& network, Size words);

  // Calls mark(rows) to write each agent's tight pairs, held or not.
  void set_tight_pairs(const std::function<void(std::uint64_t*)>& mark);

  // Gives a limit another amount, which leaves an excess at one of its ends.
  void set_amount(Index node, Size amount);
  Size excess(Index node) const { return excess_[node]; }

  // Returns whether no excess is left. If any is, is_reached() tells where it can go.
  bool route();
  bool is_reached(Index node) const { return depth_[node] != kNone; }

  std::span<const Holder> holders(Index item) const { return holders_[item]; }

  std::vector<char> is_open;  // by node: whether its limit is tight, and may change

 private:
  bool search(bool stops_early);
  void reach_items(std::span<const Index> agents, std::vector<Index>& reached);
  void send_from(Index sender);
  Index next_after(Index node);
  Index next_item_for(Index agent);
  void move_unit(Index from, Index to);

  bool is_item(Index node) const { return node >= n_ && node < network_.source(); }
  bool is_root(Index node) const { return node >= network_.source(); }
  // Each root is above the other.
  Index above_of(Index node) const {
    return node == network_.sink() ? network_.source() : network_.parent(node);
  }
  // The node whose limit joins these two, of which one is a root.
  static Index limit_between(Index from, Index to) { return std::min(from, to); }
  bool may_pass(Index from, Index to) const;
  Size n_neighbours(Index node) const;
  Index neighbour(Index node, Size k) const;
  std::uint64_t& word_of(std::uint64_t* rows, Size row, Index item) const {
    return rows[row * words_ + item / 64];
  }

  AssignmentNetwork& network_;
  const Index n_;
  const Size words_;
  Array<std::uint64_t> rows_;  // the tight pairs that are not held
  std::vector<std::vector<Holder>> holders_;
  std::vector<Size> excess_;
  std::vector<Index> depth_, cursor_, path_;
  std::vector<std::uint64_t> layers_, unreached_;  // of the items; a row for each depth
  pram::Pacer pacer_;
};

}  // namespace fairpar
