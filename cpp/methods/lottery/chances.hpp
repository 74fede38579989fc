// The chances of a lottery, and a draw from them.
#pragma once

#include "network/assignment_network.hpp"

namespace fairpar {

// Agent i has the pieces [starts[i], starts[i + 1]). A piece is a chance of one item, in units of
// 1 / denominator. A pair may come in two pieces if its item has one copy.
struct Chances {
  Size denominator = 1;
  std::vector<Size> starts{0}, amounts{};
  std::vector<Index> items{};
  // Pieces of one agent with the same label form a set, and so do items. kNone is no label.
  std::vector<Index> piece_labels{}, item_labels{};
};

// The expected total, times the denominator.
Wide expected_total(const Problem& problem, const Chances& chances);

// An assignment in which each piece occurs with exactly its chance. The count for each agent, each
// item, each labelled set and the whole is its expected count, rounded up or down.
//
// The chances are a circulation. Wherever it is not whole, such arcs form a cycle, and moving flow
// round that at random keeps every expectation (Gandhi, Khuller, Parthasarathy and Srinivasan,
// 2006; the sets are those of Budish, Che, Kojima and Milgrom, 2013). This removes one prime factor
// p of the denominator at a time, so that each arc moves some p^2 / 4 times at most, in
// expectation. Work is thus linear in the pieces for each factor. Serial.
//
// Users replay draws from their seeds, so the result for a given key must never change.
HolderLists draw(const Chances& chances, std::uint64_t key);

// The same, with the sets of these families in place of those that are labelled.
HolderLists draw(const Problem& problem, SetFamilies families, const Chances& chances,
                 std::uint64_t key);

}  // namespace fairpar
