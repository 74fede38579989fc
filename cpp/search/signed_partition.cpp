#include "search/signed_partition.hpp"

namespace fairpar {
namespace {

constexpr Size kMostSigned = 2000;  // bounds the depth
constexpr Size kStepsBetweenLooks = 1 << 12;

class SignedPartitions {
 public:
  SignedPartitions(std::span<const Value> values, Size n, Budget& budget)
      : values_(values), budget_(budget), sums_(n, 0), taker_(values.size()) {
    for (Value value : values) (value > 0 ? goods_ : chores_) += value;
  }

  // The worst bundle has no more than an even part, nor than the heaviest chore with all the goods.
  Value bound() const {
    const Value even = divide_down(goods_ + chores_, std::ssize(sums_));
    return std::min(even, goods_ + std::ranges::min(values_));
  }

  std::optional<Solution> reaching(Value target) {
    target_ = target;
    found_.reset();
    place(0, goods_, chores_);
    return found_;
  }

  bool is_stopped() const { return is_stopped_; }

 private:
  bool can_reach(Value goods, Value chores) const {
    Wide lacking = 0, room = 0;
    for (Value sum : sums_) {
      lacking += std::max<Value>(0, target_ - sum);
      if (goods > 0 || sum - target_ >= -values_.back()) room += sum - target_;
    }
    return lacking <= goods && room + goods + chores >= 0;
  }

  // Of the bundles that have the same sum, only the first is tried.
  void place(Size k, Value goods, Value chores) {
    budget_.work += 4 * std::ssize(sums_);
    if (++budget_.steps % kStepsBetweenLooks == 0) {
      pram::checkpoint();
      is_stopped_ = budget_.is_spent();
    }
    if (!can_reach(goods, chores)) return;
    if (k == std::ssize(values_)) {
      found_ = Solution{taker_, sums_};
      return;
    }
    const Value value = values_[k];
    for (Index b = 0; b < std::ssize(sums_) && !found_ && !is_stopped_; ++b) {
      const bool is_new =
          std::find(sums_.begin(), sums_.begin() + b, sums_[b]) == sums_.begin() + b;
      if (!is_new || (value < 0 && sums_[b] + value < target_)) continue;
      taker_[k] = b;
      sums_[b] += value;
      place(k + 1, goods - std::max<Value>(value, 0), chores - std::min<Value>(value, 0));
      const bool fits_exactly = value < 0 && sums_[b] == target_;  // then no other place is better
      sums_[b] -= value;
      if (fits_exactly) return;
    }
  }

  std::span<const Value> values_;
  Budget& budget_;
  std::vector<Value> sums_;
  std::vector<Index> taker_;
  Value goods_ = 0, chores_ = 0, target_ = 0;
  std::optional<Solution> found_;
  bool is_stopped_ = false;
};

}  // namespace

Partition search_signed_partitions(std::span<const Value> values, Size n, Value floor,
                                   Solution start, Budget& budget) {
  SignedPartitions search(values, n, budget);
  Partition result{std::move(start), std::ssize(values) <= kMostSigned, search.bound()};
  while (result.is_finished) {
    const Value reached = std::ranges::min(result.best->utility);
    if (std::max(reached + 1, floor) > result.most) break;
    const Value target = floor > reached ? floor : reached + 1 + (result.most - reached) / 4;
    if (std::optional<Solution> better = search.reaching(target)) {
      result.best = std::move(better);
    } else if (search.is_stopped()) {
      result.is_finished = false;
    } else {
      result.most = target - 1;
    }
  }
  return result;
}

}  // namespace fairpar
