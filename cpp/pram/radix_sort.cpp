#include "pram/radix_sort.hpp"

#include <bit>
#include <numeric>

#include "pram/reduce.hpp"

namespace fairpar::pram {
namespace {

constexpr Size kInsertionLimit = 24;
constexpr Size kCacheLimit = 1 << 15;  // entries that, with their spare copy, stay in cache
constexpr int kMaxDigitBits = 11;

struct Spread {
  Value low = kMaxValue, high = 0;
  int bits() const { return std::bit_width(static_cast<std::uint64_t>(high - low)); }
};

Spread spread_of(const Ranked* entries, Size count) {
  auto merge = [](Spread a, Spread b) {
    return Spread{std::min(a.low, b.low), std::max(a.high, b.high)};
  };
  auto leaf = [&](Size begin, Size end) {
    Spread spread;
    for (Size k = begin; k < end; ++k) spread = merge(spread, {entries[k].value, entries[k].value});
    return spread;
  };
  return reduce(count, Spread{}, leaf, merge);
}

void insertion_sort(Ranked* entries, Size count) {
  for (Size k = 1; k < count; ++k) {
    const Ranked moving = entries[k];
    Size at = k;
    for (; at > 0 && entries[at - 1].value < moving.value; --at) entries[at] = entries[at - 1];
    entries[at] = moving;
  }
}

void sort_range(Ranked* entries, Ranked* spare, Size count);

// Two counting passes over the leading bits leave few ties, which are then sorted on their own.
void sort_in_cache(Ranked* entries, Ranked* spare, Size count, Spread spread) {
  const int width = std::min<int>({kMaxDigitBits, (spread.bits() + 1) / 2,
                                   static_cast<int>(std::bit_width<std::uint64_t>(count)) / 2 + 3});
  const int shift = std::max(0, spread.bits() - 2 * width);
  const Value mask = (Value{1} << width) - 1;
  auto key = [=](const Ranked& entry) { return (spread.high - entry.value) >> shift; };

  std::uint32_t low[1 << kMaxDigitBits], high[1 << kMaxDigitBits];
  std::fill_n(low, mask + 1, 0);
  std::fill_n(high, mask + 1, 0);
  for (Size k = 0; k < count; ++k) {
    const Value digits = key(entries[k]);
    ++low[digits & mask];
    ++high[digits >> width];
  }
  std::exclusive_scan(low, low + mask + 1, low, 0u);
  std::exclusive_scan(high, high + mask + 1, high, 0u);
  for (Size k = 0; k < count; ++k) spare[low[key(entries[k]) & mask]++] = entries[k];
  for (Size k = 0; k < count; ++k) entries[high[key(spare[k]) >> width]++] = spare[k];
  if (shift == 0) return;

  for (Size k = 1; k < count; ++k) {
    if (entries[k - 1].value >= entries[k].value) continue;
    const Value tied = key(entries[k]);
    Size begin = k - 1;
    while (begin > 0 && key(entries[begin - 1]) == tied) --begin;
    while (k < count && key(entries[k]) == tied) ++k;
    sort_range(entries + begin, spare + begin, k - begin);
  }
}

// Deals the entries into buckets by their leading bits, and sorts the buckets side by side.
void sort_by_buckets(Ranked* entries, Ranked* spare, Size count, Spread spread) {
  const int width = std::min<int>(kMaxDigitBits, std::bit_width<std::uint64_t>(count >> 12));
  const int shift = std::max(0, spread.bits() - width);
  const Size buckets = Size{1} << width, part = 8 * kGrain, parts = ceil_div(count, part);
  std::vector<Size> next(parts * buckets, 0), starts(buckets + 1, count);
  auto for_each_entry = [&](auto&& visit) {
    parallel_for(parts, count, [&](Size p) {
      Size* mine = &next[p * buckets];
      for (Size k = p * part; k < std::min(count, (p + 1) * part); ++k) {
        visit(entries[k], mine[(spread.high - entries[k].value) >> shift]);
      }
    });
  };
  for_each_entry([](const Ranked&, Size& seen) { ++seen; });
  for (Size b = 0, total = 0; b < buckets; ++b) {
    starts[b] = total;
    for (Size p = 0; p < parts; ++p) total += std::exchange(next[p * buckets + b], total);
  }
  for_each_entry([&](const Ranked& entry, Size& place) { spare[place++] = entry; });
  parallel_for(buckets, 8 * count, [&](Size b) {
    const Size begin = starts[b], size = starts[b + 1] - begin;
    std::copy_n(spare + begin, size, entries + begin);
    sort_range(entries + begin, spare + begin, size);
  });
}

void sort_range(Ranked* entries, Ranked* spare, Size count) {
  if (count <= kInsertionLimit) return insertion_sort(entries, count);
  const Spread spread = spread_of(entries, count);
  if (spread.low == spread.high) return;
  if (count <= kCacheLimit) return sort_in_cache(entries, spare, count, spread);
  sort_by_buckets(entries, spare, count, spread);
}

}  // namespace

void sort_falling(std::span<Ranked> entries, Array<Ranked>& spare) {
  if (spare.size() < entries.size()) spare = Array<Ranked>(entries.size() + entries.size() / 4);
  sort_range(entries.data(), spare.data(), std::ssize(entries));
}

}  // namespace fairpar::pram
