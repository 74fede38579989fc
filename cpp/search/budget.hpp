// What searches may spend, and what one returns.
#pragma once

#include <chrono>
#include <cmath>
#include <functional>
#include <optional>

#include "pram/deadline.hpp"
#include "search/choices.hpp"

namespace fairpar {

struct Outcome {
  std::optional<Solution> best;
  bool is_finished;
  double bound;  // if not finished: on log_nash or the total of the solutions that were not seen
  Size levels_proved = 0;  // if not finished, of leximin
};

// What several searches may spend between them.
struct Budget {
  // A step is a node. Work counts the bids that are looked at, some 300 million a second.
  Size most_steps = kMaxValue, most_work = kMaxValue;
  double most_seconds = HUGE_VAL;
  std::function<void(Size, double)> progress{};  // the steps so far, and the share that is spent
  // The search stops at `most_seconds`. Its start and its bound are cut short only at this.
  pram::Deadline cutoff{};

  Size steps = 0, work = 0;
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();

  Size reported = 0;  // the work at the last call of `progress`

  double share_spent() const;
  bool is_spent() const { return share_spent() >= 1; }
  // For a search that only finds the bound at the root.
  Budget root_alone() const { return {.most_steps = 0, .cutoff = cutoff}; }
  // Calls `progress`, if that is due.
  void report();

  // Runs a search on half of what is left, or on `work_cap` if that is less.
  Outcome on_half(const std::function<Outcome(Budget&)>& search, Size work_cap = kMaxValue);
};

}  // namespace fairpar
