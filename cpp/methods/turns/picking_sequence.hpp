// Round robin under shares, and with chores.
//
// Goods go by the weighted picking sequence, which is weighted EF1 (Chakraborty, Igarashi,
// Suksompong and Zick, "Weighted Envy-Freeness in Indivisible Item Allocation"). The items that
// nobody values go by the same sequence, played backward. With equal shares that is double round
// robin, which is EF1 where there are no conflicts (Aziz, Caragiannis, Igarashi and Walsh, "Fair
// Allocation of Indivisible Goods and Chores"). Work O(nm + m log n).
#pragma once

#include "model/holdings.hpp"

namespace fairpar {

// With chores, those are picked in `order`, and goods in its reverse. Items worth 0 are then dealt.
Owners picking_sequence(const Problem& problem, std::span<const Index> order);

// Any sequence of turns, repeated as needed. An agent passes once nothing left is worth anything to
// it. If they `take_the_rest`, the sequence then starts again, for the items that are left.
Owners pick_in_sequence(const Problem& problem, std::span<const Index> turns, bool take_the_rest);

}  // namespace fairpar
