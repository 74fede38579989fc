// The starts, the optima and the bounds that the searching methods share.
#pragma once

#include "search/search.hpp"

namespace fairpar {

// For goods, EF1 and fPO by the market. With chores, or if that fails or is cut off, round robin.
Solution fair_start(const Choices& choices, const Budget& budget);

Outcome find_max_nash(const Choices& choices, Solution start, Budget& budget);
// The bound is on the least utility for each unit of share.
Outcome find_leximin(const Choices& choices, Solution start, Size levels, Budget& budget);

// As in SearchResult, from an outcome of find_max_nash.
double nash_bound(const Choices& choices, const Outcome& outcome);
// On the least utility for each unit of share, in the unit of the choices.
double worst_off_bound(const Choices& choices, const Budget& budget);

}  // namespace fairpar
