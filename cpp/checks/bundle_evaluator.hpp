// What one agent thinks of every bundle: the general routine behind verification.
//
// It serves sparse rows, units, capacities, quotas and witnesses. An agent values a bundle by the
// best items of it that it could itself hold, leaving out goods that were forced on another. Work
// O(entries of the row, times their copies); memory O(n). bundle_sums.hpp has a faster variant for
// dense matrices.
#pragma once

#include <functional>

#include "checks/holdable.hpp"
#include "model/holdings.hpp"

namespace fairpar {

// A bundle's worth to one agent: whole, and with one item taken out.
struct BundleValue {
  Index holder;
  Value whole;
  Value less_best;            // without the item that the agent values most, if any (EF1)
  Value less_least;           // without the item that it values least (EFX)
  Value less_least_positive;  // without the least among those that it values at all
};

// With chores, those last two take out goods alone; where there is none to take, they are this.
inline constexpr Value kNoGood = -kTotalLimit;

class BundleEvaluator {
 public:
  // The bundles that hold a good or a chore for `agent`, its own included, in no set order. The
  // rest are worth 0, and if there are chores, one of those is listed too. The result lasts until
  // the next call. `sizes` comes from bundle_sizes.
  std::span<const BundleValue> evaluate(const Problem& problem, Holdings holdings,
                                        std::span<const Size> sizes, Index agent);

  // The same in pieces, so that threads can share a row: evaluators tally ranges of items, one of
  // them takes in the others, and that one concludes.
  void tally(const Problem& problem, Holdings holdings, Index agent, Size begin, Size end);
  void take_in(BundleEvaluator other);
  std::span<const BundleValue> conclude(const Problem& problem, Holdings holdings,
                                        std::span<const Size> sizes, Index agent);

  // Of the agent that was evaluated last:
  Value own() const { return own_; }                  // the worth of its own bundle
  Value total() const { return total_; }              // the worth of all items
  Value outside() const { return outside_; }          // the best item that it does not hold
  Value worst_chore() const { return worst_chore_; }  // that it holds, or 0

  // The least that EFX takes off its burden: its lightest chore. An item worth 0 may count as one,
  // unless the problem has goods. With nothing to take off, it is -kTotalLimit.
  Value lightest_chore(bool counts_zeros) const {
    return counts_zeros && owns_zero_chore_ ? 0 : lightest_chore_;
  }

  // The least utility at which that agent accepts the bundle up to one item.
  Value needed_for_ef1(const Problem& problem, Index agent, const BundleValue& bundle) const {
    return problem.shares().needed_for_ef1(agent, worst_chore_, bundle.holder, bundle.whole,
                                           bundle.less_best);
  }

 private:
  struct Tally {
    Value sum = 0, best = 0, least = kMaxValue;
    Value least_good = kMaxValue, lightest_chore = -kTotalLimit;  // only with chores
    Size count = 0;
    Index holder = kNone;
  };
  struct Held {
    Index holder;
    Value value;
    Size pieces;
  };
  Tally& tally_of(Index holder);
  void conclude_with_chores(const Problem& problem, Holdings holdings, std::span<const Size> sizes,
                            Index agent);
  void trim_to_capacity(const Problem& problem, Holdings holdings, std::span<const Size> sizes,
                        Index agent);
  void trim_to_quotas(const Problem& problem, Holdings holdings, Index agent);

  std::vector<Index> slot_of_;  // each holder's place in the next two, or kNone
  std::vector<Tally> tallies_;
  Array<BundleValue> seen_;
  std::vector<Held> overflow_;  // the items of the bundles that exceed the capacity
  std::vector<std::vector<HoldablePart::Good>> goods_;  // of each bundle, under own quotas
  HoldablePart holdable_;
  Value own_ = 0, total_ = 0, outside_ = 0, worst_chore_ = 0, lightest_chore_ = 0;
  bool owns_zero_chore_ = false;
};

// Evaluates the bundles for each of the agents, and calls visit(agent, its evaluator, its bundles),
// from any thread. Where there are processors to spare, they share each row. Depth O(n + log m),
// unless a bundle must be trimmed to a capacity.
using EvaluationVisit =
    std::function<void(Index, const BundleEvaluator&, std::span<const BundleValue>)>;
void evaluate_each(const Problem& problem, Holdings holdings, std::span<const Size> sizes,
                   std::span<const Index> agents, const EvaluationVisit& visit);

}  // namespace fairpar
