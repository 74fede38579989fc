// Threads as PRAM processors.
//
// A thread stands for a block of processors (Brent's scheduling). Every parallel step in the
// library goes through parallel_for, which keeps small inputs on one thread, carries exceptions
// out of the team, and lets the caller cancel.
#pragma once

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <functional>

#include "pram/types.hpp"

#ifndef _OPENMP
#error "fairpar needs OpenMP: compile with -fopenmp"
#endif

namespace fairpar::pram {

// Work, in simple steps, that is worth handing to another thread.
inline constexpr Size kGrain = 1 << 15;

// The most threads that parallel steps started from the calling thread use. Unless a number was
// asked for, here or from OpenMP, it is one for each core within the process's CPU quota.
int thread_count();

// Asks for so many, or with 0 for the default, and returns what was asked for before. Other users
// of OpenMP are not affected; if one of them sets a number afterwards, that counts.
int set_thread_count(int count);

// Whether a step of this much work should stay on one thread for now; see backoff.hpp.
bool is_resting(Size work);

// The threads that a step of this much work gets: one if it is small or already inside a team.
inline int team_size(Size work) {
  return work < 2 * kGrain || omp_in_parallel() || is_resting(work) ? 1 : thread_count();
}

// While it lives, checkpoints on this thread call `poll` about ten times a second. To cancel the
// computation, `poll` throws.
class Watch {
 public:
  explicit Watch(void (*poll)());
  ~Watch();
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;

 private:
  void (*outer_)();
};

// A place where long work may be cancelled, by an exception: see Watch, and deadline.hpp.
// Costs a reading of the clock.
void checkpoint();

// For tight serial loops: passes a checkpoint each time a grain of work has added up.
class Pacer {
 public:
  void add(Size work) {
    if ((since_ += work) < kGrain) return;
    since_ = 0;
    checkpoint();
  }

 private:
  Size since_ = 0;
};

// The time that the calling thread has spent leading teams. The rest of a kernel's time is serial.
double parallel_seconds();

// A function of the tasks in [begin, end), without its type. So each loop is compiled once, and not
// once for a team and again for one thread.
struct TaskRange {
  void (*run)(const void* body, Size begin, Size end);
  const void* body;
};

void run_tasks(Size tasks, Size work, TaskRange range);

// Calls body(task) for each task in [0, tasks). `work` estimates the steps of all tasks together.
template <class Body>
void parallel_for(Size tasks, Size work, const Body& body) {
  auto run = [](const void* erased, Size begin, Size end) {
    for (Size task = begin; task < end; ++task) (*static_cast<const Body*>(erased))(task);
  };
  run_tasks(tasks, work, {run, &body});
}

// Calls body(begin, end) on blocks of kGrain that cover [0, count), the same on any thread count.
template <class Body>
void parallel_blocks(Size count, Body&& body) {
  parallel_for(ceil_div(count, kGrain), count,
               [&](Size b) { body(b * kGrain, std::min(count, (b + 1) * kGrain)); });
}

// An array of `count` copies of `value`.
template <class T>
Array<T> filled(Size count, T value) {
  Array<T> result(count);
  parallel_blocks(
      count, [&](Size begin, Size end) { std::fill(&result[begin], result.data() + end, value); });
  return result;
}

// Replaces `whole` by the parts, end to end.
template <class T>
void concatenate(const std::vector<Array<T>>& parts, Array<T>& whole) {
  std::vector<Size> starts{0};
  for (const Array<T>& part : parts) starts.push_back(starts.back() + std::ssize(part));
  whole.clear();
  whole.resize(starts.back());
  parallel_for(std::ssize(parts), starts.back(),
               [&](Size p) { std::ranges::copy(parts[p], whole.begin() + starts[p]); });
}

// Concurrent writes with a priority rule: the least value wins.
template <class T>
void write_min(std::atomic<T>& cell, T value) {
  T seen = cell.load(std::memory_order_relaxed);
  while (value < seen && !cell.compare_exchange_weak(seen, value)) {
  }
}

// The same, where the greatest wins.
template <class T>
void write_max(std::atomic<T>& cell, T value) {
  T seen = cell.load(std::memory_order_relaxed);
  while (value > seen && !cell.compare_exchange_weak(seen, value)) {
  }
}

// One T for each thread, for scratch space and partial results.
template <class T>
class PerThread {
 public:
  PerThread() : slots_(std::max(thread_count(), omp_get_thread_num() + 1)) {}
  T& local() { return slots_[omp_get_thread_num()].value; }

  template <class Visit>
  void for_each(Visit&& visit) {
    for (Slot& slot : slots_) visit(slot.value);
  }

 private:
  struct alignas(64) Slot {
    T value{};
  };
  std::vector<Slot> slots_;
};

}  // namespace fairpar::pram
