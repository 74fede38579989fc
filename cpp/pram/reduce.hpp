// Sums, scans and reductions.
//
// Each is a tree over blocks of a fixed size, so that a floating-point result is the same on any
// number of threads. Integer sums are exact. Work O(n); depth O(log n).
#pragma once

#include <span>

#include "pram/tree.hpp"

namespace fairpar::pram {

// Folds leaf(begin, end) over the blocks of [0, count), which keep their order.
template <class T, class Leaf, class Combine>
T reduce(Size count, T identity, Leaf&& leaf, Combine&& combine) {
  if (count <= kGrain) return count > 0 ? combine(identity, leaf(Size{0}, count)) : identity;
  std::vector<T> parts(ceil_div(count, kGrain));
  parallel_blocks(count, [&](Size begin, Size end) { parts[begin / kGrain] = leaf(begin, end); });
  merge_parts(1, std::ssize(parts), kScalarMerge,
              [&](Size, Size into, Size from) { parts[into] = combine(parts[into], parts[from]); });
  return combine(identity, parts[0]);
}

// The lowest task for which test(task) holds, or `tasks`. Tasks beyond a hit are skipped.
template <class Test>
Size find_first(Size tasks, Size work, Test&& test) {
  std::atomic<Size> first = tasks;
  parallel_for(tasks, work, [&](Size task) {
    if (task < first.load(std::memory_order_relaxed) && test(task)) write_min(first, task);
  });
  return first;
}

Wide sum(std::span<const Value> values);
double sum(std::span<const double> values);

// out[k] is the sum of values[0..k]. Throws std::overflow_error if an integer sum does not fit.
// `out` may be the input itself.
void prefix_sum(std::span<const Value> values, Value* out);
void prefix_sum(std::span<const double> values, double* out);
Array<Value> prefix_sum(std::span<const Value> values);
Array<double> prefix_sum(std::span<const double> values);

// The lowest index of the least or greatest element. Empty input and NaN are refused.
Size argmin(std::span<const Value> values);
Size argmin(std::span<const double> values);
Size argmax(std::span<const Value> values);
Size argmax(std::span<const double> values);

template <class T>
T min(std::span<const T> values) {
  return values[argmin(values)];
}

template <class T>
T max(std::span<const T> values) {
  return values[argmax(values)];
}

bool all(std::span<const std::uint8_t> flags);
bool any(std::span<const std::uint8_t> flags);

// Throws std::invalid_argument, naming the place, if an element is NaN.
void refuse_nan(std::span<const double> values);

}  // namespace fairpar::pram
