#include "pram/reduce.hpp"

#include <cstring>
#include <numeric>
#include <stdexcept>
#include <string>

#include "pram/simd.hpp"

namespace fairpar::pram {
namespace {

// The two halves of each word are summed apart, so that no lane can overflow.
Wide block_sum(const Value* values, Size count) {
  return vectorized([=] {
    Value high = 0, low = 0;
    for (Size k = 0; k < count; ++k) {
      high += values[k] >> 32;
      low += values[k] & 0xffffffff;
    }
    return Wide{high} * (Wide{1} << 32) + low;
  });
}

// A fixed number of lanes fixes the order of the additions on every instruction set.
double block_sum(const double* values, Size count) {
  return vectorized([=] {
    constexpr int kLanes = 16;
    double lanes[kLanes] = {};
    Size k = 0;
    for (; k + kLanes <= count; k += kLanes) {
      for (int lane = 0; lane < kLanes; ++lane) lanes[lane] += values[k + lane];
    }
    return std::accumulate(values + k, values + count, std::accumulate(lanes, lanes + kLanes, 0.0));
  });
}

template <class Total, class T>
Total sum_blocks(std::span<const T> values) {
  auto leaf = [&](Size begin, Size end) { return block_sum(&values[begin], end - begin); };
  return reduce(std::ssize(values), Total{0}, leaf, std::plus<>());
}

template <class Total, class T>
void scan_blocks(std::span<const T> values, T* out) {
  const Size count = std::ssize(values);
  std::vector<Total> before(ceil_div(count, kGrain));
  parallel_blocks(count, [&](Size begin, Size end) {
    before[begin / kGrain] = block_sum(&values[begin], end - begin);
  });
  sums_before(before);
  parallel_blocks(count, [&](Size begin, Size end) {
    T running = static_cast<T>(before[begin / kGrain]);
    for (Size k = begin; k < end; ++k) {
      if constexpr (std::is_floating_point_v<T>) {
        running += values[k];
      } else if (__builtin_add_overflow(running, values[k], &running)) {
        throw std::overflow_error("a prefix sum does not fit in 64 bits");
      }
      out[k] = running;
    }
  });
}

template <class T>
Array<T> scanned(std::span<const T> values) {
  Array<T> sums(values.size());
  prefix_sum(values, sums.data());
  return sums;
}

template <class T, class Better>
Size find_best(std::span<const T> values, Better better) {
  if (values.empty()) throw std::invalid_argument("an empty array has no least or greatest entry");
  if constexpr (std::is_floating_point_v<T>) refuse_nan(values);
  using Candidate = std::pair<T, Size>;  // a block's best value, and where the block begins
  auto leaf = [&](Size begin, Size end) {
    return vectorized([=] {
      T best = values[begin];
      for (Size k = begin; k < end; ++k) best = better(values[k], best) ? values[k] : best;
      return Candidate{best, begin};
    });
  };
  auto pick = [&](Candidate a, Candidate b) { return better(b.first, a.first) ? b : a; };
  const auto [best, begin] = reduce(std::ssize(values), Candidate{values[0], 0}, leaf, pick);
  return std::find(values.begin() + begin, values.end(), best) - values.begin();
}

// The lowest index at which `test` holds, or the size.
template <class T, class Test>
Size find_entry(std::span<const T> values, Test test) {
  const Size count = std::ssize(values);
  const Size block = find_first(ceil_div(count, kGrain), count, [&](Size b) {
    return vectorized(
        [part = values.subspan(b * kGrain, std::min(kGrain, count - b * kGrain)), test] {
          int hits = 0;
          for (T value : part) hits |= test(value);
          return hits != 0;
        });
  });
  const auto from = values.begin() + std::min(count, block * kGrain);
  return std::find_if(from, values.end(), test) - values.begin();
}

}  // namespace

Wide sum(std::span<const Value> values) { return sum_blocks<Wide>(values); }
double sum(std::span<const double> values) { return sum_blocks<double>(values); }

void prefix_sum(std::span<const Value> values, Value* out) { scan_blocks<Wide>(values, out); }
void prefix_sum(std::span<const double> values, double* out) { scan_blocks<double>(values, out); }
Array<Value> prefix_sum(std::span<const Value> values) { return scanned(values); }
Array<double> prefix_sum(std::span<const double> values) { return scanned(values); }

Size argmin(std::span<const Value> values) { return find_best(values, std::less<>()); }
Size argmin(std::span<const double> values) { return find_best(values, std::less<>()); }
Size argmax(std::span<const Value> values) { return find_best(values, std::greater<>()); }
Size argmax(std::span<const double> values) { return find_best(values, std::greater<>()); }

bool all(std::span<const std::uint8_t> flags) {
  return find_entry(flags, [](std::uint8_t flag) { return flag == 0; }) == std::ssize(flags);
}

bool any(std::span<const std::uint8_t> flags) {
  return find_entry(flags, [](std::uint8_t flag) { return flag != 0; }) < std::ssize(flags);
}

void refuse_nan(std::span<const double> values) {
  const Size at = find_entry(values, [](double x) { return x != x; });
  if (at < std::ssize(values)) {
    throw std::invalid_argument("entry " + std::to_string(at) + " is NaN, which has no order");
  }
}

}  // namespace fairpar::pram
