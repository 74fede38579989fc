// A read-only view of a value matrix, dense or sparse, in whole units.
//
// The caller's memory is read in place and decoded a block at a time, so each algorithm is written
// once, for 64-bit integers.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>

#include "model/pattern.hpp"
#include "pram/simd.hpp"
#include "pram/threads.hpp"

namespace fairpar {

// No agent's values add up to this in size, so the sum of two totals fits in a Value.
inline constexpr Value kTotalLimit = Value{1} << 62;

// Entries that are decoded at once.
inline constexpr Size kBlock = 512;

enum class Storage { uint8, int32, int64, float32, float64 };

inline constexpr double kUnderHalf = 0.49999999999999994;  // leaves large odd integers as they are

// To the nearest unit, except that a positive value never becomes 0.
template <class T>
Value to_units(T stored, double first_factor, double second_factor) {
  if constexpr (std::is_integral_v<T>) {
    return stored;
  } else {
    const double x = stored;
    Value units = static_cast<Value>(x * first_factor * second_factor + kUnderHalf);
    Value least = std::bit_cast<Value>(x);  // positive just if x is
    pram::lower<Value>(least, 1);
    pram::raise(units, least);
    return units;
  }
}

inline constexpr Value kPlainLimit = Value{1} << 49;

// The same where Values::plain_factor is set. AVX2 cannot convert doubles to 64-bit integers, but
// a whole number under 2^52, added to 2^52, stands in the low bits of the sum. `Origin` is the type
// that the value was stored in, if it has been widened since.
template <class T, class Origin = T>
Value to_plain_units(T stored, double factor) {
  if constexpr (std::is_integral_v<T>) {
    return stored;
  } else if constexpr (std::is_same_v<Origin, float>) {
    // The addition rounds halves to even. A float is so short that this nudge only tips them up.
    const double nudged = stored * (factor * (1 + 0x1p-52));
    return std::bit_cast<Value>(nudged + 0x1p52) - std::bit_cast<Value>(0x1p52);
  } else {
    const double whole = std::trunc(stored * factor + kUnderHalf);
    return std::bit_cast<Value>(whole + 0x1p52) - std::bit_cast<Value>(0x1p52);
  }
}

struct Values {
  Size n_agents = 0, n_items = 0;
  const void* data = nullptr;  // row-major, or the stored entries of a sparse matrix
  Storage storage = Storage::int64;
  Pattern stored{};  // unset for a dense matrix
  Pattern masked{};  // pairs that read as 0, whatever is stored; Problem sets this
  // A float x counts x * scale[0] * scale[1] units. One factor could not cover every exponent.
  // Only fit_grid sets them.
  double scale[2] = {0, 0};
  // The two factors as one, if every positive float comes to 1 to kPlainLimit units; else 0.
  double plain_factor = 0;
  Value largest = kTotalLimit;  // no value is above this in size, in units
  bool has_negatives = false;   // only integers may be negative
  bool has_positives = true;    // false only beside negatives, where none is above 0
  Value raised_by = 0;          // is added to every stored value as it is read; see raised()
  Pattern with_bonus{};         // likewise for these pairs alone; see rewarding()
  Value bonus = 0;

  bool holds_floats() const { return storage == Storage::float32 || storage == Storage::float64; }
  // Floats have no value in units until fit_grid has accepted them. Throws std::invalid_argument.
  void require_grid() const;

  bool sparse() const { return static_cast<bool>(stored); }
  Size row_start(Size agent) const { return sparse() ? stored.starts[agent] : agent * n_items; }
  Size n_entries() const { return row_start(n_agents); }
  // The steps in one pass over the matrix.
  Size work() const { return n_entries() + n_agents; }

  // A dense matrix with the same preferences, in which every pair that is not masked is positive.
  Values raised() const {
    Values view = *this;
    view.raised_by = largest + 1;
    view.largest = 2 * largest + 1;
    view.has_negatives = false;
    view.has_positives = true;
    return view;
  }

  // A dense matrix in which these pairs are worth more. A row may then add up to over kTotalLimit.
  Values rewarding(Pattern pairs, Value more) const {
    Values view = *this;
    view.with_bonus = pairs;
    view.bonus = more;
    view.largest += more;
    view.has_positives = true;
    return view;
  }

  // Calls visit(pointer to the entries, in the type that they are stored in).
  template <class Visit>
  auto with_data(Visit&& visit) const {
    if (storage == Storage::int64) return visit(static_cast<const Value*>(data));
    if (storage == Storage::float64) return visit(static_cast<const double*>(data));
    if (storage == Storage::float32) return visit(static_cast<const float*>(data));
    if (storage == Storage::int32) return visit(static_cast<const std::int32_t*>(data));
    return visit(static_cast<const std::uint8_t*>(data));
  }

  // `count` stored entries from `offset`, masked or not: in place, or in `buffer`.
  const Value* decode(Size offset, Size count, Value* buffer) const;

  // The agent's values for every item in [begin, end): in place, or in `buffer`.
  const Value* block(Size agent, Size begin, Size end, Value* buffer) const;

  // The agent's value for one item, or for each of several.
  Value at(Size agent, Index item) const;
  void gather(Size agent, std::span<const Index> items, Value* out) const;

  // Calls visit(item, value), in rising order, for the items in [begin, end) whose values pass.
  template <class Test, class Visit>
  void for_each_if(Size agent, Size begin, Size end, Test passes, Visit&& visit) const {
    Value buffer[kBlock];
    if (!sparse()) {
      for (Size from = begin; from < end; from += kBlock) {
        const Size count = std::min(kBlock, end - from);
        const Value* row = block(agent, from, from + count, buffer);
        for (Size k = 0; k < count; ++k) {
          if (passes(row[k])) visit(static_cast<Index>(from + k), row[k]);
        }
      }
      return;
    }
    const auto items = stored.row(agent, begin, end);
    const bool any_masked = !masked.row(agent).empty();
    for (Size from = 0; from < std::ssize(items); from += kBlock) {
      const Size count = std::min(kBlock, std::ssize(items) - from);
      const Value* row = decode(&items[from] - stored.items, count, buffer);
      for (Size k = 0; k < count; ++k) {
        const Index item = items[from + k];
        if (passes(row[k]) && !(any_masked && masked.contains(agent, item))) visit(item, row[k]);
      }
    }
  }

  // Those that are positive.
  template <class Visit>
  void for_each_valued(Size agent, Size begin, Size end, Visit&& visit) const {
    for_each_if(agent, begin, end, [](Value value) { return value > 0; }, visit);
  }
  template <class Visit>
  void for_each_valued(Size agent, Visit&& visit) const {
    for_each_valued(agent, 0, n_items, visit);
  }

  // Those of either sign.
  template <class Visit>
  void for_each_nonzero(Size agent, Size begin, Size end, Visit&& visit) const {
    for_each_if(agent, begin, end, [](Value value) { return value != 0; }, visit);
  }
  template <class Visit>
  void for_each_nonzero(Size agent, Visit&& visit) const {
    for_each_nonzero(agent, 0, n_items, visit);
  }

  // Calls visit(agent, item, value) for the positive values of the items in [begin, end).
  template <class Visit>
  void for_each_in_range(Size begin, Size end, Visit&& visit) const {
    pram::Pacer pacer;
    for (Index i = 0; i < n_agents; ++i) {
      pacer.add(256);
      for_each_valued(i, begin, end, [&](Index j, Value value) { visit(i, j, value); });
    }
  }

  // Calls body(begin, end), in parallel, on ranges of items that cover the matrix. Finding a range
  // in a sparse row costs a search, so a sparse matrix gets as few ranges as will use the threads.
  template <class Body>
  void for_each_item_range(Body&& body) const {
    const Size team = pram::team_size(work() + n_items);
    constexpr Size kEntriesASearch = 16;  // take as long to read as a range does to find
    const Size ranges = std::min(team, 2 + work() / n_agents / kEntriesASearch);
    const Size narrowest = std::max<Size>(64, pram::kGrain / n_agents / 64 * 64);
    const Size width =
        sparse() ? std::max<Size>(1, ceil_div(n_items, ranges))
                 : std::min<Size>(std::max(n_items / (4 * team) / 64 * 64, narrowest), 2048);
    pram::parallel_for(ceil_div(n_items, width), work() + n_items,
                       [&](Size r) { body(r * width, std::min(n_items, (r + 1) * width)); });
  }
};

// Asks for data[k] ahead of time. An address beyond the array does no harm.
template <class T>
void prefetch(const T* data, Size k) {
  __builtin_prefetch(
      reinterpret_cast<char*>(reinterpret_cast<std::uintptr_t>(data) + k * sizeof(T)), 0, 2);
}

// The same for a stretch of a dense row, whatever its type.
class Prefetcher {
 public:
  Prefetcher(const Values& values, Size agent, Size first_item)
      : width_(values.with_data([](const auto* data) { return sizeof(*data); })),
        bytes_(static_cast<const char*>(values.data)),
        first_(values.row_start(agent) + first_item) {}

  void fetch(Size k) const { prefetch(bytes_, (first_ + k) * width_); }

 private:
  Size width_;
  const char* bytes_;
  Size first_;
};

// The whole matrix in units, row-major.
Array<Value> to_dense(const Values& values);

}  // namespace fairpar
