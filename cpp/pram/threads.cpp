#include "pram/threads.hpp"

#include <chrono>
#include <exception>
#include <stdexcept>

#include "pram/backoff.hpp"
#include "pram/deadline.hpp"
#include "pram/machine.hpp"
#include "pram/platform.hpp"
#include "pram/trace.hpp"

namespace fairpar::pram {
namespace {

using Clock = std::chrono::steady_clock;
constexpr auto kPollInterval = std::chrono::milliseconds(100);

constexpr Size kLongStep = Size{1} << 25;  // beside so much work, waiting for a core costs little

struct Abandoned {};  // thrown in a team after another of its threads has failed

struct ThreadState {
  void (*poll)() = nullptr;
  Clock::time_point next_poll{};
  const std::atomic<bool>* team_failed = nullptr;
  int started = 1;  // the size of the last team that this thread led
  int asked = 0, openmp_when_asked = 0;
  Backoff backoff;
  Deadline deadline;
};
thread_local ThreadState state;

// A forked child inherits libgomp's record of the workers but not the workers, and would wait for
// them for ever. Retiring them before the fork lets both processes start new ones.
void retire_workers() {
  omp_pause_resource_all(omp_pause_soft);
  state.started = 1;
}
[[maybe_unused]] const bool has_fork_handler = (call_before_fork(retire_workers), true);

double seconds_now() {
  return std::chrono::duration<double>(Clock::now().time_since_epoch()).count();
}

// The number of threads that someone has asked for, or 0.
int asked_count() {
  static const int cores = omp_get_num_procs();
  static const bool by_environment = std::getenv("OMP_NUM_THREADS") != nullptr;
  const int openmp = omp_get_max_threads();
  if (state.asked > 0) return openmp == state.openmp_when_asked ? state.asked : openmp;
  return by_environment || openmp != cores ? openmp : 0;
}

// Whether a step of this much work should stay on one thread for now; see backoff.hpp.
bool is_resting(Size work) {
  return work < kLongStep && state.backoff.is_resting(seconds_now()) && asked_count() == 0;
}

}  // namespace

int thread_count() {
  static const int quota = cpu_quota().value_or(std::numeric_limits<int>::max());
  const int asked = asked_count();
  return std::min(asked > 0 ? asked : std::min(omp_get_max_threads(), quota),
                  omp_get_thread_limit());
}

int set_thread_count(int count) {
  if (count < 0) throw std::invalid_argument("the number of threads must not be negative");
  state.openmp_when_asked = omp_get_max_threads();
  return std::exchange(state.asked, count);
}

Size team_size(Size work) {
  if (work < 2 * kGrain || omp_in_parallel()) return 1;
  if (const Recorder* recorder = active_recorder()) {
    return std::min(work / kGrain, recorder->processors());
  }
  return is_resting(work) ? 1 : std::min<Size>(work / kGrain, thread_count());
}

Watch::Watch(void (*poll)()) : outer_(std::exchange(state.poll, poll)) { state.next_poll = {}; }
Watch::~Watch() { state.poll = outer_; }

Cutoff::Cutoff(Deadline deadline) : outer_(state.deadline) {
  if (deadline.is_before(outer_)) state.deadline = deadline;
}
Cutoff::~Cutoff() { state.deadline = outer_; }

void checkpoint() {
  ThreadState& mine = state;
  if (mine.team_failed && mine.team_failed->load(std::memory_order_relaxed)) throw Abandoned{};
  if (mine.deadline.has_passed()) throw OutOfTime{};
  if (!mine.poll) return;
  const auto now = Clock::now();
  if (now < mine.next_poll) return;
  const bool first = mine.next_poll == Clock::time_point{};
  mine.next_poll = now + kPollInterval;
  if (!first) mine.poll();
}

namespace {

template <class Body>
void run_team(Size chunks, Size work, const Body& body) {
  const int team = thread_count();
  const bool starts_threads = team > state.started;
  if (starts_threads) require_room_for(team - state.started);
  state.started = team;

  const auto start = Clock::now();
  alignas(64) std::atomic<Size> next = 0;
  alignas(64) std::atomic<bool> failed = false;
  std::exception_ptr failure;
  double busy = 0;
#pragma omp parallel num_threads(team) reduction(+ : busy)
  {
    // This sets up the thread's exception state now, and not when memory has run out.
    [[maybe_unused]] volatile int pending = std::uncaught_exceptions();
    state.team_failed = &failed;
    busy -= thread_seconds();
    try {
      for (Size chunk = next++; chunk < chunks; chunk = next++) {
        checkpoint();
        body(chunk);
      }
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
    busy += thread_seconds();
    state.team_failed = nullptr;
  }
  const auto elapsed = Clock::now() - start;
  if (work < kLongStep && !starts_threads && asked_count() == 0) {
    state.backoff.record(seconds_now(), std::chrono::duration<double>(elapsed).count(), busy);
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace

void run_tasks(Size tasks, Size work, TaskRange range) {
  if (tasks <= 0) return;
  if (work < kGrain) return range.run(range.body, 0, tasks);
  const Size chunk = std::max<Size>(1, kGrain / (work / tasks + 1));
  const Size chunks = ceil_div(tasks, chunk);
  auto run_chunk = [&](Size c) {
    range.run(range.body, c * chunk, std::min(tasks, (c + 1) * chunk));
  };
  auto run_alone = [&](Size c) {
    checkpoint();
    run_chunk(c);
  };
  if (chunks > 1 && work >= 2 * kGrain) {
    Recorder* recorder = active_recorder();
    if (recorder && !recorder->is_in_step()) return recorder->run_step(chunks, run_alone);
    if (team_size(work) > 1) return run_team(chunks, work, run_chunk);
  }
  for (Size c = 0; c < chunks; ++c) run_alone(c);
}

}  // namespace fairpar::pram
