#include "fair/restricted.hpp"

#include "pram/radix_sort.hpp"
#include "values/columns.hpp"

namespace fairpar {

InherentValues inherent_values(const Values& values) {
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
        if ((before != value) & (before != 0))
          pram::write_min(offender, end = std::min<Size>(end, j));
      });
    }
  });
  return {std::move(inherent), offender < values.n_items ? static_cast<Index>(offender) : kNone};
}

Owners restricted(const Values& values, std::span<const Value> inherent) {
  const Size m = values.n_items;
  Array<pram::Ranked> items(m), spare;
  pram::parallel_blocks(m, [&](Size begin, Size end) {
    for (Index j = begin; j < end; ++j) items[j] = {inherent[j], j};
  });
  pram::sort_falling(items, spare);
  const Columns columns(values, false);

  Owners owner = pram::filled(m, kNone);
  std::vector<Value> utility(values.n_agents, 0);
  pram::Pacer pacer;
  for (Size k = 0; k < m && items[k].value > 0; ++k) {
    if (k + 16 < m) {  // the items come in an order that the processor cannot foresee
      __builtin_prefetch(&columns.starts[items[k + 16].item]);
      const auto coming = columns.fans(items[k + 8].item);
      __builtin_prefetch(coming.data());
      __builtin_prefetch(coming.data() + coming.size());
    }
    const auto fans = columns.fans(items[k].item);
    Index poorest = kNone;
    Value least = kMaxValue;
    for (Index fan : fans) {
      poorest = utility[fan] < least ? fan : poorest;
      least = std::min(least, utility[fan]);
    }
    owner[items[k].item] = poorest;
    utility[poorest] += items[k].value;
    pacer.add(std::ssize(fans));
  }
  return owner;
}

}  // namespace fairpar
