#include "methods/restricted/restricted.hpp"

#include "graph/growing_matching.hpp"
#include "model/columns.hpp"
#include "pram/radix_sort.hpp"

namespace fairpar {

InherentValues inherent_values(const Problem& problem) {
  const Values& values = problem.values();
  Array<Value> inherent(values.n_items);
  std::atomic<Size> offender = values.n_items;
  values.for_each_item_range([&](Size begin, Size end) {
    if (offender < begin) return;
    std::fill_n(&inherent[begin], end - begin, 0);
    pram::Pacer pacer;
    for (Size i = 0; i < values.n_agents; ++i) {
      pacer.add(256);
      values.for_each_valued(i, begin, Size{end}, [&](Index j, Value value) {
        const Value before = std::exchange(inherent[j], value);
        if ((before != value) & (before != 0)) {
          end = std::min<Size>(end, j);  // later items cannot be the first offender
          pram::write_min(offender, end);
        }
      });
    }
  });
  return {std::move(inherent), offender < values.n_items ? static_cast<Index>(offender) : kNone};
}

namespace {

// The sets of items that can be matched form a matroid, so taking them by falling value is best.
void match_heaviest(const Columns& columns, std::span<const pram::Ranked> items, Owners& owner,
                    std::vector<Value>& utility) {
  const Size n = std::ssize(utility);
  graph::GrowingMatching matching(std::ssize(items), n);
  for (Size k = 0; k < std::ssize(items) && matching.size() < n; ++k) {
    matching.add(items[k].item, [&](Index item) { return columns.bidders(item); });
  }
  for (Index agent = 0; agent < n; ++agent) {
    if (const Index item = matching.rows()[agent]; item != kNone) owner[item] = agent;
  }
  for (const auto [value, item] : items) {
    if (owner[item] != kNone) utility[owner[item]] = value;
  }
}

void give_to_poorest(const Columns& columns, std::span<const pram::Ranked> items, Owners& owner,
                     std::vector<Value>& utility) {
  const Size m = std::ssize(items);
  const bool skips = std::ranges::max(utility) > 0;  // the items that were matched
  pram::Pacer pacer;
  for (Size k = 0; k < m && items[k].value > 0; ++k) {
    if (k + 16 < m) {  // the items come in an order that the processor cannot foresee
      __builtin_prefetch(&columns.starts[items[k + 16].item]);
      const auto coming = columns.bidders(items[k + 8].item);
      __builtin_prefetch(coming.data());
      __builtin_prefetch(coming.data() + coming.size());
    }
    if (skips && owner[items[k].item] != kNone) continue;
    const auto bidders = columns.bidders(items[k].item);
    Index poorest = kNone;
    Value least = kMaxValue;
    for (Index bidder : bidders) {
      poorest = utility[bidder] < least ? bidder : poorest;
      least = std::min(least, utility[bidder]);
    }
    owner[items[k].item] = poorest;
    utility[poorest] += items[k].value;
    pacer.add(std::ssize(bidders));
  }
}

}  // namespace

Owners restricted(const Problem& problem, std::span<const Value> inherent, bool serve_most) {
  const Size n = problem.n_agents(), m = problem.n_items();
  Array<pram::Ranked> items(m), spare;
  pram::parallel_blocks(m, [&](Size begin, Size end) {
    for (Index j = begin; j < end; ++j) items[j] = {inherent[j], j};
  });
  pram::sort_falling(items, spare);
  const Columns columns(problem.values(), /*with_values=*/false);

  Owners owner = pram::filled(m, kNone);
  std::vector<Value> utility(n, 0);
  give_to_poorest(columns, items, owner, utility);
  if (!serve_most || std::ranges::min(utility) > 0) return owner;
  Owners matched = pram::filled(m, kNone);
  std::vector<Value> first(n, 0);
  match_heaviest(columns, items, matched, first);
  if (std::ranges::count(first, 0) == std::ranges::count(utility, 0)) return owner;
  give_to_poorest(columns, items, matched, first);
  return matched;
}

}  // namespace fairpar
