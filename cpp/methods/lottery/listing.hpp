// Finds the pairs that a network of chances lacks, by tolls in floating point, as the sweeps have
// them.
//
// Which of the tied pairs it lists, and in what order, decides the last digits of the chances, and
// so the draws that people replay. That is why a lottery's flows use it too, and not pricing.hpp.
//
// Work O(nm) on dense values. On sparse ones, it walks the pairs worth 0 from the cheapest item up,
// and stops where they no longer pay. The agents are independent.
#pragma once

#include "network/assignment_network.hpp"

namespace fairpar {

// A pair's score is its value times the weight, less the tolls of its two ends.
struct Wanted {
  double weight;
  std::span<const double> tolls;  // by node; HUGE_VAL bars one
  double floor;                   // which a score must exceed
  // An agent gets its best so many, or as many as it has if that is more.
  Size each;
  std::function<bool(const AssignmentNetwork::Pair&)> admits{};  // an exact test, if any
};

// Returns the highest score of those that it listed, or -HUGE_VAL if there were none.
double list_best_pairs(AssignmentNetwork& network, const Wanted& wanted);

}  // namespace fairpar
