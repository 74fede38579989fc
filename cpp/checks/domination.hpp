// An exact test of Pareto optimality among whole allocations, which is coNP-hard.
//
// It searches for an allocation that gives every agent at least as much, and has a greater total.
#pragma once

#include "search/search.hpp"

namespace fairpar {

// The outcome's best is such a solution, if one was found.
Outcome find_dominating(const Choices& choices, std::span<const Value> utility, Budget& budget);

struct Domination {
  std::optional<Owners> better{};
  bool is_settled;
};

// For a feasible allocation. The chores that it gives out are given out in the others too.
Domination find_domination(const Problem& problem, std::span<const Index> owner, Size most_work);

}  // namespace fairpar
