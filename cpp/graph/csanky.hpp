// Determinants and adjugates modulo a prime above n, from the powers of each matrix (Csanky, 1976).
//
// By Newton's identities, det(I - xA) is the product over k of exp(-trace(A^k) x^k / k), up to x^n.
// Its coefficients give the determinant and, by Cayley and Hamilton, the adjugate as a polynomial
// in A. Only the first s = sqrt(n) powers and every s-th are formed, each table by doubling
// (Preparata and Sarwate, 1978). Nothing is divided by an entry, so a singular matrix does as well.
//
// Work O(n^3.5) a matrix, in O(log n) steps. A task is a row of a product: n^2 multiplications,
// which is under a grain up to n = 180.
#pragma once

#include "graph/modular.hpp"

namespace fairpar::graph::modular {

using Reduced = std::uint32_t;  // a residue below the prime

// The matrices of n x n that are held for each one given. About as many products are made.
Size matrices_held(Size n);

// Replaces each of the matrices, which are n x n and row-major, by its adjugate, and gives their
// determinants.
void to_adjugates(std::span<Reduced> matrices, Size n, Residue* determinants);

}  // namespace fairpar::graph::modular
