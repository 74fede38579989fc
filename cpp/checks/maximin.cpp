#include "checks/maximin.hpp"

#include <queue>

#include "search/partition.hpp"

namespace fairpar {
namespace {

// Each item in turn, from the largest, goes to the bundle that has least.
Solution greedy_split(std::span<const Value> values, Size bundles) {
  using Sum = std::pair<Value, Index>;
  std::priority_queue<Sum, std::vector<Sum>, std::greater<>> sums;
  for (Index bundle = 0; bundle < bundles; ++bundle) sums.push({0, bundle});
  Solution split{{}, std::vector<Value>(bundles, 0)};
  for (Value value : values) {
    const Index bundle = sums.top().second;
    sums.pop();
    sums.push({split.utility[bundle] += value, bundle});
    split.taker.push_back(bundle);
  }
  return split;
}

// Only shares above `floor` are of interest.
ShareRange share_range(std::vector<Value> values, Size bundles, Value floor, Size most_steps) {
  if (std::ssize(values) < bundles) return {0, 0};
  std::ranges::sort(values, std::greater<>());
  const Aim aim{.goal = Goal::maximin, .floors = {floor + 1}};
  Budget budget{.most_work = 2 * most_steps};  // a step looks at one item, which counts as two
  const Partition found =
      search_partitions(values, bundles, aim, greedy_split(values, bundles), budget);
  return {std::ranges::min(found.best->utility), found.most};
}

}  // namespace

std::vector<ShareRange> maximin_shares(const Problem& problem, Size most_steps,
                                       std::span<const Value> own) {
  const Size n = problem.n_agents();
  std::vector<ShareRange> ranges(n);
  const Size likely_work = problem.n_items() < 16 ? 0 : std::min<Size>(most_steps, n << 15);
  pram::parallel_for(n, 16 * problem.values().work() + likely_work, [&](Size i) {
    std::vector<Value> items;
    problem.values().for_each_valued(i, [&](Index, Value value) { items.push_back(value); });
    const Value even = std::reduce(items.begin(), items.end()) / n;
    if (!own.empty() && own[i] >= even) {
      ranges[i] = {0, even};
    } else {
      ranges[i] = share_range(std::move(items), n, own.empty() ? 0 : own[i], most_steps / n);
    }
  });
  return ranges;
}

}  // namespace fairpar
