#include "methods/restricted/restricted_matching.hpp"

#include <stdexcept>
#include <string>

#include "graph/matching.hpp"
#include "model/columns.hpp"

namespace fairpar {
namespace {

constexpr Size kMaxCells = Size{1} << 28;  // 2 GiB of weights

// The cost of slot 1 for each bucket.
std::vector<Value> bucket_costs(Size buckets, Size m) {
  std::vector<Value> costs(buckets, 1);
  for (Size f = buckets - 1; f-- > 0;) {
    if (Wide{costs[f + 1]} * m * m > graph::max_weight(m, true)) {
      throw std::invalid_argument(
          "with " + std::to_string(buckets) + " distinct values and " + std::to_string(m) +
          " items, the weights of restricted_matching would overflow; round the values with a"
          " smaller alpha=, or use restricted");
    }
    costs[f] = costs[f + 1] * m;
  }
  return costs;
}

}  // namespace

SlotMatching restricted_matching(const Problem& problem, std::span<const Index> bucket,
                                 std::optional<std::uint64_t> mvv_seed) {
  const Values& values = problem.values();
  std::vector<Index> items;
  for (Index j = 0; j < values.n_items; ++j) {
    if (bucket[j] != kNone) items.push_back(j);
  }
  SlotMatching result{pram::filled(values.n_items, kNone)};
  if (items.empty()) return result;
  const Size m = std::ssize(items);
  const std::vector<Value> costs = bucket_costs(std::ranges::max(bucket) + 1, m);

  const Columns columns(values, /*with_values=*/false);
  const Size slots = std::ssize(columns.agents);
  result.slots = slots;
  if (Wide{m} * slots > kMaxCells) {
    throw std::invalid_argument("restricted_matching would need a graph of " + std::to_string(m) +
                                " items by " + std::to_string(slots) +
                                " slots, which is too large; use restricted");
  }
  std::vector<Size> first_slot(values.n_agents + 1, 0);
  for (Index bidder : columns.agents) ++first_slot[bidder + 1];
  for (Size i = 0; i < values.n_agents; ++i) first_slot[i + 1] += first_slot[i];

  Array<Value> weights(m * slots);
  pram::parallel_for(m, m * slots, [&](Size r) {
    Value* row = &weights[r * slots];
    std::fill_n(row, slots, graph::kMissing);
    for (Index bidder : columns.bidders(items[r])) {
      for (Size s = first_slot[bidder]; s < first_slot[bidder + 1]; ++s) {
        row[s] = costs[bucket[items[r]]] * (s - first_slot[bidder] + 1);
      }
    }
  });

  const graph::Weights edges{weights.data(), m, slots};
  const auto found = mvv_seed ? graph::solve_mvv(edges, *mvv_seed) : graph::solve_exact(edges);
  for (Size r = 0; r < m; ++r) {
    const Size slot = found.column[r];
    result.owner[items[r]] = std::ranges::upper_bound(first_slot, slot) - first_slot.begin() - 1;
    result.weight += edges.row(r)[slot];
  }
  return result;
}

}  // namespace fairpar
