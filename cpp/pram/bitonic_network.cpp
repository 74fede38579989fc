// In this form of the network every comparator puts the lesser word first: a merge begins by
// comparing each word with its mirror image, and goes on at halving distances. Words past the end
// then act as infinity and never move, so any length works without padding to a power of two.
//
// Eight vectors stay in registers for three levels at a time, and a merge finishes each part
// before it starts the next, so that the lower levels run in cache.
#include "pram/bitonic_network.hpp"

#include <bit>

#include "pram/simd.hpp"
#include "pram/threads.hpp"

namespace fairpar::pram {
namespace {

constexpr Size kCacheBlock = 1 << 15;  // words that one thread sorts or merges on its own

template <int W>
struct Registers {
  using V = Vector<Value, W>;

  static void order(V& a, V& b) {
    const V first = a;
    lower(a, b);
    raise(b, first);
  }

  // Lane k becomes lane k ^ Flip of `high` if k has the bit High, otherwise of `low`.
  template <int Flip, int High, int... K>
  static void mix(V& low, const V& high, std::integer_sequence<int, K...>) {
    shuffle<((K ^ Flip) + (K & High ? W : 0))...>(low, low, high);
  }

  static void reverse(V& v) {
    if constexpr (W > 1) mix<W - 1, 0>(v, v, std::make_integer_sequence<int, W>());
  }

  // One level for each Flip that fits in a vector: lane k meets lane k ^ Flip.
  template <int Flip, int... More>
  static void order_lanes(V& v) {
    if constexpr (Flip < W) {
      V partner = v;
      mix<Flip, 0>(partner, v, std::make_integer_sequence<int, W>());
      order(v, partner);
      mix<0, std::bit_floor<unsigned>(Flip)>(v, partner, std::make_integer_sequence<int, W>());
    }
    if constexpr (sizeof...(More) > 0) order_lanes<More...>(v);
  }

  // The levels between R vectors, from `distance` down.
  template <int R>
  static void order_vectors(V* v, int distance) {
#pragma GCC unroll 3
    for (; distance > 0; distance /= 2) {
#pragma GCC unroll 8
      for (int k = 0; k < R; ++k) {
        if (!(k & distance)) order(v[k], v[k + distance]);
      }
    }
  }

  template <int R>
  static void finish_merge(V* v, int distance) {
    order_vectors<R>(v, distance);
#pragma GCC unroll 8
    for (int k = 0; k < R; ++k) order_lanes<4, 2, 1>(v[k]);
  }

  template <int R>
  static void sort(V* v) {
    if constexpr (R == 1) {
      order_lanes<1>(*v);
      if constexpr (W >= 4) order_lanes<3, 1>(*v);
      if constexpr (W >= 8) order_lanes<7, 2, 1>(*v);
    } else {
      sort<R / 2>(v);
      sort<R / 2>(v + R / 2);
#pragma GCC unroll 4
      for (int k = 0; k < R / 2; ++k) {
        reverse(v[R - 1 - k]);
        order(v[k], v[R - 1 - k]);
        reverse(v[R - 1 - k]);
      }
      finish_merge<R>(v, R / 4);
    }
  }

  // Sorts, or finishes merging, each run of eight vectors.
  static void tiles(Value* words, Size count, bool whole_sort) {
    for (Size at = 0; at < count; at += 8 * W) {
      V v[8];
#pragma GCC unroll 8
      for (int k = 0; k < 8; ++k) load(v[k], words + at + k * W);
      if (whole_sort) {
        sort<8>(v);
      } else {
        finish_merge<8>(v, 4);
      }
#pragma GCC unroll 8
      for (int k = 0; k < 8; ++k) store(words + at + k * W, v[k]);
    }
  }

  // The levels that split R * stride words into R parts, at offsets [begin, end) of each part.
  template <int R, bool Mirror>
  static void split(Value* words, Size count, Size stride, Size begin, Size end) {
    for (Size offset = begin; offset < end; offset += W) {
      V v[R];
      Size at[R];
#pragma GCC unroll 8
      for (int k = 0; k < R; ++k) {
        const bool mirrored = Mirror && k >= R / 2;
        at[k] = k * stride + (mirrored ? stride - W - offset : offset);
        v[k] = V{} + kMaxValue;
        if (at[k] < count) [[likely]] {
          load(v[k], words + at[k]);
        }
        if (mirrored) reverse(v[k]);
      }
      if constexpr (Mirror) {
#pragma GCC unroll 4
        for (int k = 0; k < R / 2; ++k) order(v[k], v[R - 1 - k]);
      }
      order_vectors<R>(v, Mirror ? R / 4 : R / 2);
#pragma GCC unroll 8
      for (int k = 0; k < R; ++k) {
        if (Mirror && k >= R / 2) reverse(v[k]);
        if (at[k] < count) [[likely]] {
          store(words + at[k], v[k]);
        }
      }
    }
  }
};

// Up to three levels of the merges of `size` words, as far as parts of `stride` words.
struct Pass {
  Size size, stride;
  bool mirror;

  Pass(Size merge_size, Size last_stride, bool first)
      : size(merge_size), stride(std::max(last_stride, merge_size / 8)), mirror(first) {}

  void run(Value* words, Size count, Size begin, Size end) const {
    with_lanes([=, *this]<int W>() {
      auto go = [&]<int R>() {
        for (Size at = 0; at < count; at += size) {
          if (mirror) {
            Registers<W>::template split<R, true>(words + at, count - at, stride, begin, end);
          } else {
            Registers<W>::template split<R, false>(words + at, count - at, stride, begin, end);
          }
        }
      };
      if (size == 8 * stride) return go.template operator()<8>();
      if (size == 4 * stride) return go.template operator()<4>();
      go.template operator()<2>();
    });
  }
};

Size register_tile() {
  Size words = 0;
  with_lanes([&]<int W>() { words = 8 * W; });
  return words;
}

void run_tiles(Value* words, Size count, bool whole_sort) {
  with_lanes([=]<int W>() { Registers<W>::tiles(words, count, whole_sort); });
}

// Runs the merges of `size` words that cover [0, count), on one thread.
void merge_serial(Value* words, Size count, Size size, bool mirror) {
  constexpr Size kFirstCache = 1 << 11;
  const Size tile = register_tile();
  if (size == tile) return run_tiles(words, count, false);
  const Pass pass(size, tile, mirror);
  const Size step = std::max(pass.stride, kFirstCache);
  pass.run(words, count, 0, pass.stride);
  for (Size at = 0; at < count; at += step) {
    merge_serial(words + at, std::min(step, count - at), pass.stride, false);
  }
}

void sort_serial(Value* words, Size count) {
  run_tiles(words, count, true);
  for (Size size = 2 * register_tile(); size < 2 * count; size *= 2) {
    merge_serial(words, count, size, true);
  }
}

}  // namespace

void run_bitonic_network(Value* words, Size count) {
  auto for_each_block = [&](auto&& body) {
    parallel_for(ceil_div(count, kCacheBlock), 4 * count, [&](Size b) {
      body(words + b * kCacheBlock, std::min(kCacheBlock, count - b * kCacheBlock));
    });
  };
  for_each_block(sort_serial);
  for (Size merged = 2 * kCacheBlock; merged < 2 * count; merged *= 2) {
    Size size = merged;
    while (size > kCacheBlock) {
      constexpr Size kSlice = kCacheBlock / 8;
      const Pass pass(size, kSlice, size == merged);
      const Size slices = pass.stride / kSlice;
      parallel_for(ceil_div(count, size) * slices, 2 * count, [&](Size task) {
        const Size at = task / slices * size, begin = task % slices * kSlice;
        pass.run(words + at, std::min(size, count - at), begin, begin + kSlice);
      });
      size = pass.stride;
    }
    for_each_block([&](Value* block, Size length) { merge_serial(block, length, size, false); });
  }
}

}  // namespace fairpar::pram
