#include "pram/work_span.hpp"

#include <algorithm>
#include <queue>

namespace fairpar::pram {
namespace {

double time_of_step(std::span<const double> tasks, Size processors) {
  std::priority_queue<double, std::vector<double>, std::greater<>> free_at;
  double end = 0;
  for (double seconds : tasks) {
    if (std::ssize(free_at) == processors) {
      seconds += free_at.top();
      free_at.pop();
    }
    free_at.push(seconds);
    end = std::max(end, seconds);
  }
  return end;
}

WorkSpan cost_of(const Trace& trace, Size processors) {
  std::span<const double> rest = trace.seconds;
  WorkSpan cost{.work = rest[0], .time = rest[0], .steps = std::ssize(trace.step_sizes)};
  for (Size size : trace.step_sizes) {
    const auto tasks = rest.subspan(1, size);
    rest = rest.subspan(1 + size);
    cost.work += std::accumulate(tasks.begin(), tasks.end(), 0.0) + rest[0];
    cost.time += time_of_step(tasks, processors) + rest[0];
  }
  return cost;
}

}  // namespace

WorkSpan work_span(std::span<const Trace> runs, Size processors) {
  WorkSpan best;
  Size most_alike = 0;
  for (Trace least : runs) {
    Size alike = 0;
    for (const Trace& other : runs) {
      if (other.step_sizes != least.step_sizes) continue;
      ++alike;
      std::ranges::transform(least.seconds, other.seconds, least.seconds.begin(), std::ranges::min);
    }
    const WorkSpan cost = cost_of(least, processors);
    if (alike > most_alike || (alike == most_alike && cost.work < best.work)) {
      best = cost;
      most_alike = alike;
    }
  }
  return best;
}

}  // namespace fairpar::pram
