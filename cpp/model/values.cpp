#include "model/values.hpp"

#include <stdexcept>

#include "pram/simd.hpp"

namespace fairpar {
namespace {

constexpr Value kExactDoubles = Value{1} << 51;

// As to_units, for results under kExactDoubles, in the way of to_plain_units.
Value to_small_units(double x, double first_factor, double second_factor) {
  double whole = std::trunc(x * first_factor * second_factor + kUnderHalf);
  pram::raise(whole, x > 0 ? 1.0 : 0.0);
  return std::bit_cast<Value>(whole + 0x1p52) - std::bit_cast<Value>(0x1p52);
}

}  // namespace

const Value* Values::decode(Size offset, Size count, Value* buffer) const {
  if (storage == Storage::int64 && raised_by == 0 && !with_bonus)
    return static_cast<const Value*>(data) + offset;
  auto convert = [&](const auto* from, auto units_of) {
    pram::vectorized([=] {
      Size k = 0;
      for (; k + 32 <= count; k += 32) {
        for (Size j = 0; j < 32; j += 64 / sizeof(*from)) prefetch(from, k + j + 2 * kBlock);
#pragma omp simd
        for (Size j = 0; j < 32; ++j) buffer[k + j] = units_of(from[k + j]);
      }
      for (; k < count; ++k) buffer[k] = units_of(from[k]);
    });
  };
  with_data([&]<class T>(const T* entries) {
    if constexpr (std::is_integral_v<T>) {
      convert(entries + offset, [more = raised_by](T x) { return x + more; });
    } else if (plain_factor > 0) {
      convert(entries + offset, [f = plain_factor](T x) { return to_plain_units(x, f); });
    } else if (largest < kExactDoubles) {
      convert(entries + offset,
              [a = scale[0], b = scale[1]](T x) { return to_small_units(x, a, b); });
    } else {
      convert(entries + offset, [a = scale[0], b = scale[1]](T x) { return to_units(x, a, b); });
    }
  });
  if (!with_bonus) return buffer;
  for (Size agent = offset / n_items; agent * n_items < offset + count; ++agent) {
    const Size first = offset - agent * n_items;
    for (Index item : with_bonus.row(agent, first, first + count)) buffer[item - first] += bonus;
  }
  return buffer;
}

const Value* Values::block(Size agent, Size begin, Size end, Value* buffer) const {
  if (sparse()) {
    std::fill_n(buffer, end - begin, 0);
    for_each_nonzero(agent, begin, end, [&](Index j, Value value) { buffer[j - begin] = value; });
    return buffer;
  }
  const Value* row = decode(agent * n_items + begin, end - begin, buffer);
  const auto zeroed = masked.row(agent, begin, end);
  if (zeroed.empty()) return row;
  if (row != buffer) std::copy_n(row, end - begin, buffer);
  for (Index item : zeroed) buffer[item - begin] = 0;
  return buffer;
}

Value Values::at(Size agent, Index item) const {
  if (masked && masked.contains(agent, item)) return 0;
  Size offset = agent * n_items + item;
  if (sparse()) {
    const auto items = stored.row(agent);
    const auto found = std::ranges::lower_bound(items, item);
    if (found == items.end() || *found != item) return 0;
    offset = &*found - stored.items;
  }
  const Value more = raised_by + (with_bonus.contains(agent, item) ? bonus : 0);
  return more + with_data([&](const auto* entries) {
           return to_units(entries[offset], scale[0], scale[1]);
         });
}

void Values::gather(Size agent, std::span<const Index> items, Value* out) const {
  if (sparse() || with_bonus || !masked.row(agent).empty()) {
    for (Index item : items) *out++ = at(agent, item);
    return;
  }
  with_data([&](const auto* entries) {
    const auto* row = entries + agent * n_items;
    for (Index item : items) *out++ = raised_by + to_units(row[item], scale[0], scale[1]);
  });
}

void Values::require_grid() const {
  if (holds_floats() && scale[0] == 0) {
    throw std::invalid_argument(
        "these floats have no grid: call fit_grid, and see what it reports");
  }
}

Array<Value> to_dense(const Values& values) {
  values.require_grid();
  const Size m = values.n_items, parts = ceil_div(m, pram::kGrain);
  Array<Value> dense(values.n_agents * m);
  pram::parallel_for(values.n_agents * parts, std::ssize(dense), [&](Size task) {
    const Size i = task / parts, begin = task % parts * pram::kGrain;
    const Size end = std::min(m, begin + pram::kGrain);
    Value* out = &dense[i * m + begin];
    const Value* row = values.block(i, begin, end, out);
    if (row != out) std::copy_n(row, end - begin, out);
  });
  return dense;
}

}  // namespace fairpar
