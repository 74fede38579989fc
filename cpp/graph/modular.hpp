// Exact linear algebra and interpolation modulo one prime.
#pragma once

#include <span>

#include "pram/types.hpp"

namespace fairpar::graph::modular {

using Residue = std::uint64_t;

// 5 * 2^25 + 1. It has roots of unity of every order up to 2^25, and is small enough for 512
// products to be added in a word before they must be reduced.
inline constexpr Residue kPrime = 167772161;
inline constexpr Size kLazySteps = 512;

constexpr Residue power(Residue base, Residue exponent) {
  Residue result = 1;
  for (; exponent; exponent /= 2, base = base * base % kPrime) {
    if (exponent % 2) result = result * base % kPrime;
  }
  return result;
}

constexpr Residue inverse_of(Residue number) { return power(number, kPrime - 2); }

// The powers of a primitive root of unity whose order is `count`, a power of two.
std::vector<std::uint32_t> roots_of_unity(Size count);

// From a polynomial's values at `roots`, its coefficients, each times the number of roots.
std::vector<Residue> interpolate(std::vector<Residue> values, std::span<const std::uint32_t> roots);

// The determinant of an n x n matrix, which is overwritten.
Residue determinant(Residue* matrix, Size n);

// Replaces the matrix by its inverse, whose entries are left unreduced. If it has none, returns a
// least set of columns that depend on each other.
std::vector<Index> invert(Residue* matrix, Size n);

}  // namespace fairpar::graph::modular
