#include "checks/bundle_evaluator.hpp"

namespace fairpar {
namespace {

bool counts_for(const Problem& problem, Index agent, Index holder, Index item, Value value) {
  return holder == agent || problem.as_seen(value, holder, item) != 0;
}

// The holder's forced items that the agent passes over.
Size hidden_items(const Problem& problem, Holdings holdings, Index agent, Index holder) {
  if (holder == agent) return 0;
  return std::ranges::count_if(problem.forced_on(holder), [&](Index item) {
    return std::ranges::binary_search(holdings.of(item), holder) &&
           !(problem.has_chores() && problem.values().at(agent, item) < 0);
  });
}

}  // namespace

std::span<const BundleValue> BundleEvaluator::evaluate(const Problem& problem, Holdings holdings,
                                                       std::span<const Size> sizes, Index agent) {
  const Values& values = problem.values();
  slot_of_.resize(values.n_agents, kNone);
  tallies_.clear();
  tallies_.reserve(std::min<Size>(values.n_agents, 64));
  if (values.sparse() && !holdings.starts) {
    for (Index item : values.stored.row(agent)) __builtin_prefetch(holdings.holders + item);
  }
  Value total = 0, outside = 0;
  const bool any_forced = static_cast<bool>(problem.limits().forced);
  values.for_each_nonzero(agent, [&, slot_of = slot_of_.data()](Index item, Value value) {
    bool mine = false;
    for (Index holder : holdings.of(item)) {
      if (any_forced && !counts_for(problem, agent, holder, item, value)) continue;
      if (slot_of[holder] == kNone) {
        slot_of[holder] = std::ssize(tallies_);
        tallies_.emplace_back().holder = holder;
      }
      Tally& tally = tallies_[slot_of[holder]];
      tally.sum += value;
      tally.best = std::max(tally.best, value);
      tally.least = std::min(tally.least, value);
      ++tally.count;
      mine |= holder == agent;
    }
    total += value;
    if (!mine) outside = std::max(outside, value);
  });
  total_ = total;
  outside_ = outside;

  const Size capacity = problem.capacity(agent);
  bool too_large = false;
  seen_.resize(tallies_.size());
  for (std::size_t k = 0; k < seen_.size(); ++k) {
    const auto [sum, best, least, count, holder] = tallies_[k];
    const Size hidden = any_forced ? hidden_items(problem, holdings, agent, holder) : 0;
    const Size zeros = sizes[holder] - hidden - count;
    const Value least_of_all = least * (zeros == 0);  // a branch here would be hard to predict
    seen_[k] = {holder, sum, sum - best, sum - least_of_all, sum - least};
    too_large |= count > capacity || (least < 0 && count + zeros > capacity);
  }
  if (too_large) trim_to_capacity(problem, holdings, sizes, agent);

  const Index mine = slot_of_[agent];
  own_ = mine == kNone ? 0 : seen_[mine].whole;
  worst_chore_ = mine == kNone ? 0 : std::min<Value>(0, tallies_[mine].least);
  if (problem.has_chores()) list_one_worthless_bundle(agent);
  for (const Tally& tally : tallies_) slot_of_[tally.holder] = kNone;
  return seen_;
}

void BundleEvaluator::list_one_worthless_bundle(Index agent) {
  for (Index holder = 0; holder < std::ssize(slot_of_); ++holder) {
    if (slot_of_[holder] != kNone || holder == agent) continue;
    seen_.push_back({holder, 0, 0, 0, 0});
    return;
  }
}

// Of a bundle too large for the agent, only the best `capacity` items count. Taking out the best
// lets the next one in; taking out the least changes nothing.
void BundleEvaluator::trim_to_capacity(const Problem& problem, Holdings holdings,
                                       std::span<const Size> sizes, Index agent) {
  const Size capacity = problem.capacity(agent);
  auto zeros_in = [&](const Tally& tally) {  // these matter only where they displace a chore
    if (tally.least > 0) return Size{0};
    return sizes[tally.holder] - hidden_items(problem, holdings, agent, tally.holder) - tally.count;
  };
  auto is_too_large = [&](Index holder) {
    const Tally& tally = tallies_[slot_of_[holder]];
    return tally.count + zeros_in(tally) > capacity;
  };
  overflow_.clear();
  problem.values().for_each_nonzero(agent, [&](Index item, Value value) {
    for (Index holder : holdings.of(item)) {
      if (counts_for(problem, agent, holder, item, value) && is_too_large(holder)) {
        overflow_.push_back({holder, value});
      }
    }
  });
  for (const Tally& tally : tallies_) {
    if (tally.least > 0 || !is_too_large(tally.holder)) continue;
    overflow_.insert(overflow_.end(), std::min(zeros_in(tally), capacity + 1), {tally.holder, 0});
  }
  std::ranges::sort(overflow_, [](const Held& a, const Held& b) {
    return a.holder != b.holder ? a.holder < b.holder : a.value > b.value;
  });
  for (BundleValue& bundle : seen_) {
    if (!is_too_large(bundle.holder)) continue;
    const auto best = std::ranges::lower_bound(overflow_, bundle.holder, {}, &Held::holder);
    bundle.whole = 0;
    for (Size k = 0; k < capacity; ++k) bundle.whole += best[k].value;
    bundle.less_best = bundle.whole - best[0].value + best[capacity].value;
    bundle.less_least = bundle.less_least_positive = bundle.whole;
  }
}

}  // namespace fairpar
