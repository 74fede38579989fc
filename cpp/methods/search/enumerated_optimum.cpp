#include "methods/search/enumerated_optimum.hpp"

#include "methods/assignment/pair_enumeration.hpp"

namespace fairpar {
namespace {

bool has_minimums(const Limits& limits) {
  return limits.min_loads || limits.min_copies || !limits.groups.with_minimums.empty();
}

class OptimumSearch final : PairEnumeration {
 public:
  OptimumSearch(const Problem& problem, const Aim& aim, std::span<const Value> to_beat,
                Size least_placed, Size most_steps)
      : PairEnumeration(problem, most_steps,
                        /*valued_only=*/least_placed == 0 && !has_minimums(problem.limits())),
        aim_(aim),
        least_placed_(least_placed),
        best_(to_beat.begin(), to_beat.end()),
        hoped_(n_) {}

  EnumeratedOptimum run(pram::Deadline deadline) && {
    pram::finishes_by(deadline, [&] { found_.is_finished = enumerate(); });
    return std::move(found_);
  }

 private:
  bool is_promising(Index item) override {
    Size room = 0;
    for (Index i = 0; i < n_; ++i) {
      hoped_[i] = most_utility(i, item);
      room += room_from(i, item);
    }
    if (placed() + std::min(room, copies_from(item)) < least_placed_) return false;
    return is_better(problem_.shares(), aim_, hoped_, best_);
  }

  void consider() override {
    best_ = held().utilities();
    found_.better = held().to_lists();
  }

  const Aim& aim_;
  Size least_placed_;
  std::vector<Value> best_, hoped_;
  EnumeratedOptimum found_;
};

}  // namespace

EnumeratedOptimum enumerated_optimum(const Problem& problem, const Aim& aim,
                                     std::span<const Value> to_beat, Size least_placed,
                                     Size most_steps, pram::Deadline deadline) {
  if (!suits_enumeration(problem)) return {};
  return OptimumSearch(problem, aim, to_beat, least_placed, most_steps).run(deadline);
}

}  // namespace fairpar
