#include "fair/cut_and_choose.hpp"

namespace fairpar {

Size find_cut(ValueQueries& queries, Index agent, const Pile& pile) {
  const Value total = queries.value(agent, pile);
  if (total == 0) return (pile.size() + 1) / 2;
  const Size middle = queries.first_exceeding(agent, pile, total / 2) - 1;
  const bool left_is_lighter =
      queries.value(agent, pile.first(middle)) <= queries.value(agent, pile.after(middle + 1));
  return middle + left_is_lighter;
}

QueryResult cut_and_choose(const Values& values) {
  ValueQueries queries(values);
  const Pile items(0, values.n_items);
  const Size cut = find_cut(queries, 0, items);
  const bool wants_left = queries.value(1, items.first(cut)) > queries.value(1, items.after(cut));
  Owners owner(values.n_items);
  items.first(cut).give(wants_left, owner);
  items.after(cut).give(!wants_left, owner);
  return {std::move(owner), queries.asked()};
}

}  // namespace fairpar
