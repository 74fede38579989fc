// A linear program: maximise gains * x, with x and each row's sum within their bounds.
#pragma once

#include <span>

#include "pram/types.hpp"

namespace fairpar::program {

// Compressed rows; or after transposed(), columns.
struct SparseMatrix {
  std::vector<Size> starts{0};
  std::vector<Index> indices{};
  std::vector<double> entries{};

  Size count() const { return std::ssize(starts) - 1; }
  SparseMatrix transposed(Size width) const;

  // Calls visit(index, entry) along one row.
  template <class Visit>
  void for_each(Size row, Visit&& visit) const {
    for (Size e = starts[row]; e < starts[row + 1]; ++e) visit(indices[e], entries[e]);
  }
  double times(Size row, const double* vector) const {
    double sum = 0;
    for_each(row, [&](Index k, double entry) { sum += entry * vector[k]; });
    return sum;
  }
};

struct LinearProgram {
  std::vector<double> gains, lower, upper;  // the bounds are finite
  SparseMatrix rows;
  std::vector<double> at_least, at_most;  // these need not be
  // The rows are elastic. One may be breached at this cost for each step of its largest entry,
  // which is to say that no dual may be larger. So there is always a solution.
  double breach_cost;

  Size n_variables() const { return std::ssize(gains); }
};

// A dual is above 0 where its row is at its most, and below where it is at its least.
struct PrimalDual {
  std::vector<double> x, duals;
  double primal_weight = 0;  // the size of a step in the duals beside one in x; 0 if not known
};

}  // namespace fairpar::program
