// The exact assignment solver: one Dijkstra search for each row, over costs kept non-negative by a
// price on each column.
#include <stdexcept>
#include <string>

#include "matching/matching.hpp"
#include "pram/simd.hpp"
#include "pram/threads.hpp"

namespace fairpar::matching {
namespace {

// A column's key is twice its distance, plus 1 if it is matched: among equally near columns, a
// free one comes first and ends the search. A scanned column's key is -1, last when unsigned.
constexpr Value kScanned = -1;

// The least weight in each row. Also checks that no sum can overflow.
std::vector<Value> row_minima(Weights weights) {
  std::vector<Value> minima(weights.rows);
  std::atomic<Value> largest = 0;
  std::atomic<bool> has_missing = false;
  pram::parallel_for(weights.rows, weights.rows * weights.columns, [&](Size i) {
    pram::vectorized([&, row = weights.row(i), count = weights.columns] {
      Value least = kMissing, greatest = 0, missing = 0;
      for (Size j = 0; j < count; ++j) {
        least = std::min(least, row[j]);
        greatest = std::max(greatest, row[j] == kMissing ? 0 : row[j]);
        missing |= row[j] == kMissing;
      }
      minima[i] = least == kMissing ? 0 : least;
      pram::write_max(largest, std::max(greatest, -std::max(least, -kMaxValue)));
      if (missing) has_missing = true;
    });
  });
  if (const Value limit = max_weight(weights.rows, has_missing); largest > limit) {
    throw std::invalid_argument("sums could overflow: weights must be at most " +
                                std::to_string(limit) + " in size");
  }
  return minima;
}

// Relaxes the edges of one row. Returns the nearest column not yet scanned, or kNone.
Index relax(const Value* row, Size count, Index from, Value base, const Value* offset, Value* key,
            Index* parent) {
  return pram::vectorized([=]() -> Index {
    constexpr Size kStretch = 128;
    std::uint64_t best = kMissing;
    Size best_stretch = kNone;
    for (Size begin = 0; begin < count; begin += kStretch) {
      std::uint64_t least = kMissing;
      const Size end = std::min(count, begin + kStretch);
#pragma omp simd reduction(min : least)
      for (Size j = begin; j < end; ++j) {
        const Value weight = row[j] == kMissing ? 0 : row[j], known = key[j];
        const Value through = 2 * weight + offset[j] + base;
        const bool nearer = (row[j] != kMissing) & (through < known);
        const std::uint64_t now = nearer ? through : known;
        key[j] = now;
        parent[j] = nearer ? from : parent[j];
        least = now < least ? now : least;
      }
      if (least < best) best = least, best_stretch = begin;
    }
    if (best_stretch == kNone) return kNone;
    return std::find(key + best_stretch, key + count, static_cast<Value>(best)) - key;
  });
}

}  // namespace

Matching solve_exact(Weights weights) {
  const Size m = weights.columns;
  const std::vector<Value> minima = row_minima(weights);
  std::vector<Index> column_of(weights.rows, kNone), row_of(m, kNone);
  Array<Value> offset(m, 0), key(m);  // offset: twice the price, plus 1 if matched
  Array<Index> parent(m, kNone);
  std::vector<std::pair<Index, Value>> scanned;  // a column, and twice its distance
  pram::Pacer pacer;

  for (Index root = 0; root < weights.rows; ++root) {
    std::ranges::fill(key, kMissing);
    scanned.clear();
    Index row = root, column = kNone;
    for (Value base = -2 * minima[root];;) {
      column = relax(weights.row(row), m, row, base, offset.data(), key.data(), parent.data());
      pacer.add(m);
      if (column == kNone) {
        std::vector<Index> crowded{root};
        for (auto [j, distance] : scanned) crowded.push_back(row_of[j]);
        std::ranges::sort(crowded);
        return {{}, crowded};
      }
      if (row_of[column] == kNone) break;
      row = row_of[column];
      base = key[column] - offset[column] - 2 * weights.row(row)[column];
      scanned.emplace_back(column, std::exchange(key[column], kScanned) - 1);
    }
    for (auto [j, distance] : scanned) offset[j] += key[column] - distance;
    ++offset[column];
    for (; column != kNone; std::swap(column, column_of[row]))
      row_of[column] = row = parent[column];
  }
  return {column_of, {}};
}

}  // namespace fairpar::matching
