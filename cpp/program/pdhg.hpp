// Solves a linear program by the primal-dual hybrid gradient method, as in PDLP (Applegate and
// others, 2021): with the diagonal steps of Pock and Chambolle (2011), and the restarted, reflected
// Halpern iteration of Lu and Yang (2024).
//
// An iteration is two sparse products, each a parallel step. Sums are taken in blocks of a fixed
// size, so the result is the same on any number of threads. It is near to an optimum, and proves
// nothing by itself; but any duals give a bound.
#pragma once

#include "pram/deadline.hpp"
#include "program/linear_program.hpp"

namespace fairpar::program {

struct Effort {
  double tolerance;  // on the duality gap and the breaches together, in the units of the gains
  Size most_iterations;
  pram::Deadline deadline{};
};

// Goes on from `point`, and returns the error that is left, which is as the tolerance.
double solve_by_pdhg(const LinearProgram& program, PrimalDual& point, const Effort& effort);

}  // namespace fairpar::program
