// Repeated maximum-weight matching of agents to the items that remain (Brustle, Dippel, Narayan,
// Suzuki and Vetta, 2020). The result is EF1, and envy-free with payments of at most the largest
// value each.
//
// An agent left unmatched in a round stands for one matched to a worthless item. Items that
// nobody values stay unallocated. The rows are read in parallel; the rounds are sequential.
#pragma once

#include "model/holdings.hpp"

namespace fairpar {

Owners iterated_matching(const Problem& problem);

}  // namespace fairpar
