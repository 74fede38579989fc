#include "checks/ef1_ratios.hpp"

#include <numeric>

#include "checks/bundle_evaluator.hpp"
#include "checks/large_items.hpp"

namespace fairpar {
namespace {

// The items that can be envied, bundle after bundle.
struct EnviableItems {
  std::vector<Size> starts{0};
  std::vector<Index> items;
  Size largest = 0;  // the size of a bundle

  EnviableItems(const Problem& problem, Holdings holdings) {
    std::vector<std::vector<Index>> bundles(problem.n_agents());
    for (Index j = 0; j < problem.n_items(); ++j) {
      for (Index holder : holdings.of(j)) {
        if (!problem.forces(holder, j)) bundles[holder].push_back(j);
      }
    }
    for (const std::vector<Index>& bundle : bundles) {
      items.insert(items.end(), bundle.begin(), bundle.end());
      pram::raise(largest, std::ssize(bundle));
      starts.push_back(std::ssize(items));
    }
  }
};

// The sum of the best `capacity` items after the very best.
Value next_best(std::span<const Index> bundle, const Value* row, Size capacity) {
  std::vector<Value> worth;
  worth.reserve(bundle.size());
  for (Index item : bundle) worth.push_back(row[item]);
  std::ranges::partial_sort(worth, worth.begin() + capacity + 1, std::greater<>());
  return std::reduce(worth.begin() + 1, worth.begin() + capacity + 1);
}

struct RowScratch {
  Array<Value> row;
  std::vector<Index> seen_by;  // for each bundle, the last agent that found a large item in it
};

// For a dense row of goods, and an agent that is within its capacity.
Ef1Ratio from_row(const Problem& problem, Holdings holdings, const EnviableItems& enviable,
                  Index agent, RowScratch& scratch) {
  scratch.row.resize(problem.n_items());
  const Value* row = problem.values().block(agent, 0, problem.n_items(), scratch.row.data());
  const Size capacity = problem.capacity(agent);
  Ef1Ratio ratio{0, 0};
  auto add_up = [&](Index k) {
    const std::span bundle(enviable.items.data() + enviable.starts[k],
                           enviable.items.data() + enviable.starts[k + 1]);
    Value sum = 0, best = 0;
    for (Index item : bundle) {
      sum += row[item];
      pram::raise(best, row[item]);
    }
    if (k == agent) {
      ratio.own = sum;
    } else if (sum - best > ratio.less_best) {
      const bool fits = std::ssize(bundle) <= capacity + 1;
      pram::raise(ratio.less_best, fits ? sum - best : next_best(bundle, row, capacity));
    }
  };
  auto look_at = [&](Index item) {
    for (Index k : holdings.of(item)) {
      if (std::exchange(scratch.seen_by[k], agent) == agent) add_up(k);
    }
  };
  add_up(agent);
  scratch.seen_by.resize(problem.n_agents(), kNone);
  if (!for_each_large_item(row, problem.n_items(), enviable.largest, ratio.less_best, look_at)) {
    for (Index k = 0; k < problem.n_agents(); ++k) add_up(k);
  }
  for (Index item : problem.forced_on(agent)) {
    if (std::ranges::binary_search(holdings.of(item), agent)) ratio.own += row[item];
  }
  return ratio;
}

}  // namespace

std::vector<Ef1Ratio> ef1_ratios(const Problem& problem, Holdings holdings) {
  const std::vector<Size> sizes = bundle_sizes(problem, holdings);
  const EnviableItems enviable(problem, holdings);
  std::vector<Ef1Ratio> ratios(problem.n_agents(), {0, 0});
  if (enviable.largest <= 1 && !problem.has_chores()) {  // without its one item, a bundle is empty
    for (Index j = 0; j < problem.n_items(); ++j) {
      for (Index holder : holdings.of(j)) ratios[holder].own += problem.values().at(holder, j);
    }
    return ratios;
  }
  pram::PerThread<BundleEvaluator> evaluators;
  pram::PerThread<RowScratch> buffers;
  pram::parallel_for(problem.n_agents(), 4 * problem.values().work(), [&](Size i) {
    const bool suits_row = !problem.values().sparse() &&
                           problem.n_agents() <= 8 * problem.n_items() &&
                           !problem.has_shares_or_chores();
    if (suits_row && sizes[i] <= problem.capacity(i)) {
      ratios[i] = from_row(problem, holdings, enviable, i, buffers.local());
      return;
    }
    BundleEvaluator& evaluator = evaluators.local();
    if (problem.has_chores()) ratios[i].less_best = -kTotalLimit;
    for (const BundleValue& bundle : evaluator.evaluate(problem, holdings, sizes, i)) {
      if (bundle.holder != i) {
        pram::raise(ratios[i].less_best, evaluator.needed_for_ef1(problem, i, bundle));
      }
    }
    ratios[i].own = evaluator.own();
  });
  return ratios;
}

Ef1Ratio worst_ef1_ratio(const Problem& problem, Holdings holdings) {
  Ef1Ratio worst;
  for (const Ef1Ratio& ratio : ef1_ratios(problem, holdings)) {
    if (ratio.is_ef1()) continue;
    if (problem.has_chores()) return ratio;
    if (Wide{ratio.own} * worst.less_best < Wide{worst.own} * ratio.less_best) worst = ratio;
  }
  return worst;
}

}  // namespace fairpar
