// The greatest total where items come in many identical pieces: a transportation problem.
//
// One flow finds how many pieces can be placed, and a second the best way to place them. Cost
// scaling moves any number of pieces in one push, so the work does not depend on those numbers.
// It heeds conflicts and capacities. An agent with no capacity needs no node: only the best such
// agent for each item can matter.
#pragma once

#include "model/holdings.hpp"

namespace fairpar {

// The best of those that place at least `wanted` pieces, or else as many as can be placed.
Portions best_transportation(const Problem& problem, Size wanted);

}  // namespace fairpar
