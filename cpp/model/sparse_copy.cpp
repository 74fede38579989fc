#include "model/sparse_copy.hpp"

#include "pram/masks.hpp"
#include "pram/tree.hpp"

namespace fairpar {
namespace {

constexpr Size kFewestItems = 256;  // a shorter dense row is read as quickly as a sparse one
constexpr Size kSampledRows = 32;
// A stored entry takes 12 bytes, so the copy stays under half of a float32 matrix; and a sparse row
// is read about this many times more slowly, entry for entry.
constexpr Size kZerosForEachValue = 8;

// Calls visit(item, value) for the row's positive values.
template <class Visit>
void for_each_positive(const Values& values, Size agent, Visit&& visit) {
  alignas(64) Value buffer[kBlock];
  for (Size from = 0; from < values.n_items; from += kBlock) {
    const Size count = std::min(kBlock, values.n_items - from);
    const Value* row = values.decode(values.row_start(agent) + from, count, buffer);
    const Prefetcher ahead(values, agent, from + kBlock);
    std::uint64_t hits[kBlock / 64];
    pram::with_lanes([=, &hits]<int W>() {
      const Value zero = 0;
      for (Size base = 0; base < count; base += 64) {
        for (Size k = base; k < base + 64; k += 8) ahead.fetch(k);
        hits[base / 64] = pram::greater_mask<W, 0>(row + base, &zero, count - base);
      }
    });
    for (Size base = 0; base < count; base += 64) {
      pram::for_each_bit(hits[base / 64], [&](int k) { visit(from + base + k, row[base + k]); });
    }
  }
}

bool is_mostly_zero(const Values& values) {
  const Size rows = std::min(kSampledRows, values.n_agents);
  Size positive = 0;
  for (Size k = 0; k < rows && kZerosForEachValue * positive <= rows * values.n_items; ++k) {
    for_each_positive(values, k * values.n_agents / rows, [&](Size, Value) { ++positive; });
  }
  return kZerosForEachValue * positive <= rows * values.n_items;
}

}  // namespace

std::optional<SparseCopy> SparseCopy::of(const Values& values) {
  if (values.sparse() || values.has_negatives || values.n_items < kFewestItems) return std::nullopt;
  if (values.n_agents == 0 || !is_mostly_zero(values)) return std::nullopt;
  const Size n = values.n_agents, rows_each = ceil_div(8 * pram::kGrain, values.n_items);
  const Size parts = ceil_div(n, rows_each);
  SparseCopy copy;
  copy.original_ = values;
  copy.starts_.resize(n + 1);
  std::vector<Array<Index>> items(parts);
  std::vector<Array<Value>> entries(parts);
  pram::parallel_for(parts, values.work(), [&](Size part) {
    for (Size i = part * rows_each; i < std::min(n, (part + 1) * rows_each); ++i) {
      for_each_positive(values, i, [&](Size item, Value value) {
        items[part].push_back(item);
        entries[part].push_back(value);
        ++copy.starts_[i + 1];
      });
    }
  });
  std::partial_sum(copy.starts_.begin(), copy.starts_.end(), copy.starts_.begin());
  pram::concatenate(items, copy.items_);
  pram::concatenate(entries, copy.entries_);
  return copy;
}

Values SparseCopy::values() const {
  return {.n_agents = original_.n_agents,
          .n_items = original_.n_items,
          .data = entries_.data(),
          .stored = {starts_.data(), items_.data()},
          .masked = original_.masked,
          .largest = original_.largest};
}

}  // namespace fairpar
