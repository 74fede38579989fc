// Rounds a solution of the relaxation: it fixes some of the fractional variables, solves again from
// where it was, and repeats.
//
// A first-order solution spreads over all the pairs that tie. So each pair's gain is first pushed
// up a little by its own amount, which leads to a vertex of the optimal face at no loss.
//
// A round fixes those that are nearest to whole, but only so many in a row that the others can make
// up for them. Whatever would then overfill a row is fixed too. It never goes back, so the result
// may miss some minimums.
#pragma once

#include "program/pdhg.hpp"

namespace fairpar::program {

// The first `n_pairs` variables are to be 0 or 1, and so are the `switches`, which go first.
// `effort` is for each round. From `hurry` on, the rounds are short, and the result is worse.
void dive(LinearProgram program, PrimalDual& point, Size n_pairs, std::span<const Index> switches,
          Effort effort, pram::Deadline hurry);

}  // namespace fairpar::program
