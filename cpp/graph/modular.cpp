#include "graph/modular.hpp"

#include "pram/simd.hpp"
#include "pram/threads.hpp"

namespace fairpar::graph::modular {
namespace {

constexpr Residue kGenerator = 3;

// Reduces column k in the rows from `top`. Returns the first row from k on that is not 0, or n.
Size find_pivot(Residue* matrix, Size n, Size k, Size top) {
  if (k % kLazySteps == kLazySteps - 1) {
    for (Size at = 0; at < n * n; ++at) matrix[at] %= kPrime;
  }
  if (n * n > pram::kGrain) pram::checkpoint();
  for (Size i = top; i < n; ++i) matrix[i * n + k] %= kPrime;
  Size pivot = k;
  while (pivot < n && matrix[pivot * n + k] == 0) ++pivot;
  return pivot;
}

// Scales row k so that its pivot is 1, and clears column k from the other rows; all within the
// rows and columns from `first`. Column k is left holding that column of the inverse.
void eliminate(Residue* matrix, Size n, Size k, Size first) {
  Residue* pivot_row = matrix + k * n;
  const Residue inverse = inverse_of(std::exchange(pivot_row[k], 1));
  for (Size j = first; j < n; ++j) pivot_row[j] = pivot_row[j] % kPrime * inverse % kPrime;
  pram::vectorized([=] {
    for (Size i = first; i < n; ++i) {
      Residue* row = matrix + i * n;
      if (i == k || row[k] == 0) continue;
      const Residue factor = kPrime - row[k];
#pragma omp simd
      for (Size j = first / 8 * 8; j < n; ++j) row[j] += factor * pivot_row[j];
      row[k] = factor * inverse;
    }
  });
}

}  // namespace

std::vector<std::uint32_t> roots_of_unity(Size count) {
  const Residue root = power(kGenerator, (kPrime - 1) / count);
  std::vector<std::uint32_t> roots(count);
  pram::parallel_blocks(count, [&](Size begin, Size end) {
    roots[begin] = power(root, begin);
    for (Size k = begin + 1; k < end; ++k) roots[k] = roots[k - 1] * root % kPrime;
  });
  return roots;
}

// The inverse number-theoretic transform, in Stockham's form, which needs no reordering.
std::vector<Residue> interpolate(std::vector<Residue> values,
                                 std::span<const std::uint32_t> roots) {
  const Size count = std::ssize(values), half = count / 2;
  std::vector<Residue> next(count);
  for (Size stride = 1; stride < count; stride *= 2, values.swap(next)) {
    pram::parallel_blocks(half, [&](Size begin, Size end) {
      for (Size k = begin; k < end; ++k) {
        const Size turn = k & -stride;
        const Residue a = values[k], b = values[k + half];
        next[k + turn] = (a + b) % kPrime;
        next[k + turn + stride] = (a + kPrime - b) * roots[-turn & (count - 1)] % kPrime;
      }
    });
  }
  return values;
}

Residue determinant(Residue* matrix, Size n) {
  Residue product = 1;
  for (Size k = 0; k < n; ++k) {
    const Size pivot = find_pivot(matrix, n, k, k);
    if (pivot == n) return 0;
    if (pivot != k) {
      std::swap_ranges(matrix + k * n, matrix + (k + 1) * n, matrix + pivot * n);
      product = kPrime - product;
    }
    product = product * matrix[k * n + k] % kPrime;
    eliminate(matrix, n, k, k);
  }
  return product;
}

std::vector<Index> invert(Residue* matrix, Size n) {
  std::vector<Size> pivots(n);
  for (Size k = 0; k < n; ++k) {
    pivots[k] = find_pivot(matrix, n, k, 0);
    if (pivots[k] == n) {  // column k is the combination of earlier ones that it now spells out
      std::vector<Index> dependent;
      for (Index j = 0; j <= k; ++j) {
        if (j == k || matrix[j * n + k] != 0) dependent.push_back(j);
      }
      return dependent;
    }
    if (pivots[k] != k) {
      std::swap_ranges(matrix + k * n, matrix + (k + 1) * n, matrix + pivots[k] * n);
    }
    eliminate(matrix, n, k, 0);
  }
  for (Size k = n; k-- > 0;) {
    if (pivots[k] == k) continue;
    for (Size i = 0; i < n; ++i) std::swap(matrix[i * n + k], matrix[i * n + pivots[k]]);
  }
  return {};
}

}  // namespace fairpar::graph::modular
