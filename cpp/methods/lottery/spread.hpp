// The most even chances, by the sum of their squares, that keep the limits and the caps, place as
// many copies as can be placed, and reach a given expected total (after Xu, Jecmen, Song and Fang,
// "A One-Size-Fits-All Approach to Improving Randomness in Paper Assignment", 2023).
//
// Sweeps in floating point find them, for a weight on the total that a secant search adjusts. They
// are then rounded, and mended so that the limits hold exactly. For the greatest total, an exact
// flow comes first, and the sweeps only spread over its ties.
#pragma once

#include "methods/lottery/balance.hpp"
#include "methods/lottery/chances.hpp"
#include "optimum/best_assignment.hpp"

namespace fairpar {

struct SpreadResult {
  // If the total is out of reach, the most even of those with the greatest total.
  Chances chances{};
  std::optional<CapShortage> shortage{};  // in the unit of the caps
};

// `best` is the optimum without caps, among the fullest assignments. The denominator is a multiple
// of the caps' unit, and `least_total` is times the denominator; without it, the greatest counts.
// The sets take the place of the problem's groups.
SpreadResult spread(const Problem& problem, SetFamilies families, const BestAssignment& best,
                    const Caps& caps, Size denominator, std::optional<Wide> least_total);

}  // namespace fairpar
