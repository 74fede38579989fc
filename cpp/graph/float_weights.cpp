#include "graph/float_weights.hpp"

#include <cmath>

#include "pram/simd.hpp"
#include "pram/threads.hpp"

namespace fairpar::graph {

WeightSizes sizes_of(std::span<const double> weights) {
  const Size count = std::ssize(weights);
  Array<double> sizes(count);
  std::atomic<Size> first_bad = count;
  auto is_bad = [](double weight) { return !(weight > -INFINITY); };
  pram::parallel_blocks(count, [&](Size begin, Size end) {
    const bool has_bad = pram::vectorized([=, to = sizes.data()] {
      Size bad = 0;
      for (Size k = begin; k < end; ++k) {
        to[k] = weights[k] < INFINITY ? std::abs(weights[k]) : 0;
        bad |= is_bad(weights[k]);
      }
      return bad != 0;
    });
    if (!has_bad) return;
    const auto found = std::find_if(weights.begin() + begin, weights.end(), is_bad);
    pram::write_min(first_bad, found - weights.begin());
  });
  return {std::move(sizes), first_bad < count ? first_bad.load() : kNone};
}

Array<double> to_whole(std::span<const double> weights, double factor) {
  Array<double> whole(weights.size());
  pram::parallel_blocks(std::ssize(weights), [&](Size begin, Size end) {
    pram::vectorized([=, to = whole.data()] {
      for (Size k = begin; k < end; ++k) to[k] = std::nearbyint(weights[k] * factor);
    });
  });
  return whole;
}

void divide(std::span<double> weights, double factor) {
  pram::parallel_blocks(std::ssize(weights), [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) weights[k] /= factor;
  });
}

}  // namespace fairpar::graph
