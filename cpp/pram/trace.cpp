#include "pram/trace.hpp"

#include <chrono>
#include <stdexcept>

namespace fairpar::pram {
namespace {

thread_local Recorder* recorder = nullptr;

// Gives a variable another value for as long as it lives.
template <class T>
class ScopedValue {
 public:
  ScopedValue(T& variable, T value)
      : variable_(variable), before_(std::exchange(variable, value)) {}
  ~ScopedValue() { variable_ = before_; }

 private:
  T& variable_;
  T before_;
};

}  // namespace

double steady_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

Recorder::Recorder(Size processors, Stopwatch clock)
    : processors_(processors), clock_(std::move(clock)) {
  constexpr Size kUsualSteps = 64;  // so that finding room for them is not timed
  trace_.step_sizes.reserve(kUsualSteps);
  trace_.seconds.reserve(kUsualSteps);
  last_ = clock_();
}

void Recorder::lap() {
  const double now = clock_();
  const bool must_grow = trace_.seconds.size() == trace_.seconds.capacity();
  trace_.seconds.push_back(now - last_);
  last_ = must_grow ? clock_() : now;  // copying the trace is no part of the next task
}

void Recorder::run_step(Size tasks, const std::function<void(Size)>& run_task) {
  const ScopedValue inside(is_in_step_, true);
  trace_.step_sizes.push_back(0);
  lap();
  for (Size task = 0; task < tasks; ++task) {
    run_task(task);  // if it throws, its time goes to the stretch that follows
    lap();
    ++trace_.step_sizes.back();
  }
}

Trace Recorder::finish() && {
  lap();
  return std::move(trace_);
}

Trace record_trace(const std::function<void()>& call, Size processors, Stopwatch clock) {
  if (recorder) throw std::logic_error("work_span cannot be called inside work_span");
  Recorder mine(processors, std::move(clock));
  const ScopedValue active(recorder, &mine);
  call();
  return std::move(mine).finish();
}

Recorder* active_recorder() { return recorder; }

}  // namespace fairpar::pram
