#include "checks/blocking_pairs.hpp"

namespace fairpar {
namespace {

// What an agent, an item or a supervisor holds.
struct Intake {
  std::atomic<Size> count = 0;
  std::atomic<Value> worst = kMaxValue;

  void add(Value value) {
    count.fetch_add(1, std::memory_order_relaxed);
    pram::write_min(worst, value);
  }
  bool would_take(Value value, Size room) const { return count < room || value > worst; }
};

}  // namespace

BlockingPairs find_blocking_pairs(const TwoSides& sides, Holdings holdings) {
  const Problem& problem = sides.problem();
  const Size n = problem.n_agents(), m = problem.n_items();
  std::vector<Intake> agents(n), items(m), supervisors(sides.totals().size());
  std::vector<std::atomic<Index>> supervised_by(supervisors.empty() ? 0 : n);  // plus 1
  pram::parallel_for(m, 64 * (n + m), [&](Size j) {
    const Index supervisor = sides.supervisor_of()[j];
    for (Index i : holdings.of(j)) {
      const Value value = sides.to_item(i, j);
      agents[i].add(problem.values().at(i, j));
      items[j].add(value);
      if (supervisor == kNone) continue;
      supervisors[supervisor].add(value);
      pram::write_max<Index>(supervised_by[i], supervisor + 1);
    }
  });

  auto is_open_to = [&](Index i, Index j, Value value) {
    if (items[j].count >= problem.limits().copies.of(j)) return value > items[j].worst;
    const Index supervisor = sides.supervisor_of()[j];
    return supervisor == kNone || supervised_by[i] == supervisor + 1 ||
           supervisors[supervisor].would_take(value, sides.totals()[supervisor]);
  };
  auto pairs_of = [&](Index i) {
    BlockingPairs found;
    Value best = 0;
    sides.for_each_acceptable(i, [&](Index j, Value to_agent, Value to_item) {
      if (!agents[i].would_take(to_agent, problem.capacity(i)) || !is_open_to(i, j, to_item) ||
          std::ranges::binary_search(holdings.of(j), i)) {
        return;
      }
      found = {found.count + 1, i, to_agent > best ? j : found.item};
      best = std::max(best, to_agent);
    });
    return found;
  };
  std::atomic<Size> count = 0, first = n;
  const Size stride = std::max<Size>(1, pram::kGrain / 8 / ceil_div(problem.values().work(), n));
  pram::parallel_for(ceil_div(n, stride), 8 * problem.values().work(), [&](Size task) {
    Size own = 0;
    for (Size i = task * stride; i < std::min(n, (task + 1) * stride); ++i) {
      const Size found = pairs_of(i).count;
      if (found > 0 && own == 0) pram::write_min(first, i);
      own += found;
    }
    count += own;
  });
  if (first == n) return {};
  return {count, static_cast<Index>(first), pairs_of(first).item};
}

}  // namespace fairpar
