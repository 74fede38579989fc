#include "methods/restricted/restricted_matching.hpp"

#include <stdexcept>
#include <string>

#include "graph/matching.hpp"
#include "methods/restricted/slots_by_level.hpp"

namespace fairpar {
namespace {

constexpr Size kMaxCells = Size{1} << 28;  // 2 GiB of weights

// The cost of slot 1 for each bucket, or nothing if sums of them would overflow.
std::vector<Value> bucket_costs(Size buckets, Size m) {
  std::vector<Value> costs(buckets, 1);
  for (Size f = buckets - 1; f-- > 0;) {
    if (Wide{costs[f + 1]} * m * m > graph::max_weight(m, true)) return {};
    costs[f] = costs[f + 1] * m;
  }
  return costs;
}

// The paper's graph, with a row for each of the items, whose slot 1 costs cost_of(item).
template <class CostOf>
Array<Value> slot_weights(const Columns& columns, std::span<const Index> items,
                          std::span<const Size> first_slot, const CostOf& cost_of) {
  const Size m = std::ssize(items), slots = first_slot.back();
  Array<Value> weights(m * slots);
  pram::parallel_for(m, m * slots, [&](Size r) {
    Value* row = &weights[r * slots];
    std::fill_n(row, slots, graph::kMissing);
    for (Index bidder : columns.bidders(items[r])) {
      for (Size s = first_slot[bidder]; s < first_slot[bidder + 1]; ++s) {
        row[s] = cost_of(items[r]) * (s - first_slot[bidder] + 1);
      }
    }
  });
  return weights;
}

}  // namespace

SlotMatching restricted_matching(const Problem& problem, std::span<const Index> bucket,
                                 std::optional<std::uint64_t> mvv_seed, Algorithm algorithm) {
  const Values& values = problem.values();
  std::vector<Index> items;
  for (Index j = 0; j < values.n_items; ++j) {
    if (bucket[j] != kNone) items.push_back(j);
  }
  SlotMatching result{pram::filled(values.n_items, kNone)};
  if (items.empty()) return result;
  const Size m = std::ssize(items), buckets = std::ranges::max(bucket) + 1;
  const std::vector<Value> costs = bucket_costs(buckets, m);
  if (costs.empty() && mvv_seed) {
    throw std::invalid_argument(
        "with " + std::to_string(buckets) + " distinct values and " + std::to_string(m) +
        " items, the weights are too large for the MVV solver; round the values with a smaller"
        " alpha=, or use solver=\"exact\"");
  }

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

  std::vector<Index> slot_of;
  if (costs.empty()) {
    slot_of = match_by_level(columns, items, bucket, first_slot);
  } else {
    const Array<Value> weights =
        slot_weights(columns, items, first_slot, [&](Index item) { return costs[bucket[item]]; });
    const graph::Weights edges{weights.data(), m, slots};
    slot_of = (mvv_seed ? solve_mvv(edges, *mvv_seed, algorithm) : solve_exact(edges)).column;
  }
  result.slot_sums.resize(buckets, 0);
  for (Size r = 0; r < m; ++r) {
    const Index agent = std::ranges::upper_bound(first_slot, slot_of[r]) - first_slot.begin() - 1;
    result.owner[items[r]] = agent;
    result.slot_sums[bucket[items[r]]] += slot_of[r] - first_slot[agent] + 1;
  }
  return result;
}

}  // namespace fairpar
