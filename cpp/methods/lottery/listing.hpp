// Finds the pairs that a network of chances lacks.
//
// Work O(nm) on dense values. On sparse ones, it walks the pairs worth 0 from the cheapest item up,
// and stops where they no longer pay. The agents are independent.
#pragma once

#include "methods/lottery/chance_network.hpp"

namespace fairpar {

// A pair's score is its value times the weight, less the tolls of its two ends.
struct Wanted {
  double weight;
  std::span<const double> tolls;  // by node; HUGE_VAL bars one
  double floor;                   // which a score must exceed
  // An agent gets its best so many, or as many as it has if that is more.
  Size each;
  std::function<bool(Index tail, Index head, Value value)> admits{};  // an exact test, if any
  std::span<const bool> counted{};  // the agents for whom the weight is not 0, unless all are
};

// Returns the highest score of those that it listed, or -HUGE_VAL if there were none.
double list_best_pairs(ChanceNetwork& network, const Wanted& wanted);

}  // namespace fairpar
