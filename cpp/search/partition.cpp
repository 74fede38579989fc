#include "search/partition.hpp"

namespace fairpar {
namespace {

constexpr Size kMostPartitioned = 2000;  // bounds the depth
constexpr Size kWorkBetweenLooks = 1 << 16;

// The furthest amount from `good` toward `bad` that passes a test, which `good` does.
template <class Test>
Value furthest(Value good, Value bad, Test&& passes) {
  while (std::abs(bad - good) > 1) {
    const Value middle = std::midpoint(good, bad);
    if (passes(middle)) {
      good = middle;
    } else {
      bad = middle;
    }
  }
  return good;
}

class Partitions {
 public:
  Partitions(std::span<const Value> values, Size n, const Aim& aim, std::optional<Solution> start,
             Budget& budget)
      : values_(values),
        n_(n),
        aim_(aim),
        budget_(budget),
        fills_to_floor_(aim.goal == Goal::maximin),
        best_(std::move(start)),
        total_(total_of(values)) {
    if (!aim.floors.empty()) pram::raise(floor_, aim.floors[0]);
    if (aim.envy == Envy::ef) pram::raise(floor_, ceil_div(total_, n));
    bound_worst_bundle();
  }

  Partition run() && {
    if (std::ssize(values_) > kMostPartitioned) return {std::move(best_), false, most_};
    taker_.assign(values_.size(), kNone);
    sums_.resize(n_);
    if (fills_to_floor_) {
      bisect_floor();
    } else {
      start_bundle(0, total_);
    }
    return {std::move(best_), !is_stopped_, most_};
  }

 private:
  struct Bundle {
    Index agent;
    Value rest;         // the sum of the items that earlier bundles have left
    Value least, most;  // for its own sum
  };

  // An item worth more than an even part is best left in a bundle alone.
  void bound_worst_bundle() {
    auto others = values_;
    Size bundles = n_;
    Value rest = total_;
    for (; bundles > 1 && !others.empty() && others[0] > rest / bundles; --bundles) {
      rest -= others[0];
      others = others.subspan(1);
    }
    for (Value value : others) step_ = std::gcd(step_, value);
    most_ = others.empty() ? 0 : rest / bundles / step_ * step_;
  }

  // Targets a quarter of the way up find good splits quickly, and the last is just above the best.
  // A floor that the aim sets is tried first, as it is likely to be out of reach.
  void bisect_floor() {
    const Value least_wanted = floor_;
    while (!is_stopped_) {
      const Value reached = best_ ? std::ranges::min(best_->utility) : 0;
      if (std::max(reached + 1, least_wanted) > most_) return;
      floor_ = least_wanted > reached + 1 ? ceil_div(least_wanted, step_) * step_
                                          : reached + step_ * (1 + (most_ - reached) / step_ / 4);
      start_bundle(0, total_);
      if (!std::exchange(is_enough_, false) && !is_stopped_) most_ = floor_ - step_;
    }
  }

  // If the agent had this sum, and the later agents even parts of the rest.
  bool could_beat(Index agent, Value sum, Value rest) {
    sums_[agent] = sum;
    rest -= sum;
    for (Index later = agent + 1; later < n_; ++later) {
      sums_[later] = rest / (n_ - later);
      rest -= sums_[later];
    }
    budget_.work += 32 * n_;
    return std::ranges::min(sums_) >= floor_ &&
           (!best_ || is_better({}, aim_, sums_, best_->utility));
  }

  void start_bundle(Index agent, Value rest) {
    ++budget_.steps;
    const Value even = fills_to_floor_ ? 0 : rest / (n_ - agent);
    if (!fills_to_floor_ && !could_beat(agent, even, rest)) return;
    if (agent + 1 == n_) return keep();
    const Size largest = std::ranges::find(taker_, kNone) - taker_.begin();
    Bundle bundle{agent, rest, values_[largest], values_[largest]};
    if (fills_to_floor_) {
      bundle.least = floor_;
      bundle.most = rest - (n_ - agent - 1) * floor_;
    } else if (values_[largest] <= even) {  // otherwise it is best left alone
      auto passes = [&](Value sum) { return could_beat(agent, sum, rest); };
      bundle.least = furthest(even, 0, passes);
      bundle.most = furthest(even, rest, passes);
    }
    add(largest, bundle, 0, rest);
  }

  // Adds the item, and then tries smaller ones. `later` is the sum of the unused from this one on.
  void add(Size item, const Bundle& bundle, Value sum, Value later) {
    sum += values_[item];
    later -= values_[item];
    if (sum > bundle.most || must_stop()) return;
    taker_[item] = bundle.agent;
    if (sum >= bundle.least) {
      sums_[bundle.agent] = sum;
      start_bundle(bundle.agent + 1, bundle.rest - sum);
    }
    if (sum < bundle.least || !fills_to_floor_) add_smaller(item, bundle, sum, later);
    taker_[item] = kNone;
  }

  // Of the items that would bring the bundle up to the floor, the least is as good as any.
  void add_smaller(Size item, const Bundle& bundle, Value sum, Value later) {
    Value tried = 0;
    Size completing = kNone, next = item + 1;
    for (; later > 0 && sum + later >= bundle.least; ++next) {
      if (taker_[next] != kNone) continue;
      const Value value = values_[next];
      if (fills_to_floor_ && sum + value >= floor_) {
        completing = next;
      } else {
        if (completing != kNone) add(std::exchange(completing, kNone), bundle, sum, later);
        if (value != std::exchange(tried, value)) add(next, bundle, sum, later);
      }
      later -= value;
    }
    budget_.work += 2 * (next - item);
    if (completing != kNone) add(completing, bundle, sum, later);
  }

  // Gives the last agent the rest, and moves items to the poorest for as long as that evens out.
  void keep() {
    best_ = {taker_, std::vector<Value>(n_, 0)};
    auto& [taker, utility] = *best_;
    std::ranges::replace(taker, kNone, Index(n_ - 1));
    for (Size k = 0; k < std::ssize(values_); ++k) utility[taker[k]] += values_[k];
    bool moved = true;
    while (moved) {
      moved = false;
      for (Size k = 0; k < std::ssize(values_); ++k) {
        const Index poorest = std::ranges::min_element(utility) - utility.begin();
        if (utility[taker[k]] - values_[k] <= utility[poorest]) continue;
        utility[taker[k]] -= values_[k];
        utility[poorest] += values_[k];
        taker[k] = poorest;
        moved = true;
      }
      budget_.work += n_ * std::ssize(values_);
    }
    is_enough_ =
        fills_to_floor_ || (!aim_.enough.empty() && !is_better({}, aim_, aim_.enough, utility));
  }

  bool must_stop() {
    if (is_enough_ || is_stopped_) return true;
    if (budget_.work < next_look_ && budget_.steps < budget_.most_steps) return false;
    return looks_up_and_stops();
  }

  [[gnu::noinline]] bool looks_up_and_stops() {
    next_look_ = std::min(budget_.work + kWorkBetweenLooks, budget_.most_work);
    pram::checkpoint();
    budget_.report();
    is_stopped_ = budget_.is_spent();
    return is_stopped_;
  }

  std::span<const Value> values_;
  Size n_;
  const Aim& aim_;
  Budget& budget_;
  bool fills_to_floor_;
  std::optional<Solution> best_;
  std::vector<Index> taker_;
  std::vector<Value> sums_;
  Value total_, floor_ = 1;
  Value most_ = 0, step_ = 0;  // the worst bundle's sum is at most this, and a multiple of that
  Size next_look_ = 0;
  bool is_stopped_ = false, is_enough_ = false;
};

}  // namespace

bool is_partitioning(const Choices& choices, const Aim& aim) {
  const bool are_alike =
      std::ranges::count(choices.twin, kNone) == 1 && !choices.shares &&
      std::ranges::count(choices.base, 0) == choices.n && choices.m_valued == choices.m &&
      std::ranges::adjacent_find(aim.floors, std::not_equal_to<>()) == aim.floors.end();
  return are_alike && aim.goal != Goal::total && !choices.problem.has_chores() &&
         choices.n <= choices.m && choices.m <= kMostPartitioned &&
         choices.m <= choices.n * choices.room[0];
}

Partition search_partitions(std::span<const Value> values, Size n, const Aim& aim,
                            std::optional<Solution> start, Budget& budget) {
  return Partitions(values, n, aim, std::move(start), budget).run();
}

}  // namespace fairpar
