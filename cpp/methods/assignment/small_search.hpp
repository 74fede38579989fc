// The best EF1 assignment of a small instance: the most copies placed, and then the greatest total.
//
// It enumerates the pairs, and turns back where the rest cannot beat the best so far, or give an
// agent what it needs for EF1. It stops after a fixed number of steps, so on all but tiny instances
// it may miss the best, and it does not try those that are not small.
#pragma once

#include <optional>

#include "model/holdings.hpp"

namespace fairpar {

// One that places more than `placed` copies, or as many with a total above `total`; or nothing.
std::optional<HolderLists> search_for_ef1(const Problem& problem, Size most_placed, Size placed,
                                          Wide total);

}  // namespace fairpar
