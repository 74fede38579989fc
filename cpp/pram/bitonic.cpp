#include "pram/bitonic.hpp"

#include <bit>

#include "pram/bitonic_network.hpp"
#include "pram/reduce.hpp"

namespace fairpar::pram {
namespace {

// Maps the bits of a float to a word with the same order, and back again.
Value reorder(Value bits) { return bits < 0 ? bits ^ kMaxValue : bits; }

// Sorts word(0), ..., word(count - 1).
template <class Word>
Array<Value> sorted_words(Size count, Word&& word) {
  Array<Value> words(ceil_div(count, kBitonicTile) * kBitonicTile);
  std::fill(words.begin() + count, words.end(), kMaxValue);
  parallel_blocks(count, [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) words[k] = word(k);
  });
  run_bitonic_network(words.data(), std::ssize(words));
  words.resize(count);
  return words;
}

// A mask that reverses the order of words, by exclusive or, if they are to be descending.
Value flip_for(bool descending) { return descending ? ~Value{0} : 0; }

// The runs of sorted words that differ only in the bits of `mask`, which hold an index, and whose
// keys are out of order. A run that reaches into several blocks is listed by each that finds it so.
template <class Key>
Array<std::span<Size>> unsorted_runs(Array<Size>& words, Value mask, const Key& key) {
  std::vector<Array<std::span<Size>>> by_block(ceil_div(std::ssize(words), kGrain));
  parallel_blocks(std::ssize(words), [&](Size begin, Size end) {
    auto leading_bits = [mask](Size word) { return word & ~mask; };
    for (Size k = std::max<Size>(begin, 1); k < end; ++k) {
      const Size bits = leading_bits(words[k]);
      if (leading_bits(words[k - 1]) != bits) continue;
      if (key(words[k - 1] & mask) <= key(words[k] & mask)) continue;
      // The run is within the block as a rule, and then the search for its ends stays in cache.
      const bool is_inside = leading_bits(words[std::max<Size>(begin, 1) - 1]) != bits &&
                             leading_bits(words[end - 1]) != bits;
      const auto among =
          is_inside ? std::span(words).subspan(begin, end - begin) : std::span(words);
      const std::span<Size> run = std::ranges::equal_range(among, bits, {}, leading_bits);
      by_block[begin / kGrain].push_back(run);
      k = &run.back() - words.data();
    }
  });
  Array<std::span<Size>> runs;
  concatenate(by_block, runs);
  return runs;
}

// The order of the keys. Each word holds the leading bits of a key above its index, which makes the
// sort stable. Runs that those bits cannot tell apart are sorted again.
Array<Size> sorted_order(std::span<const Value> keys, Value flip) {
  const Size count = std::ssize(keys);
  if (count == 0) return {};
  const auto [least, greatest] = std::minmax({min(keys) ^ flip, max(keys) ^ flip});
  auto above_least = [low = least](Value key) { return std::uint64_t(key) - std::uint64_t(low); };
  const int index_bits = std::bit_width<std::uint64_t>(count);
  const int dropped = std::max<int>(0, std::bit_width(above_least(greatest)) + index_bits - 63);
  Array<Size> order = sorted_words(count, [&](Size k) {
    return static_cast<Value>(above_least(keys[k] ^ flip) >> dropped << index_bits) | k;
  });

  const Value mask = (Value{1} << index_bits) - 1;
  Array<std::span<Size>> runs;
  if (dropped > 0) runs = unsorted_runs(order, mask, [&](Size k) { return keys[k] ^ flip; });
  parallel_blocks(count, [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) order[k] &= mask;
  });
  auto sort_again = [&](Size r) {
    const std::span<Size> run = runs[r];
    if (r > 0 && runs[r - 1].data() == run.data()) return;
    Array<Size> before(run.size());
    Array<Value> own_keys(run.size());
    parallel_blocks(std::ssize(run), [&](Size begin, Size end) {
      for (Size k = begin; k < end; ++k) own_keys[k] = keys[before[k] = run[k]];
    });
    const Array<Size> places = sorted_order(own_keys, flip);
    parallel_blocks(std::ssize(run), [&](Size begin, Size end) {
      for (Size k = begin; k < end; ++k) run[k] = before[places[k]];
    });
  };
  // A run that holds most of the keys gets the whole team, and any other one thread.
  auto is_most = [&](Size r) { return 2 * std::ssize(runs[r]) > count; };
  std::atomic<Size> most = std::ssize(runs);
  parallel_for(std::ssize(runs), count,
               [&](Size r) { is_most(r) ? write_min(most, r) : sort_again(r); });
  if (most < std::ssize(runs)) sort_again(most);
  return order;
}

}  // namespace

Array<Value> bitonic_sort(std::span<const Value> values, bool descending) {
  const Value flip = flip_for(descending);
  Array<Value> words = sorted_words(std::ssize(values), [&](Size k) { return values[k] ^ flip; });
  if (!descending) return words;
  parallel_blocks(std::ssize(words), [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) words[k] = ~words[k];
  });
  return words;
}

Array<double> bitonic_sort(std::span<const double> values, bool descending) {
  refuse_nan(values);
  const Value flip = flip_for(descending);
  const Array<Value> words = sorted_words(
      std::ssize(values), [&](Size k) { return reorder(std::bit_cast<Value>(values[k])) ^ flip; });
  Array<double> sorted(values.size());
  parallel_blocks(std::ssize(values), [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) sorted[k] = std::bit_cast<double>(reorder(words[k] ^ flip));
  });
  return sorted;
}

Array<Size> bitonic_argsort(std::span<const Value> values, bool descending) {
  return sorted_order(values, flip_for(descending));
}

Array<Size> bitonic_argsort(std::span<const double> values, bool descending) {
  refuse_nan(values);
  Array<Value> keys(values.size());
  parallel_blocks(std::ssize(values), [&](Size begin, Size end) {
    // Adding 0 makes -0 and 0 the same key.
    for (Size k = begin; k < end; ++k) keys[k] = reorder(std::bit_cast<Value>(values[k] + 0.0));
  });
  return bitonic_argsort(keys, descending);
}

}  // namespace fairpar::pram
