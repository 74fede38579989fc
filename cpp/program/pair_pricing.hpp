// The pricing pass of a restricted master: given its duals, the reduced gain of every pair that it
// does not list.
//
// The pairs are never stored. An agent's row of reduced gains is made from its values and the duals
// of the groups that it is in, and only the best of each agent and of each item are kept.
// Work O(nm) for each family; the agents are independent.
#pragma once

#include "model/pair_sums.hpp"
#include "model/problem.hpp"

namespace fairpar::program {

// A pair gains its value times its agent's slope, and each step's gain if it is above that level.
struct PairGains {
  struct Step {
    Value level;
    double gain;
  };
  std::span<const double> slopes;
  std::vector<Step> steps;
};

// The duals that are not 0, by rising group.
struct FamilyDuals {
  PairSums sums;
  Pattern members;  // of each group of items
  std::span<const Size> groups;
  std::span<const double> duals;
};

struct PricingRequest {
  Pattern listed;
  double floor;  // which a reduced gain must exceed
  Size each_agent, each_item;
  std::span<const Size> most_loads;
};

struct PricedPairs {
  std::vector<Index> agents, items;  // one may come twice
  Size above_floor = 0;              // with those that were not kept
  // No assignment gets more from the reduced gains of unlisted pairs. Each is rounded up by far
  // more than floating point can lose, so this is a true bound.
  double most_gained = 0;
};

PricedPairs price_pairs(const Problem& problem, const PairGains& gains,
                        std::span<const FamilyDuals> families, const PricingRequest& request);

}  // namespace fairpar::program
