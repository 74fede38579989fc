#include "pram/shortest_paths.hpp"

#include <array>
#include <stdexcept>

#include "pram/cycle.hpp"
#include "pram/reduce.hpp"
#include "pram/simd.hpp"
#include "pram/squaring.hpp"

namespace fairpar::pram {
namespace {

// Distances, whose sum is the minimum and whose product is the sum.
template <class T>
struct alignas(64) Tile {
  static constexpr Size kProductWork = kSide * kSide * kSide / 8, kSumWork = kSide * kSide / 4;
  T at[kSide][kSide];

  void add_product(const Tile& a, const Tile& b, Size pivots);

  bool add(const Tile& other) {
    return vectorized([mine = at, theirs = other.at] {
      Value is_shorter = 0;
      for (Size i = 0; i < kSide; ++i) {
        for (Size j = 0; j < kSide; ++j) {
          is_shorter |= theirs[i][j] < mine[i][j];
          lower(mine[i][j], theirs[i][j]);
        }
      }
      return is_shorter != 0;
    });
  }
};

// A block of this tile is held in registers.
template <class T>
void Tile<T>::add_product(const Tile& a, const Tile& b, Size pivots) {
  with_lanes([&c = *this, &a, &b, pivots]<int W>() {
    using V = Vector<T, W>;
    constexpr int kRows = 4, kAcross = W == 8 ? 4 : 2;
    for (Size j = 0; j < kSide; j += kAcross * W) {
      for (Size i = 0; i < kSide; i += kRows) {
        V best[kRows * kAcross];
#pragma GCC unroll 16
        for (int r = 0; r < kRows * kAcross; ++r) {
          load(best[r], &c.at[i + r / kAcross][j + r % kAcross * W]);
        }
        for (Size k = 0; k < pivots; ++k) {
#pragma GCC unroll 16
          for (int r = 0; r < kRows * kAcross; ++r) {
            V onward;
            load(onward, &b.at[k][j + r % kAcross * W]);
            lower<V>(best[r], onward + a.at[i + r / kAcross][k]);
          }
        }
#pragma GCC unroll 16
        for (int r = 0; r < kRows * kAcross; ++r) {
          store(&c.at[i + r / kAcross][j + r % kAcross * W], best[r]);
        }
      }
    }
  });
}

// Plain Floyd-Warshall. Stops at the first negative cycle, before any distance can run away.
template <class T>
bool close_tile(Tile<T>& tile, Size pivots) {
  return vectorized([&tile, pivots] {
    for (Size k = 0; k < pivots; ++k) {
      if (tile.at[k][k] < 0) return false;
      for (Size i = 0; i < pivots; ++i) {
        const T first = tile.at[i][k];
#pragma omp simd
        for (Size j = 0; j < kSide; ++j) lower<T>(tile.at[i][j], first + tile.at[k][j]);
      }
    }
    return true;
  });
}

// Bellman-Ford, run only to name a cycle that is known to exist.
template <class T>
std::vector<Index> negative_cycle(const T* weights, Size n) {
  using Long = std::conditional_t<std::is_integral_v<T>, Wide, double>;
  std::vector<Long> distance(n, 0);
  std::vector<Index> next(n, kNone);
  Pacer pacer;
  for (Size round = 0; round <= n; ++round) {
    for (Size i = 0; i < n; ++i) {
      for (Index k = 0; k < n; ++k) {
        const Long through = weights[i * n + k] + distance[k];
        if (through >= distance[i]) continue;
        distance[i] = through;
        next[i] = k;
      }
      pacer.add(n);
    }
    if (auto cycle = find_cycle(next); !cycle.empty()) return cycle;
  }
  throw std::invalid_argument("a cycle's weight is so near 0 that rounding decides its sign");
}

// Returns whether there is no negative cycle, as does the next.
template <class T>
bool floyd_warshall(Tiles<Tile<T>>& tiles) {
  const Size side = tiles.side;
  for (Size k = 0; k < side; ++k) {
    const Size pivots = tiles.pivots(k);
    if (!close_tile(tiles(k, k), pivots)) return false;
    parallel_for(2 * side, 2 * side * Tile<T>::kProductWork, [&](Size task) {
      const Size other = task / 2;
      if (other == k) return;
      const bool in_pivot_row = task % 2;
      Tile<T>& target = in_pivot_row ? tiles(k, other) : tiles(other, k);
      const Tile<T> old = target;
      if (in_pivot_row) {
        target.add_product(tiles(k, k), old, pivots);
      } else {
        target.add_product(old, tiles(k, k), pivots);
      }
    });
    parallel_for(side * side, side * side * Tile<T>::kProductWork, [&](Size task) {
      const Size i = task / side, j = task % side;
      if (i != k && j != k) tiles(i, j).add_product(tiles(i, k), tiles(k, j), pivots);
    });
  }
  return true;
}

// Stops once a node has a negative distance to itself, before any distance can run away.
template <class T>
bool square_distances(Tiles<Tile<T>>& tiles) {
  auto has_negative_cycle = [&] {
    return tiles.n > find_first(tiles.n, tiles.n, [&](Size i) {
             return tiles(i / kSide, i / kSide).at[i % kSide][i % kSide] < 0;
           });
  };
  square_until_fixed(tiles, has_negative_cycle);
  return !has_negative_cycle();
}

template <class T>
ShortestPaths<T> paths_in_tiles(const T* weights, Size n, Algorithm algorithm) {
  Tiles<Tile<T>> tiles(n);
  const Size padded = tiles.side * kSide;
  auto cell = [&](Size i, Size j) -> T& {
    return tiles(i / kSide, j / kSide).at[i % kSide][j % kSide];
  };
  parallel_for(padded, n * n, [&](Size i) {
    for (Size j = 0; j < padded; j += kSide) {
      std::fill_n(&cell(i, j), kSide, 0);
      if (i < n) std::copy_n(weights + i * n + j, std::min(kSide, n - j), &cell(i, j));
    }
    cell(i, i) = std::min<T>(cell(i, i), 0);
  });
  if (!(algorithm == Algorithm::polylog ? square_distances(tiles) : floyd_warshall(tiles))) {
    return {{}, negative_cycle(weights, n)};
  }
  Array<T> distance(n * n);
  parallel_for(n, n * n, [&](Size i) {
    for (Size j = 0; j < n; j += kSide) {
      std::copy_n(&cell(i, j), std::min(kSide, n - j), &distance[i * n + j]);
    }
  });
  return {std::move(distance), {}};
}

}  // namespace

ShortestPaths<Value> all_pairs_shortest_paths(const Value* weights, Size n, Algorithm algorithm) {
  const std::span<const Value> entries(weights, n * n);
  if (n > 0 && (max(entries) > kMaxPathWeight || min(entries) < -kMaxPathWeight)) {
    throw std::invalid_argument("shortest paths need weights of at most 2^60 in size");
  }
  return paths_in_tiles(weights, n, algorithm);
}

ShortestPaths<double> all_pairs_shortest_paths(const double* weights, Size n, Algorithm algorithm) {
  return paths_in_tiles(weights, n, algorithm);
}

}  // namespace fairpar::pram
