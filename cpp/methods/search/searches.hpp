// The methods that rest on the exact search. They honour conflicts, forced pairs and shares; and
// given a feasible allocation to start from, capacities and minimum loads too.
//
// Each leaves out the items that are worth 0 to all. If the budget runs out, it returns its best.
#pragma once

#include "search/search.hpp"

namespace fairpar {

struct SearchResult {
  Owners owner;
  bool is_optimal = false;
  // In units: on the weighted geometric mean of the positive utilities, or for leximin, and with
  // chores, on the least utility for each unit of share.
  double bound = 0;
  // As far as they were proved.
  bool is_po = false, has_maximin_shares = false;
  Size levels_proved = 0;  // of leximin, where it is not optimal
};

// The most agents with something, and then the greatest product of their utilities, each to the
// power of its share (Caragiannis and others, "The Unreasonable Fairness of Maximum Nash Welfare").
SearchResult max_nash(const Problem& problem, Budget& budget);

// The best for the worst off, then for the next, for so many levels; and then the greatest total.
SearchResult leximin(const Problem& problem, Size levels, Budget& budget);

// Either of those two, under limits on the loads; without `levels`, the Nash welfare.
SearchResult optimum_from(const Problem& problem, std::span<const Index> start,
                          std::optional<Size> levels, Budget& budget);

struct FairestOptions {
  Efficiency efficiency = Efficiency::po;
  // Under limits on the loads, a feasible allocation; the chores that it gives out stay given out.
  // Otherwise none, or one that is EFX over valued goods, and fPO. The result is then so too.
  std::span<const Index> start{};
};

// Among the efficient EF1 allocations, the best by EF, maximin shares, EFX over valued goods, and
// Nash welfare, in that order. What is not defined is passed over; with chores, leximin comes last.
SearchResult fairest(const Problem& problem, FairestOptions options, Budget& budget);

}  // namespace fairpar
