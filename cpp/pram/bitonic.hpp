// Batcher's bitonic sorting network, for any length.
//
// Work O(n log^2 n); depth O(log^2 n). NaN is refused.
#pragma once

#include <span>

#include "pram/types.hpp"

namespace fairpar::pram {

Array<Value> bitonic_sort(std::span<const Value> values, bool descending = false);
Array<double> bitonic_sort(std::span<const double> values, bool descending = false);

// The indices that sort the values. Equal values keep their order, in either direction.
Array<Size> bitonic_argsort(std::span<const Value> values, bool descending = false);
Array<Size> bitonic_argsort(std::span<const double> values, bool descending = false);

}  // namespace fairpar::pram
