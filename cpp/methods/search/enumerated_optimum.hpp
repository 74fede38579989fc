// The best Nash welfare or leximin order of a small instance, under any limits.
//
// It tries every assignment that could beat the best so far even if each agent got all that it
// still might. All comparisons are exact, so its proof holds for values of any size.
#pragma once

#include <optional>

#include "pram/deadline.hpp"
#include "search/aim.hpp"

namespace fairpar {

struct EnumeratedOptimum {
  std::optional<HolderLists> better;  // than the utilities that it was given
  bool is_finished = false;           // never, on an instance that is not small
};

// Among the feasible assignments that place `least_placed` copies or more.
EnumeratedOptimum enumerated_optimum(const Problem& problem, const Aim& aim,
                                     std::span<const Value> to_beat, Size least_placed,
                                     Size most_steps, pram::Deadline deadline);

}  // namespace fairpar
