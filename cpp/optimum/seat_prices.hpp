// An upper bound on the total under clashes and groups, by Lagrangian relaxation.
//
// Copies and the groups' totals get prices in place of their limits, and lower limits are dropped.
// Each agent then finds its best bundle alone. What the agents gain, plus the price of everything
// on offer, is a bound; prices that follow the excess demand bring it down.
//
// Work O(nm) in parallel for each of up to 150 rounds, and a short search for each agent.
#pragma once

#include "model/problem.hpp"
#include "pram/deadline.hpp"

namespace fairpar {

struct SeatPrices {
  Wide bound;
  std::vector<Wide> of_item;                // rounded to units
  std::vector<std::vector<Index>> bundles;  // that the agents would choose at these prices
};

// After the deadline, it begins no further round.
SeatPrices price_seats(const Problem& problem, pram::Deadline deadline = {});

}  // namespace fairpar
