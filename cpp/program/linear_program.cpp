#include "program/linear_program.hpp"

namespace fairpar::program {

SparseMatrix SparseMatrix::transposed(Size width) const {
  SparseMatrix other{std::vector<Size>(width + 1, 0), indices, entries};
  for (Index k : indices) ++other.starts[k + 1];
  std::partial_sum(other.starts.begin(), other.starts.end(), other.starts.begin());
  std::vector<Size> next = other.starts;
  for (Index row = 0; row < count(); ++row) {
    for_each(row, [&](Index k, double entry) {
      other.indices[next[k]] = row;
      other.entries[next[k]++] = entry;
    });
  }
  return other;
}

}  // namespace fairpar::program
