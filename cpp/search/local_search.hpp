// Improves a solution by moving one item, or swapping two, for a start that prunes well.
#pragma once

#include "search/aim.hpp"

namespace fairpar {

// For the Nash welfare, or else for the worse off of the two agents. Work O(m^2) a sweep, capped.
void improve_locally(const Choices& choices, Goal goal, Solution& solution);

}  // namespace fairpar
