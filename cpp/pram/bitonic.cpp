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

// For each block, the runs of sorted words that begin in it, and differ only in the bits of `mask`.
std::vector<std::vector<std::span<Size>>> tied_runs(Array<Size>& words, Value mask) {
  const Size count = std::ssize(words);
  std::vector<std::vector<std::span<Size>>> runs(ceil_div(count, kGrain));
  parallel_blocks(count, [&](Size begin, Size end) {
    auto tied = [&](Size k) { return k > 0 && k < count && (words[k - 1] ^ words[k]) <= mask; };
    for (Size k = begin; k < end; ++k) {
      if (!tied(k + 1) || tied(k)) continue;
      const Size first = k;
      while (tied(k + 1)) ++k;
      runs[begin / kGrain].emplace_back(&words[first], k + 1 - first);
    }
  });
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
  std::vector<std::vector<std::span<Size>>> runs;
  if (dropped > 0) runs = tied_runs(order, mask);
  parallel_blocks(count, [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) order[k] &= mask;
  });
  parallel_for(std::ssize(runs), count, [&](Size block) {
    for (std::span<Size> run : runs[block]) {
      if (std::ranges::is_sorted(run, {}, [&](Size k) { return keys[k] ^ flip; })) continue;
      const Array<Size> before(run.begin(), run.end());
      Array<Value> own_keys(run.size());
      std::ranges::transform(run, own_keys.begin(), [&](Size k) { return keys[k]; });
      std::ranges::transform(sorted_order(own_keys, flip), run.begin(),
                             [&](Size k) { return before[k]; });
    }
  });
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
