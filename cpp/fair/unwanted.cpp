#include "fair/unwanted.hpp"

#include <queue>

#include "fair/appraiser.hpp"
#include "fair/max_welfare.hpp"
#include "pram/reduce.hpp"

namespace fairpar {

void deal_unallocated(const Values& values, std::span<Index> owner) {
  auto count_missing = [&](Size begin, Size end) {
    return std::count(owner.begin() + begin, owner.begin() + end, kNone);
  };
  if (pram::reduce(values.n_items, Size{0}, count_missing, std::plus<>()) == 0) return;

  using Load = std::pair<Size, Index>;
  const std::vector<Size> sizes = bundle_sizes(values, {owner.data()});
  std::priority_queue<Load, std::vector<Load>, std::greater<>> lightest;
  for (Index i = 0; i < values.n_agents; ++i) lightest.emplace(sizes[i], i);
  std::vector<Load> asked;
  pram::Pacer pacer;
  for (Index j = 0; j < values.n_items; ++j) {
    while (owner[j] == kNone && !lightest.empty()) {
      auto& [size, agent] = asked.emplace_back(lightest.top());
      lightest.pop();
      if (!values.conflicts.contains(agent, j)) owner[j] = agent, ++size;
      pacer.add(16);
    }
    for (const Load& load : asked) lightest.push(load);
    asked.clear();
  }
}

void drop_unwanted(const Values& values, std::span<Index> owner) {
  const Owners keenest = max_welfare(values);
  pram::parallel_blocks(values.n_items, [&](Size begin, Size end) {
    for (Size j = begin; j < end; ++j) owner[j] = keenest[j] == kNone ? kNone : owner[j];
  });
}

}  // namespace fairpar
