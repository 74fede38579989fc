// Number partitioning where some of the numbers are negative: the best for the worst bundle.
//
// It asks again and again whether every bundle can reach a target, which bisection raises. The
// goods are placed first, and what each bundle then has over the target is a bin to pack the chores
// into. Room that is too small for the lightest chore is lost, and that prunes the search. Serial.
#pragma once

#include "search/partition.hpp"

namespace fairpar {

// `values` has the goods from the greatest down, and then the chores from the heaviest down. Only
// results of `floor` or more are of interest, and that is tried first.
Partition search_signed_partitions(std::span<const Value> values, Size n, Value floor,
                                   Solution start, Budget& budget);

}  // namespace fairpar
