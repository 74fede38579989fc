// The agents' entitlements, as whole numbers that add up to less than 2^62.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "pram/wide.hpp"

namespace fairpar {

// Converts to false where all are equal.
class Shares {
 public:
  Shares() = default;
  explicit Shares(std::span<const Value> shares)
      : shares_(shares), sum_(std::reduce(shares.begin(), shares.end())) {}

  explicit operator bool() const { return !shares_.empty(); }
  Value of(Size agent) const { return shares_.empty() ? 1 : shares_[agent]; }
  Value sum(Size n_agents) const { return shares_.empty() ? n_agents : sum_; }

  // Is the first amount less, for its agent's share, than the second?
  bool is_less(Value amount, Size agent, Value other_amount, Size other) const {
    return Wide{amount} * of(other) < Wide{other_amount} * of(agent);
  }

  // The least whole amount that is as much for `agent` as `amount` is for `other`.
  Value matching(Size agent, Value amount, Size other) const {
    if (of(agent) == of(other)) return amount;
    constexpr Wide kBeyond = Wide{1} << 62;  // no utility reaches this
    return std::clamp(divide_up(Wide{amount} * of(agent), of(other)), -kBeyond, kBeyond - 1);
  }

  // The least utility at which `agent` accepts the bundle of `other` up to one item: the best of
  // that bundle, or its own worst chore, which is 0 if it has none.
  Value needed_for_ef1(Size agent, Value worst_chore, Size other, Value whole,
                       Value less_best) const {
    const Value needed = matching(agent, less_best, other);
    return worst_chore < 0 ? std::min(needed, matching(agent, whole, other) + worst_chore) : needed;
  }

 private:
  std::span<const Value> shares_;
  Value sum_ = 0;
};

}  // namespace fairpar
