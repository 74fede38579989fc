// Repeated squaring of a matrix of square tiles, over a semiring whose sum picks the better entry.
//
// After k squarings, an entry covers the paths of up to 2^k edges. A task multiplies a few tiles:
// with processors to spare the inner index is cut too, and the partial products meet in a tree.
// For n nodes, work O(n^3 log n); depth O(log^2 n).
#pragma once

#include "pram/tree.hpp"

namespace fairpar::pram {

inline constexpr Size kSide = 64;  // the nodes along a tile: three tiles of words stay in cache

// An n x n matrix. The last tiles reach beyond it, and their padding is never a pivot.
template <class Tile>
struct Tiles {
  Size n, side;
  Array<Tile> all;

  explicit Tiles(Size nodes) : n(nodes), side(ceil_div(n, kSide)), all(side * side) {}

  Tile& operator()(Size i, Size j) { return all[i * side + j]; }
  Size pivots(Size k) const { return std::min(kSide, n - k * kSide); }
};

// Squares the matrix until nothing changes, or until is_hopeless(). A Tile has:
//   kProductWork, kSumWork     the steps that the next two take;
//   add_product(a, b, pivots)  which adds a times b, over so many of the inner nodes;
//   add(other)                 which adds that, and says whether anything changed.
template <class Tile, class IsHopeless>
void square_until_fixed(Tiles<Tile>& matrix, IsHopeless is_hopeless) {
  constexpr Size kMostBytes = Size{1} << 30;  // for the partial products; then tasks get longer
  // With four products a task, copying and adding its tile is a tenth of its time at most.
  constexpr Size kLeastProducts = std::max<Size>(4, kGrain / Tile::kProductWork);
  const Size side = matrix.side, count = side * side, work = count * side * Tile::kProductWork;
  if (count == 0) return;
  const Size affordable = std::max<Size>(1, kMostBytes / (count * Size{sizeof(Tile)}));
  const Size parts = std::min({parts_for(count, work), ceil_div(side, kLeastProducts), affordable});
  Array<Tile> products(count * parts);
  auto part = [&](Size tile, Size p) -> Tile& {  // the matrix itself is part 0
    return p == 0 ? matrix.all[tile] : products[tile * parts + p - 1];
  };
  std::atomic<bool> changed = true;
  for (Size edges = 1; edges < matrix.n && changed && !is_hopeless(); edges *= 2) {
    always_parallel_for(count * parts, work, [&](Size task) {
      const Size tile = task / parts, p = task % parts;
      Tile& product = products[task] = matrix.all[tile];
      for (Size k = side * p / parts; k < side * (p + 1) / parts; ++k) {
        product.add_product(matrix(tile / side, k), matrix(k, tile % side), matrix.pivots(k));
      }
    });
    changed = false;
    merge_parts(count, parts + 1, Tile::kSumWork, [&](Size tile, Size into, Size from) {
      if (part(tile, into).add(part(tile, from)) && into == 0) {
        changed.store(true, std::memory_order_relaxed);
      }
    });
  }
}

}  // namespace fairpar::pram
