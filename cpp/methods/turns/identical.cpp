#include "methods/turns/identical.hpp"

#include "pram/bitonic.hpp"
#include "pram/reduce.hpp"

namespace fairpar {

std::optional<Disagreement> first_disagreement(const Problem& problem) {
  const Values& values = problem.values();
  const Size m = values.n_items, blocks = ceil_div(m, kBlock);
  auto differing_item = [&](Size task) -> Index {
    Value buffers[2][kBlock];
    const Size begin = task % blocks * kBlock, end = std::min(m, begin + kBlock);
    const Value* first = values.block(0, begin, end, buffers[0]);
    const Value* other = values.block(1 + task / blocks, begin, end, buffers[1]);
    if (std::equal(first, first + (end - begin), other)) return kNone;
    return begin + (std::mismatch(first, first + (end - begin), other).first - first);
  };
  const Size tasks = (values.n_agents - 1) * blocks;
  const Size task = pram::find_first(tasks, values.n_agents * m,
                                     [&](Size t) { return differing_item(t) != kNone; });
  if (task == tasks) return std::nullopt;
  return Disagreement{static_cast<Index>(1 + task / blocks), differing_item(task)};
}

Owners identical(const Problem& problem, std::span<const Index> order) {
  const Values& values = problem.values();
  Values first_agent = values;
  first_agent.n_agents = 1;
  const bool is_in_place = values.storage == Storage::int64 && !values.sparse() && !values.masked;
  const Array<Value> copy = is_in_place ? Array<Value>() : to_dense(first_agent);
  const std::span worth(is_in_place ? static_cast<const Value*>(values.data) : copy.data(),
                        values.n_items);
  const Array<Size> ranking = pram::bitonic_argsort(worth, true);
  const Size wanted =
      std::ranges::partition_point(ranking, [&](Size j) { return worth[j] > 0; }) - ranking.begin();
  Owners owner = pram::filled(values.n_items, kNone);  // or one task would fault in every page
  pram::parallel_blocks(wanted, [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) owner[ranking[k]] = order[k % order.size()];
  });
  return owner;
}

}  // namespace fairpar
