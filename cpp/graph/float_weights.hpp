// The passes that bring a graph's float weights to whole numbers and back. An infinite weight is a
// missing edge. Work O(n); depth O(log n).
#pragma once

#include <span>

#include "pram/types.hpp"

namespace fairpar::graph {

struct WeightSizes {
  Array<double> sizes;     // without their signs, and 0 where an edge is missing
  Size first_bad = kNone;  // NaN, or minus infinity
};
WeightSizes sizes_of(std::span<const double> weights);

// Each weight times the factor, to the nearest whole number.
Array<double> to_whole(std::span<const double> weights, double factor);

void divide(std::span<double> weights, double factor);

}  // namespace fairpar::graph
