// Values and limits together: what every method and every check is given.
#pragma once

#include "model/limits.hpp"
#include "model/values.hpp"

namespace fairpar {

class Problem {
 public:
  explicit Problem(const Values& values, const Limits& limits = {})
      : values_(values), limits_(limits) {
    values.require_grid();
    values_.masked = limits.conflicts.pairs();
  }

  Size n_agents() const { return values_.n_agents; }
  Size n_items() const { return values_.n_items; }

  // An item that an agent may not hold is no ground for envy, so here it reads as 0. The converse
  // is false: to know whether a pair may be assigned, ask allows().
  const Values& values() const { return values_; }
  const Limits& limits() const { return limits_; }

  const Shares& shares() const { return limits_.shares; }
  bool has_chores() const { return values_.has_negatives; }

  // The tuned kernels are for goods and equal shares.
  bool has_shares_or_chores() const { return shares() || has_chores(); }

  bool allows(Size agent, Index item) const { return !limits_.conflicts.forbids(agent, item); }
  bool forces(Size agent, Index item) const { return limits_.forced.pairs().contains(agent, item); }
  // Whether a method may choose to assign the pair or not.
  bool is_free(Size agent, Index item) const { return allows(agent, item) && !forces(agent, item); }
  std::span<const Index> forced_on(Size agent) const { return limits_.forced.pairs().row(agent); }

  // What a held item adds to the bundle in another agent's eyes. One that was forced on its holder
  // is no ground for envy, so it counts only if it is a chore.
  Value as_seen(Value value, Size holder, Index item) const {
    return value > 0 && limits_.forced && forces(holder, item) ? 0 : value;
  }

  // For each item, the number of agents that it is forced on.
  std::vector<Size> forced_copies() const {
    std::vector<Size> counts(n_items(), 0);
    for (Size i = 0; i < n_agents(); ++i) {
      for (Index item : forced_on(i)) ++counts[item];
    }
    return counts;
  }

  bool has_only_conflicts() const {
    return !(limits_.copies || limits_.capacities || limits_.min_loads || limits_.min_copies ||
             limits_.forced || limits_item_sets());
  }
  bool limits_loads() const { return limits_.capacities || limits_.min_loads; }
  // Whether what an agent may take depends on the items that it holds.
  bool limits_item_sets() const { return limits_.clashes || limits_.groups; }

  Size pieces(Size item) const { return limits_.units.of(item); }
  Size n_pieces() const { return limits_.units.total(n_items()); }

  // An agent holds one copy of an item at most, which bounds both counts.
  Size copies(Size item) const { return std::min(limits_.copies.of(item), n_agents()); }
  Size capacity(Size agent) const { return std::min(limits_.capacities.of(agent), n_pieces()); }
  Size all_copies() const {
    Size count = 0;
    for (Size j = 0; j < n_items(); ++j) count += copies(j);
    return count;
  }
  Size min_load(Size agent) const { return limits_.min_loads.of(agent); }
  Size min_copies(Size item) const { return limits_.min_copies.of(item); }

 private:
  Values values_;
  Limits limits_;
};

}  // namespace fairpar
