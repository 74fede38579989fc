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
  Partitions(const Choices& choices, const Aim& aim, std::optional<Solution> start, Budget& budget)
      : choices_(choices),
        aim_(aim),
        budget_(budget),
        best_(std::move(start)),
        taker_(choices.m, kNone),
        sums_(choices.n) {
    for (Size k = 0; k < choices.m; ++k) total_ += worth(k);
    if (!aim.floors.empty()) pram::raise(floor_, aim.floors[0]);
    if (aim.envy == Envy::ef) pram::raise(floor_, ceil_div(total_, choices.n));
  }

  Outcome run() && {
    start_bundle(0, total_);
    return {.best = std::move(best_), .is_finished = !is_stopped_, .bound = HUGE_VAL};
  }

 private:
  struct Bundle {
    Index agent;
    Value rest;         // the sum of the items that earlier bundles have left
    Value least, most;  // for its own sum
  };

  Value worth(Size k) const { return choices_.value(0, k); }

  // If the agent had this sum, and the later agents even parts of the rest.
  bool could_beat(Index agent, Value sum, Value rest) {
    sums_[agent] = sum;
    rest -= sum;
    for (Index later = agent + 1; later < choices_.n; ++later) {
      sums_[later] = rest / (choices_.n - later);
      rest -= sums_[later];
    }
    budget_.work += 32 * choices_.n;
    return std::ranges::min(sums_) >= floor_ &&
           (!best_ || is_better(choices_.shares, aim_, sums_, best_->utility));
  }

  void start_bundle(Index agent, Value rest) {
    ++budget_.steps;
    const Value even = rest / (choices_.n - agent);
    if (!could_beat(agent, even, rest)) return;
    if (agent + 1 == choices_.n) return keep();
    const Size largest = std::ranges::find(taker_, kNone) - taker_.begin();
    Bundle bundle{agent, rest, worth(largest), worth(largest)};
    if (worth(largest) <= even) {  // otherwise it is best left alone
      auto passes = [&](Value sum) { return could_beat(agent, sum, rest); };
      bundle.least = furthest(even, 0, passes);
      bundle.most = furthest(even, rest, passes);
    }
    add(largest, bundle, 0, rest);
  }

  // Adds the item, and then tries smaller ones. `later` is the sum of the unused from this one on.
  void add(Size item, const Bundle& bundle, Value sum, Value later) {
    sum += worth(item);
    later -= worth(item);
    if (sum > bundle.most || must_stop()) return;
    taker_[item] = bundle.agent;
    if (sum >= bundle.least) {
      sums_[bundle.agent] = sum;
      start_bundle(bundle.agent + 1, bundle.rest - sum);
    }
    Value tried = 0;
    for (Size next = item + 1; later > 0 && sum + later >= bundle.least; ++next) {
      budget_.work += 2;
      if (taker_[next] != kNone) continue;
      if (worth(next) != std::exchange(tried, worth(next))) add(next, bundle, sum, later);
      later -= worth(next);
    }
    taker_[item] = kNone;
  }

  // Gives the last agent the rest, and moves items to the poorest for as long as that evens out.
  void keep() {
    std::vector<Index> taker = taker_;
    std::ranges::replace(taker, kNone, Index(choices_.n - 1));
    best_ = choices_.solution_of(std::move(taker));
    std::vector<Value>& utility = best_->utility;
    bool moved = true;
    while (moved) {
      moved = false;
      for (Size k = 0; k < choices_.m; ++k) {
        const Index poorest = std::ranges::min_element(utility) - utility.begin();
        if (utility[best_->taker[k]] - worth(k) <= utility[poorest]) continue;
        utility[best_->taker[k]] -= worth(k);
        utility[poorest] += worth(k);
        best_->taker[k] = poorest;
        moved = true;
      }
      budget_.work += choices_.n * choices_.m;
    }
    is_enough_ = !aim_.enough.empty() && !is_better(choices_.shares, aim_, aim_.enough, utility);
  }

  bool must_stop() {
    if (is_enough_ || is_stopped_) return true;
    if (budget_.work < next_look_ && budget_.steps < budget_.most_steps) return false;
    next_look_ = budget_.work + kWorkBetweenLooks;
    pram::checkpoint();
    budget_.report();
    is_stopped_ = budget_.is_spent();
    return is_stopped_;
  }

  const Choices& choices_;
  const Aim& aim_;
  Budget& budget_;
  std::optional<Solution> best_;
  std::vector<Index> taker_;
  std::vector<Value> sums_;
  Value total_ = 0, floor_ = 1;
  Size next_look_ = 0;
  bool is_stopped_ = false, is_enough_ = false;
};

}  // namespace

bool is_partitioning(const Choices& choices, const Aim& aim) {
  const bool are_alike =
      std::ranges::count(choices.twin, kNone) == 1 && !choices.shares &&
      std::ranges::count(choices.base, 0) == choices.n &&
      std::ranges::adjacent_find(aim.floors, std::not_equal_to<>()) == aim.floors.end();
  return are_alike && aim.goal != Goal::total && !choices.problem.has_chores() &&
         choices.n <= choices.m && choices.m <= kMostPartitioned;
}

Outcome search_partitions(const Choices& choices, const Aim& aim, std::optional<Solution> start,
                          Budget& budget) {
  return Partitions(choices, aim, std::move(start), budget).run();
}

}  // namespace fairpar
