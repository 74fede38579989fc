#include "methods/few_agents/cut_and_choose.hpp"

namespace fairpar {

Size find_cut(ValueQueries& queries, Index agent, const ItemRanges& items) {
  const Value total = queries.value(agent, items);
  if (total == 0) return (items.size() + 1) / 2;
  const Size middle = queries.first_exceeding(agent, items, total / 2) - 1;
  const bool left_is_lighter =
      queries.value(agent, items.first(middle)) <= queries.value(agent, items.after(middle + 1));
  return left_is_lighter ? middle + 1 : middle;
}

QueryResult cut_and_choose(const Problem& problem) {
  const Values& values = problem.values();
  ValueQueries queries(values);
  const ItemRanges items(0, values.n_items);
  const Size cut = find_cut(queries, 0, items);
  const bool wants_left = queries.value(1, items.first(cut)) > queries.value(1, items.after(cut));
  Gifts gifts;
  gifts.give(items.first(cut), wants_left ? 1 : 0);
  gifts.give(items.after(cut), wants_left ? 0 : 1);
  return {gifts.owners(values.n_items), queries.asked()};
}

}  // namespace fairpar
