// The greatest total where the values are few, as bids and ratings are, and an auction is at its
// worst. It is the Hungarian method by phases (Kuhn, 1955; Ford and Fulkerson, 1957).
//
// The prices start where no pair has a surplus. In each phase, one parallel pass marks the tight
// pairs, a maximum flow runs on those, and all that it can still reach falls in price by one step.
// So the phases are about as many as the values, and each is O(nm / 64).
//
// Further flows on the last tight pairs even out the loads and the numbers of holders.
#pragma once

#include <optional>

#include "optimum/optimum.hpp"

namespace fairpar {

struct FewValuesOptimum {
  AssignmentNetwork network;  // with the pairs that are held, and the prices that prove them best
  bool is_even;               // whether it meets the aims of even_optimum.hpp, but for tickets
};

// Whether the size and the shape suit it. The values are not read.
bool suits_few_values(const Problem& problem);

// The arguments are as for network_placing, and must be feasible. Returns nothing if the values
// are too many, or if the prices must spread far wider than they do.
std::optional<FewValuesOptimum> few_values_optimum(const Problem& problem, Size least_placed,
                                                   bool is_most);

}  // namespace fairpar
