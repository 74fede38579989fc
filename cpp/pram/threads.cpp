#include "pram/threads.hpp"

#include <pthread.h>

#include <chrono>
#include <exception>
#include <stdexcept>

namespace fairpar::pram {
namespace {

using Clock = std::chrono::steady_clock;
constexpr auto kPollInterval = std::chrono::milliseconds(100);

struct Abandoned {};  // thrown in a team after another of its threads has failed

struct ThreadState {
  void (*poll)() = nullptr;
  Clock::time_point next_poll{};
  const std::atomic<bool>* team_failed = nullptr;
  Clock::duration in_teams{};
  int started = 1;  // the size of the last team that this thread led
};
thread_local ThreadState state;

// A forked child inherits libgomp's record of the workers but not the workers, and would wait for
// them for ever. Retiring them before the fork lets both processes start new ones.
void retire_workers() {
  omp_pause_resource_all(omp_pause_soft);
  state.started = 1;
}
[[maybe_unused]] const int fork_handler = pthread_atfork(retire_workers, nullptr, nullptr);

// OpenMP ends the process when it cannot start a thread, so first see that the stacks would fit.
void require_room_for(int new_threads) {
  pthread_attr_t attributes;
  std::size_t stack = 0;
  pthread_attr_init(&attributes);
  pthread_attr_getstacksize(&attributes, &stack);
  pthread_attr_destroy(&attributes);
  const std::size_t bytes = (stack + (1 << 20)) * new_threads;
  void* room = mmap(nullptr, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (room == MAP_FAILED) throw std::bad_alloc();
  munmap(room, bytes);
}

}  // namespace

int thread_count() { return omp_get_max_threads(); }

void set_thread_count(int count) {
  if (count < 1) throw std::invalid_argument("the number of threads must be at least 1");
  omp_set_num_threads(count);
}

Watch::Watch(void (*poll)()) : outer_(std::exchange(state.poll, poll)) { state.next_poll = {}; }
Watch::~Watch() { state.poll = outer_; }

void checkpoint() {
  ThreadState& mine = state;
  if (mine.team_failed && mine.team_failed->load(std::memory_order_relaxed)) throw Abandoned{};
  if (!mine.poll) return;
  const auto now = Clock::now();
  if (now < mine.next_poll) return;
  const bool first = mine.next_poll == Clock::time_point{};
  mine.next_poll = now + kPollInterval;
  if (!first) mine.poll();
}

double parallel_seconds() { return std::chrono::duration<double>(state.in_teams).count(); }

void run_team(Size chunks, const std::function<void(Size)>& body) {
  const int team = thread_count();
  if (team > state.started) require_room_for(team - state.started);
  state.started = team;

  const auto start = Clock::now();
  alignas(64) std::atomic<Size> next = 0;
  alignas(64) std::atomic<bool> failed = false;
  std::exception_ptr failure;
#pragma omp parallel num_threads(team)
  {
    // This sets up the thread's exception state now, and not when memory has run out.
    [[maybe_unused]] volatile int pending = std::uncaught_exceptions();
    state.team_failed = &failed;
    try {
      for (Size chunk = next++; chunk < chunks; chunk = next++) {
        checkpoint();
        body(chunk);
      }
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
    state.team_failed = nullptr;
  }
  state.in_teams += Clock::now() - start;
  if (failure) std::rethrow_exception(failure);
}

}  // namespace fairpar::pram
