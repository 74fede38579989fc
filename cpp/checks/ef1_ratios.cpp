#include "checks/ef1_ratios.hpp"

#include <numeric>

#include "checks/bundle_evaluator.hpp"
#include "checks/large_items.hpp"

namespace fairpar {
namespace {

// A visit to a large item takes as long as adding up bundles in vectors does for this many items.
constexpr Size kItemsForAVisit = 20;

// The items that can be envied, bundle after bundle.
struct EnviableItems {
  std::vector<Size> starts{0};
  std::vector<Index> items;
  Size largest = 0;  // the size of a bundle

  // The bundles of one size, with all their first items, then all their second ones, and so on.
  struct OfASize {
    std::vector<Index> holders, items;
  };
  std::vector<OfASize> by_size;  // if the bundles are small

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
    if (largest > kMostItemsForBar) return;
    by_size.resize(largest + 1);
    for (Index k = 0; k < problem.n_agents(); ++k) by_size[bundles[k].size()].holders.push_back(k);
    for (Size size = 0; size <= largest; ++size) {
      for (Size place = 0; place < size; ++place) {
        for (Index k : by_size[size].holders) by_size[size].items.push_back(bundles[k][place]);
      }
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

// The most that another's bundle of this size is worth without its best item, for many at once.
Value most_less_best(const EnviableItems::OfASize& bundles, Size size, const Value* row,
                     Index agent) {
  return pram::vectorized([=, holders = bundles.holders.data(), items = bundles.items.data(),
                           count = std::ssize(bundles.holders)] {
    Value most = 0, sums[kBlock], bests[kBlock];
    for (Size from = 0; from < count; from += kBlock) {
      const Size width = std::min(kBlock, count - from);
      for (Size k = 0; k < width; ++k) sums[k] = bests[k] = row[items[from + k]];
      for (Size place = 1; place < size; ++place) {
        for (Size k = 0; k < width; ++k) {
          const Value value = row[items[place * count + from + k]];
          sums[k] += value;
          pram::raise(bests[k], value);
        }
      }
      for (Size k = 0; k < width; ++k)
        pram::raise<Value>(most, (sums[k] - bests[k]) & -Value(holders[from + k] != agent));
    }
    return most;
  });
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
  const bool goes_by_size = !enviable.by_size.empty() && enviable.largest <= capacity + 1;
  if (!for_each_large_item(row, problem.n_items(), enviable.largest, ratio.less_best, look_at,
                           goes_by_size ? problem.n_items() / kItemsForAVisit : kMaxValue)) {
    for (Size j = 0; j < problem.n_items(); j += 8)
      __builtin_prefetch(row + j);  // for reads in any order
    for (Size size = 2; goes_by_size && size <= enviable.largest; ++size) {
      pram::raise(ratio.less_best, most_less_best(enviable.by_size[size], size, row, agent));
    }
    for (Index k = 0; !goes_by_size && k < problem.n_agents(); ++k) add_up(k);
  }
  for (Index item : problem.forced_on(agent)) {
    if (std::ranges::binary_search(holdings.of(item), agent)) ratio.own += row[item];
  }
  return ratio;
}

}  // namespace

std::vector<Ef1Ratio> ef1_ratios(const Problem& problem, Holdings holdings) {
  return sampled_ef1_ratios(problem, holdings, 1);
}

std::vector<Ef1Ratio> sampled_ef1_ratios(const Problem& problem, Holdings holdings, Size stride) {
  const std::vector<Size> sizes = bundle_sizes(problem, holdings);
  const EnviableItems enviable(problem, holdings);
  std::vector<Ef1Ratio> ratios(ceil_div(problem.n_agents(), stride), {0, 0});
  if (enviable.largest <= 1 && !problem.has_chores()) {  // without its one item, a bundle is empty
    for (Index j = 0; j < problem.n_items(); ++j) {
      for (Index holder : holdings.of(j)) {
        if (holder % stride == 0) ratios[holder / stride].own += problem.values().at(holder, j);
      }
    }
    return ratios;
  }
  pram::PerThread<BundleEvaluator> evaluators;
  pram::PerThread<RowScratch> buffers;
  pram::parallel_for(std::ssize(ratios), 4 * problem.values().work() / stride, [&](Size k) {
    const Index i = k * stride;
    const bool suits_row = !problem.values().sparse() &&
                           problem.n_agents() <= 8 * problem.n_items() &&
                           !problem.has_shares_or_chores() && problem.limits().own_quotas.empty();
    if (suits_row && sizes[i] <= problem.capacity(i)) {
      ratios[k] = from_row(problem, holdings, enviable, i, buffers.local());
      return;
    }
    BundleEvaluator& evaluator = evaluators.local();
    if (problem.has_chores()) ratios[k].less_best = -kTotalLimit;
    for (const BundleValue& bundle : evaluator.evaluate(problem, holdings, sizes, i)) {
      if (bundle.holder != i) {
        pram::raise(ratios[k].less_best, evaluator.needed_for_ef1(problem, i, bundle));
      }
    }
    ratios[k].own = evaluator.own();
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
