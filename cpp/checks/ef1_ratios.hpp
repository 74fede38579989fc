// How near each agent is to envy beyond one item.
//
// Work O(nm), and at most O(n) for each pair assigned; the agents are independent.
#pragma once

#include "model/holdings.hpp"

namespace fairpar {

// An agent's value for its own bundle, and the most that it has for another without its best item.
struct Ef1Ratio {
  // Under shares or chores, `less_best` is the least utility that EF1 calls for, and only the order
  // of the two has a meaning.
  Value own = 1, less_best = 1;

  bool is_ef1() const { return own >= less_best; }
};
std::vector<Ef1Ratio> ef1_ratios(const Problem& problem, Holdings holdings);
// Of the agents 0, stride, 2 * stride and so on.
std::vector<Ef1Ratio> sampled_ef1_ratios(const Problem& problem, Holdings holdings, Size stride);

// The least of them, if it is under 1.
Ef1Ratio worst_ef1_ratio(const Problem& problem, Holdings holdings);

}  // namespace fairpar
