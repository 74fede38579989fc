// A run on one thread that stands for a run on many, with the time of each of its pieces.
//
// While a thread records a trace, its kernels cut their steps as they would for so many processors.
// The tasks then run one after another, and each is timed. work_span.hpp adds the times up.
#pragma once

#include <functional>

#include "pram/types.hpp"

namespace fairpar::pram {

inline constexpr Size kUnbounded = std::numeric_limits<Size>::max();  // processors

// Gives the time, in seconds.
using Stopwatch = std::function<double()>;
double steady_seconds();

// Serial stretches and parallel steps alternate, and a stretch comes first and last.
struct Trace {
  std::vector<double> seconds;   // of each stretch and each task, in order
  std::vector<Size> step_sizes;  // the number of tasks in each step
};

class Recorder {
 public:
  Recorder(Size processors, Stopwatch clock);

  // Those that a step could have now. As in a real team, a step inside a task has one.
  Size processors() const { return is_in_step_ ? 1 : processors_; }
  bool is_in_step() const { return is_in_step_; }

  void run_step(Size tasks, const std::function<void(Size)>& run_task);
  Trace finish() &&;

 private:
  void lap();

  Size processors_;
  Stopwatch clock_;
  double last_ = 0;
  bool is_in_step_ = false;
  Trace trace_;
};

// Runs `call` on this thread alone. Throws std::logic_error inside another such call.
Trace record_trace(const std::function<void()>& call, Size processors,
                   Stopwatch clock = steady_seconds);

// The recorder of this thread, or null.
Recorder* active_recorder();

}  // namespace fairpar::pram
