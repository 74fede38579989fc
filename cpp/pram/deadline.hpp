// The moment at which a caller's time limit is reached.
#pragma once

#include <chrono>
#include <cmath>

namespace fairpar::pram {

class Deadline {
 public:
  Deadline() = default;  // never
  static Deadline in(double seconds) { return Deadline(now() + seconds); }

  bool is_set() const { return at_ < HUGE_VAL; }
  bool has_passed() const { return is_set() && now() >= at_; }
  bool is_before(Deadline other) const { return at_ < other.at_; }

 private:
  explicit Deadline(double at) : at_(at) {}
  static double now() {
    const auto time = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>(time).count();
  }

  double at_ = HUGE_VAL;
};

// What a checkpoint throws once the deadline of a Cutoff has passed.
struct OutOfTime {};

// While it lives, work on this thread ends at the first checkpoint after the deadline.
class Cutoff {
 public:
  explicit Cutoff(Deadline deadline);
  ~Cutoff();
  Cutoff(const Cutoff&) = delete;
  Cutoff& operator=(const Cutoff&) = delete;

 private:
  Deadline outer_;
};

// Runs the work, and returns false if it was cut short, by this deadline or by an outer one.
template <class Work>
bool finishes_by(Deadline deadline, Work&& work) {
  try {
    const Cutoff cutoff(deadline);
    work();
    return true;
  } catch (const OutOfTime&) {
    return false;
  }
}

}  // namespace fairpar::pram
