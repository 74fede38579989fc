// The best for the worst off under any limits, with a bound, and without an integer program.
//
// With one item each it is exact. Otherwise chains of exchanges improve on several starts, in
// parallel. The work is counted, so the result is the same on any number of threads.
#pragma once

#include "model/holdings.hpp"
#include "pram/deadline.hpp"

namespace fairpar {

struct WorstOffResult {
  HolderLists assignment;
  Size levels_proved = 0;       // so many of the lowest utilities are the best that can be had
  bool is_optimal = false;      // all the levels that were asked for, and then the total
  double least = 0, bound = 0;  // the least utility for each unit of share, and a bound on it
};

// Leximin for so many levels and then the greatest total, among the assignments that place
// `least_placed` copies or more, as `start` does. It is never worse than that.
WorstOffResult raise_worst_off(const Problem& problem, Holdings start, Size levels,
                               Size least_placed, pram::Deadline deadline);

}  // namespace fairpar
