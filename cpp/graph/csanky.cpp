#include "graph/csanky.hpp"

#include <cmath>

#include "pram/simd.hpp"
#include "pram/tree.hpp"

namespace fairpar::graph::modular {
namespace {

Size count_small_powers(Size n) { return static_cast<Size>(std::sqrt(n)) + 1; }
Size count_large_powers(Size n) { return n / count_small_powers(n) + 1; }

// out = the sum over k < count of weights[k] times the row of n entries at rows + k * stride.
void combine_rows(const Reduced* weights, Size count, const Reduced* rows, Size stride, Size n,
                  Reduced* out) {
  pram::vectorized([=] {
    constexpr Size kWidth = 64;  // the sums stay in the first cache
    for (Size from = 0; from < n; from += kWidth) {
      const Size width = std::min(kWidth, n - from);
      Residue sums[kWidth] = {};
      for (Size k = 0; k < count; ++k) {
        const Reduced weight = weights[k], *row = rows + k * stride + from;
#pragma omp simd
        for (Size j = 0; j < width; ++j) sums[j] += Residue{weight} * row[j];
        if (k % kLazySteps != kLazySteps - 1) continue;
        for (Residue& sum : sums) sum %= kPrime;
      }
      for (Size j = 0; j < width; ++j) out[from + j] = sums[j] % kPrime;
    }
  });
}

Residue trace_of_product(const Reduced* a, const Reduced* b, Size n) {
  Residue trace = 0;
  for (Size i = 0; i < n; ++i) {
    for (Size from = 0; from < n; from += kLazySteps) {
      for (Size j = from; j < std::min(n, from + kLazySteps); ++j) {
        trace += Residue{a[i * n + j]} * b[j * n + i];
      }
      trace %= kPrime;
    }
  }
  return trace;
}

// Multiplies a power series by another whose constant term is 1, both of `length` terms.
void multiply_series(Reduced* series, const Reduced* other, Size length) {
  for (Size degree = length - 1; degree > 0; --degree) {
    Residue sum = series[degree];
    for (Size k = 1; k <= degree; ++k) {
      sum += Residue{other[k]} * series[degree - k];
      if (k % kLazySteps == 0) sum %= kPrime;
    }
    series[degree] = sum % kPrime;
  }
}

class Powers {
 public:
  Powers(std::span<const Reduced> matrices, Size n)
      : n_(n),
        count_(std::ssize(matrices) / (n * n)),
        small_(count_small_powers(n)),
        large_(count_large_powers(n)),
        held_(matrices_held(n)),
        cells_(count_ * held_ * n * n) {
    for_each_row(1, n, [&](Size t, Size, Size r) {
      std::fill_n(small(t, 0) + r * n, n, 0);
      small(t, 0)[r * n + r] = 1;
      std::copy_n(&matrices[(t * n + r) * n], n, small(t, 1) + r * n);
    });
    fill_by_doubling(small_, &Powers::small);
    fill_by_doubling(large_ - 1, &Powers::large);
  }

  // For each matrix A, the n + 1 coefficients of det(I - xA). They begin every n (n + 1) entries.
  Array<Reduced> characteristic_series() {
    const Size length = n_ + 1;
    std::vector<Residue> inverses(length);
    pram::parallel_for(length, 64 * length, [&](Size k) { inverses[k] = inverse_of(k); });
    Array<Reduced> factors(count_ * n_ * length);
    pram::always_parallel_for(count_ * n_, count_ * n_ * n_ * n_, [&](Size task) {
      const Size t = task / n_, k = task % n_ + 1;
      const Residue trace = trace_of_product(large(t, k / small_), small(t, k % small_), n_);
      const Residue exponent = (kPrime - trace) * inverses[k] % kPrime;
      Reduced* series = &factors[task * length];
      std::fill_n(series, length, 0);
      series[0] = 1;
      for (Size j = 1; j * k < length; ++j) {
        series[j * k] = series[(j - 1) * k] * exponent % kPrime * inverses[j] % kPrime;
      }
    });
    pram::merge_parts(count_, n_, length * length / 2, [&](Size t, Size into, Size from) {
      multiply_series(&factors[(t * n_ + into) * length], &factors[(t * n_ + from) * length],
                      length);
    });
    return factors;
  }

  // out = the sum over e < n of coefficient(t, e) times the e-th power of matrix t.
  template <class Coefficient>
  void evaluate(const Coefficient& coefficient, std::span<Reduced> out) {
    const Size area = n_ * n_;
    auto term = [&](Size t, Size j) { return j == 0 ? &out[t * area] : matrix(t, held_ - j); };
    pram::PerThread<std::vector<Reduced>> scratch;
    for_each_row(large_, area, [&](Size t, Size j, Size r) {
      scratch.local().resize(small_ + n_);
      Reduced *weights = scratch.local().data(), *row = weights + small_;
      for (Size i = 0; i < small_; ++i) {
        weights[i] = j * small_ + i < n_ ? coefficient(t, j * small_ + i) : 0;
      }
      combine_rows(weights, small_, small(t, 0) + r * n_, area, n_, row);
      combine_rows(row, n_, large(t, j), n_, n_, term(t, j) + r * n_);
    });
    pram::merge_parts(count_, large_, area, [&](Size t, Size into, Size from) {
      std::transform(term(t, into), term(t, into) + area, term(t, from), term(t, into),
                     [](Reduced a, Reduced b) { return (a + b) % Reduced{kPrime}; });
    });
  }

 private:
  // Each matrix has its small powers, then its large ones, then the terms of `evaluate`.
  Reduced* matrix(Size t, Size place) { return &cells_[(t * held_ + place) * n_ * n_]; }
  Reduced* small(Size t, Size i) { return matrix(t, i); }                            // A^i
  Reduced* large(Size t, Size j) { return matrix(t, j == 0 ? 0 : small_ + j - 1); }  // A^(sj)

  // Calls body(t, k, row) for so many values of k, as one step.
  template <class Body>
  void for_each_row(Size each, Size row_work, const Body& body) {
    const Size rows = count_ * each * n_;
    pram::always_parallel_for(rows, rows * row_work, [&](Size task) {
      body(task / n_ / each, task / n_ % each, task % n_);
    });
  }

  // From the first power in a table, those up to `last`.
  void fill_by_doubling(Size last, Reduced* (Powers::*table)(Size, Size)) {
    for (Size known = 1; known < last; known *= 2) {
      for_each_row(std::min(known, last - known), n_ * n_, [&](Size t, Size k, Size r) {
        combine_rows((this->*table)(t, known) + r * n_, n_, (this->*table)(t, k + 1), n_, n_,
                     (this->*table)(t, known + k + 1) + r * n_);
      });
    }
  }

  Size n_, count_, small_, large_, held_;
  Array<Reduced> cells_;
};

}  // namespace

Size matrices_held(Size n) { return count_small_powers(n) + 2 * count_large_powers(n); }

// With c the series, det A = (-1)^n c[n], and adj A = -(-1)^n times the sum of c[n - 1 - e] A^e.
void to_adjugates(std::span<Reduced> matrices, Size n, Residue* determinants) {
  Powers powers(matrices, n);
  const Array<Reduced> series = powers.characteristic_series();
  auto signed_term = [&](Size t, Size degree, bool is_negated) -> Reduced {
    const Reduced term = series[t * n * (n + 1) + degree];
    return is_negated ? (kPrime - term) % kPrime : term;
  };
  const Size count = std::ssize(matrices) / (n * n);
  pram::parallel_for(count, count, [&](Size t) { determinants[t] = signed_term(t, n, n % 2); });
  powers.evaluate([&](Size t, Size e) { return signed_term(t, n - 1 - e, n % 2 == 0); }, matrices);
}

}  // namespace fairpar::graph::modular
