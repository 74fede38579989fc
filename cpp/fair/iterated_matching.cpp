#include "fair/iterated_matching.hpp"

#include "matching/ranked_matcher.hpp"

namespace fairpar {

Owners iterated_matching(const Values& values) {
  Array<pram::Ranked> entries(values.n_entries());
  std::vector<std::span<pram::Ranked>> lists(values.n_agents);
  pram::PerThread<Array<pram::Ranked>> spare;
  pram::parallel_for(values.n_agents, 8 * values.work(), [&](Size i) {
    pram::Ranked *const begin = entries.data() + values.row_start(i), *end = begin;
    values.for_each_valued(i, [&](Index j, Value value) { *end++ = {value, j}; });
    pram::sort_falling(lists[i] = {begin, end}, spare.local());
  });

  Owners owner = pram::filled(values.n_items, kNone);
  matching::RankedMatcher matcher(std::move(lists), values.n_items);
  for (auto round = matcher.next_round(); !round.empty(); round = matcher.next_round()) {
    for (auto [agent, item] : round) owner[item] = agent;
  }
  return owner;
}

}  // namespace fairpar
