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

// The processors that a step of this much work can keep busy: one if it is small or already inside
// a team, and never more than one for each grain. While a trace is recorded, they are simulated.
Size team_size(Size work);

// Into how many parts to cut each of `tasks`, so that the team has enough to share out evenly.
inline Size parts_for(Size tasks, Size work) {
  constexpr Size kTasksEach = 4;  // then a processor that finishes last is a quarter late at most
  const Size team = team_size(work);
  return team == 1 ? 1 : ceil_div(kTasksEach * team, std::max<Size>(1, tasks));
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

// The same, but shared among the threads however small it is. The routes that are there for their
// depth use this, so that they take the same steps at every size.
template <class Body>
void always_parallel_for(Size tasks, Size work, const Body& body) {
  parallel_for(tasks, std::max(work, 2 * kGrain), body);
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

// One T for each thread, for scratch space. For partial results, see merge_parts in tree.hpp.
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
