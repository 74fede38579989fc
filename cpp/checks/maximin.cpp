#include "checks/maximin.hpp"

#include <set>

#include "search/signed_partition.hpp"

namespace fairpar {
namespace {

// Each good in turn goes to the bundle that has least, and each chore to the one that has most.
Solution greedy_split(std::span<const Value> values, Size bundles) {
  std::set<std::pair<Value, Index>> sums;
  for (Index bundle = 0; bundle < bundles; ++bundle) sums.emplace(0, bundle);
  Solution split{{}, std::vector<Value>(bundles, 0)};
  for (Value value : values) {
    auto chosen = sums.extract(value > 0 ? sums.begin() : std::prev(sums.end()));
    split.taker.push_back(chosen.value().second);
    chosen.value().first = split.utility[split.taker.back()] += value;
    sums.insert(std::move(chosen));
  }
  return split;
}

// The goods come first in `values`. Only shares of `floor` or more are of interest.
Partition best_partition(std::span<const Value> values, Size n, Value floor, Budget& budget) {
  Solution start = greedy_split(values, n);
  if (!values.empty() && values.back() < 0) {
    return search_signed_partitions(values, n, floor, std::move(start), budget);
  }
  if (std::ssize(values) < n) return {std::move(start), true, 0};
  const Aim aim{.goal = Goal::maximin, .floors = {std::max<Value>(floor, 1)}};
  return search_partitions(values, n, aim, std::move(start), budget);
}

ShareRange share_range(const Problem& problem, Index agent, Value floor, Budget& budget) {
  std::vector<std::pair<Value, Index>> items;
  problem.values().for_each_nonzero(
      agent, [&](Index item, Value value) { items.emplace_back(value, item); });
  std::ranges::sort(items, {}, [](const auto& entry) {
    return std::tuple(entry.first < 0, -std::abs(entry.first), entry.second);
  });
  std::vector<Value> values;
  for (const auto& entry : items) values.push_back(entry.first);
  const Partition found = best_partition(values, problem.n_agents(), floor, budget);
  ShareRange range{std::ranges::min(found.best->utility), found.most,
                   std::vector<Index>(problem.n_items(), 0)};
  for (std::size_t k = 0; k < items.size(); ++k)
    range.bundle_of[items[k].second] = found.best->taker[k];
  return range;
}

}  // namespace

std::vector<ShareRange> maximin_shares(const Problem& problem, Size most_steps,
                                       std::span<const Value> own, double most_seconds) {
  const Size n = problem.n_agents();
  std::vector<ShareRange> ranges(n);
  const Size likely_work = problem.n_items() < 16 ? 0 : std::min<Size>(most_steps, n << 15);
  const Size work = 16 * problem.values().work() + likely_work;
  const double seconds_each = most_seconds / ceil_div(n, pram::team_size(work));
  pram::parallel_for(n, work, [&](Size i) {
    Value total = 0;
    problem.values().for_each_nonzero(i, [&](Index, Value value) { total += value; });
    const Value even = divide_down(total, n);
    if (!own.empty() && own[i] >= even) {
      ranges[i] = {std::min<Value>(total, 0), even};
      return;
    }
    // A step looks at one item, which counts as two.
    Budget budget{.most_work = 2 * (most_steps / n), .most_seconds = seconds_each};
    ranges[i] = share_range(problem, i, own.empty() ? -kTotalLimit : own[i] + 1, budget);
  });
  return ranges;
}

}  // namespace fairpar
