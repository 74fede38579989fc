// Partial results, put together in a tree. A serial loop over the parts would make the span grow in
// step with the input.
#pragma once

#include <span>

#include "pram/threads.hpp"

namespace fairpar::pram {

// The steps that it takes to merge two numbers, with the loop around them.
inline constexpr Size kScalarMerge = 8;

// Each of `groups` has `parts` partial results. Calls merge(group, into, from) until part 0 of each
// group holds them all. `from` always covers the parts that come right after those in `into`.
//
// One merge takes `merge_work` steps, and a task does as many as make a grain, from left to right.
// The tree depends on nothing else, so it is the same on any number of threads. Depth O(log parts).
template <class Merge>
void merge_parts(Size groups, Size parts, Size merge_work, const Merge& merge) {
  const Size fan_in = std::max<Size>(2, kGrain / std::max<Size>(1, merge_work));
  for (Size stride = 1; stride < parts; stride *= fan_in) {
    const Size reach = stride * fan_in, nodes = ceil_div(parts - stride, reach);
    parallel_for(groups * nodes, groups * nodes * kGrain, [&](Size task) {
      const Size into = task % nodes * reach, end = std::min(parts, into + reach);
      for (Size from = into + stride; from < end; from += stride) merge(task / nodes, into, from);
    });
  }
}

// Replaces each entry by the sum of those before it, and returns the sum of all. Depth O(log n).
template <class T>
T sums_before(std::vector<T>& entries) {
  constexpr Size kFanIn = kGrain / kScalarMerge;
  const Size count = std::ssize(entries), nodes = ceil_div(count, kFanIn);
  auto under = [&](Size node) {
    return std::span(entries).subspan(node * kFanIn, std::min(kFanIn, count - node * kFanIn));
  };
  auto scan = [](std::span<T> run, T sum) {
    for (T& entry : run) sum += std::exchange(entry, sum);
    return sum;
  };
  if (nodes <= 1) return scan(entries, 0);
  std::vector<T> above(nodes);
  parallel_for(nodes, nodes * kGrain, [&](Size node) {
    above[node] = std::accumulate(under(node).begin(), under(node).end(), T{0});
  });
  const T total = sums_before(above);
  parallel_for(nodes, nodes * kGrain, [&](Size node) { scan(under(node), above[node]); });
  return total;
}

// Replaces `whole` by the parts, end to end. They are used up.
template <class T>
void concatenate(std::vector<Array<T>>& parts, Array<T>& whole) {
  std::vector<Size> starts(parts.size());
  parallel_for(std::ssize(parts), std::ssize(parts),
               [&](Size p) { starts[p] = std::ssize(parts[p]); });
  whole.clear();
  whole.resize(sums_before(starts));
  parallel_for(std::ssize(parts), std::ssize(whole) * ceil_div(sizeof(T), 4), [&](Size p) {
    std::ranges::copy(std::exchange(parts[p], {}), whole.begin() + starts[p]);
  });
}

// [0, count), cut into as many equal stretches as can each have `least` entries, or into one.
class Stretches {
 public:
  Stretches(Size count, Size least) : entries_(count), count_(std::max<Size>(1, count / least)) {}

  Size count() const { return count_; }
  Size begin(Size stretch) const { return static_cast<Size>(Wide{entries_} * stretch / count_); }
  Size end(Size stretch) const { return begin(stretch + 1); }

 private:
  Size entries_, count_;
};

}  // namespace fairpar::pram
