#include "fair/appraiser.hpp"

namespace fairpar {

std::vector<Size> bundle_sizes(const Values& values, Holdings holdings) {
  std::vector<Size> sizes(values.n_agents, 0);
  for (Size j = 0; j < values.n_items; ++j) {
    for (Index holder : holdings.of(j)) ++sizes[holder];
  }
  return sizes;
}

std::span<const Appraisal> Appraiser::appraise(const Values& values, Holdings holdings,
                                               Capacities capacities, std::span<const Size> sizes,
                                               Index agent) {
  tallies_.resize(values.n_agents);
  seen_.clear();
  Value total = 0, outside = 0;
  values.for_each_valued(agent, [&](Index item, Value value) {
    bool mine = false;
    for (Index holder : holdings.of(item)) {
      Tally& tally = tallies_[holder];
      if (tally.count++ == 0) seen_.push_back({holder, 0, 0, 0, 0});
      tally.sum += value;
      tally.best = std::max(tally.best, value);
      tally.least = std::min(tally.least, value);
      mine |= holder == agent;
    }
    total += value;
    if (!mine) outside = std::max(outside, value);
  });
  total_ = total;
  outside_ = outside;

  const Size capacity = capacities.empty() ? values.n_items : capacities[agent];
  bool too_large = false;
  for (Appraisal& bundle : seen_) {
    const Tally& tally = tallies_[bundle.holder];
    const bool has_worthless_item = tally.count < sizes[bundle.holder];
    bundle.whole = tally.sum;
    bundle.less_best = tally.sum - tally.best;
    bundle.less_least_positive = tally.sum - tally.least;
    bundle.less_least = has_worthless_item ? tally.sum : bundle.less_least_positive;
    too_large |= tally.count > capacity;
  }
  if (too_large) trim_to_capacity(values, holdings, agent, capacity);

  own_ = 0;
  for (const Appraisal& bundle : seen_) {
    if (bundle.holder == agent) own_ = bundle.whole;
    tallies_[bundle.holder] = {};
  }
  return seen_;
}

// Of a bundle too large for the agent, only the best `capacity` items count. Taking out the best
// lets the next one in; taking out the least changes nothing.
void Appraiser::trim_to_capacity(const Values& values, Holdings holdings, Index agent,
                                 Size capacity) {
  overflow_.clear();
  values.for_each_valued(agent, [&](Index item, Value value) {
    for (Index holder : holdings.of(item)) {
      if (tallies_[holder].count > capacity) overflow_.emplace_back(holder, -value);
    }
  });
  std::ranges::sort(overflow_);
  for (Appraisal& bundle : seen_) {
    if (tallies_[bundle.holder].count <= capacity) continue;
    const auto best = std::ranges::lower_bound(overflow_, std::pair{bundle.holder, -kMaxValue});
    bundle.whole = 0;
    for (Size k = 0; k < capacity; ++k) bundle.whole -= best[k].second;
    bundle.less_best = bundle.whole + best[0].second - best[capacity].second;
    bundle.less_least = bundle.less_least_positive = bundle.whole;
  }
}

}  // namespace fairpar
