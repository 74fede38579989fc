#include "pram/closure.hpp"

#include <bit>

#include "pram/simd.hpp"
#include "pram/squaring.hpp"

namespace fairpar::pram {
namespace {

using Word = BitMatrix::Word;

// Row i of `next` becomes that of `reach`, with the rows of its fresh nodes merged in. `fresh` then
// holds the nodes that this adds. Returns whether there are any.
bool square_row(const BitMatrix& reach, Size i, Word* fresh, Word* next) {
  return vectorized([=, n = reach.size(), width = reach.width(), rows = reach.row(0)] {
    const Word* old = rows + i * width;
    std::copy_n(old, width, next);
    Size full = 0;  // the leading words that have no bit left to set
    for (Size w = 0; w < width; ++w) {
      while (full + 8 <= n / 64 &&
             std::all_of(next + full, next + full + 8, [](Word x) { return !~x; })) {
        full += 8;
      }
      for (Word bits = full < width ? fresh[w] : 0; bits;) {
        const Word* sources[4];
        for (const Word*& source : sources) {
          source = bits ? rows + (w * 64 + std::countr_zero(bits)) * width : old;
          bits &= bits - 1;
        }
#pragma omp simd
        for (Size k = full; k < width; ++k) {
          next[k] |= sources[0][k] | sources[1][k] | sources[2][k] | sources[3][k];
        }
      }
    }
    Word added = 0;
    for (Size k = 0; k < width; ++k) {
      fresh[k] = next[k] & ~old[k];
      added |= fresh[k];
    }
    return added != 0;
  });
}

BitMatrix closure_by_rows(BitMatrix reach) {
  const Size n = reach.size();
  BitMatrix fresh = reach, next(n);
  std::atomic<bool> grew = true;
  while (grew) {
    grew = false;
    parallel_for(n, n * n / 64 * reach.width(), [&](Size i) {
      if (square_row(reach, i, fresh.row(i), next.row(i))) {
        grew.store(true, std::memory_order_relaxed);
      }
    });
    std::swap(reach, next);
  }
  return reach;
}

struct alignas(64) BitTile {
  static constexpr Size kProductWork = kSide * kSide, kSumWork = kSide;
  Word rows[kSide];

  bool is_all(Word word) const {
    return std::all_of(rows, rows + kSide, [word](Word row) { return row == word; });
  }

  void add_product(const BitTile& a, const BitTile& b, Size pivots) {
    if (a.is_all(0) || b.is_all(0) || is_all(~Word{0})) return;
    vectorized([&a, &b, pivots, sum = rows] {
      for (Size k = 0; k < pivots; ++k) {
        const Word onward = b.rows[k];
#pragma omp simd
        for (Size i = 0; i < kSide; ++i) sum[i] |= onward & -(a.rows[i] >> k & 1);
      }
    });
  }

  bool add(const BitTile& other) {
    Word added = 0;
    for (Size i = 0; i < kSide; ++i) {
      added |= other.rows[i] & ~rows[i];
      rows[i] |= other.rows[i];
    }
    return added != 0;
  }
};

BitMatrix closure_by_tiles(BitMatrix reach) {
  const Size n = reach.size();
  Tiles<BitTile> tiles(n);
  const Size side = tiles.side;
  always_parallel_for(side * side, n * side, [&](Size t) {
    for (Size i = 0, row = t / side * kSide; i < kSide; ++i, ++row) {
      tiles.all[t].rows[i] = row < n ? reach.row(row)[t % side] : 0;
    }
  });
  square_until_fixed(tiles, [] { return false; });
  always_parallel_for(n, n * side, [&](Size i) {
    for (Size j = 0; j < side; ++j) reach.row(i)[j] = tiles(i / kSide, j).rows[i % kSide];
  });
  return reach;
}

}  // namespace

BitMatrix transitive_closure(BitMatrix edges, Algorithm algorithm) {
  return algorithm == Algorithm::polylog ? closure_by_tiles(std::move(edges))
                                         : closure_by_rows(std::move(edges));
}

template <class T>
Array<std::uint8_t> transitive_closure(const T* edges, Size n, Algorithm algorithm) {
  BitMatrix packed(n);
  parallel_for(n, n * n, [&](Size i) {
    vectorized([n, from = edges + i * n, to = packed.row(i)] {
      for (Size base = 0; base < n; base += 64) {
        Word word = 0;
        for (Word k = 0; k < std::min<Word>(64, n - base); ++k) {
          word |= Word{from[base + k] != 0} << k;
        }
        to[base / 64] = word;
      }
    });
  });
  const BitMatrix reach = transitive_closure(std::move(packed), algorithm);
  Array<std::uint8_t> out(n * n);
  parallel_for(n, n * n, [&](Size i) {
    vectorized([n, from = reach.row(i), to = &out[i * n]] {
      for (Size base = 0; base < n; base += 64) {
        const Word word = from[base / 64];
        for (Word k = 0; k < std::min<Word>(64, n - base); ++k) to[base + k] = word >> k & 1;
      }
    });
  });
  return out;
}

template Array<std::uint8_t> transitive_closure(const std::uint8_t*, Size, Algorithm);
template Array<std::uint8_t> transitive_closure(const Value*, Size, Algorithm);
template Array<std::uint8_t> transitive_closure(const double*, Size, Algorithm);

}  // namespace fairpar::pram
