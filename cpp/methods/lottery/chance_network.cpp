#include "methods/lottery/chance_network.hpp"

namespace fairpar {

Size Caps::of(Index agent, Index item) const {
  const auto items = exceptions.row(agent);
  const auto found = std::ranges::lower_bound(items, item);
  return found != items.end() && *found == item ? of_exception[&*found - exceptions.items] : usual;
}

ChanceNetwork::ChanceNetwork(const Problem& whole, const Caps& given, Holdings start)
    : problem(whole),
      n(whole.n_agents()),
      m(whole.n_items()),
      source(n + m + whole.limits().groups.count()),
      sink(source + 1),
      unit(given.unit),
      caps_(given),
      slot_group_(m, kNone),
      total_group_(m, kNone),
      slots_(n),
      listed_(n) {
  const Groups& groups = problem.limits().groups;
  std::vector<std::vector<Offer>> held(n);
  for (Index j = 0; j < m; ++j) {
    for (Index group : groups.of(j)) {
      if (groups.limits_agents(group)) slot_group_[j] = group;
      if (groups.total[group] < Groups::kNoLimit) total_group_[j] = group;
    }
    for (Index i : start.of(j)) held[i].push_back({j, problem.values().at(i, j)});
    placed += std::ssize(start.of(j));
  }
  auto add_limit = [&](Index tail, Index head, Size least, Size most) {
    limits.push_back({tail, head, least * unit, std::min(most, placed) * unit});
  };
  for (Index i = 0; i < n; ++i) add_limit(source, i, problem.min_load(i), problem.capacity(i));
  for (Index j = 0; j < m; ++j) {
    const Index parent = total_group_[j] == kNone ? sink : n + m + total_group_[j];
    add_limit(item_node(j), parent, problem.min_copies(j), problem.copies(j));
  }
  for (Index g = 0; g < groups.count(); ++g) add_limit(n + m + g, sink, 0, groups.total[g]);
  for (Index root : {source, sink}) add_limit(root, root, 0, 0);
  side.assign(n_nodes(), 0);
  for (Index i = 0; i < n; ++i) {
    for (Index group : groups.with_minimums) slot_for(i, group);
    list(i, held[i]);
  }
  for (Link& pair : pairs) pair.amount = pair.most;
}

Index ChanceNetwork::slot_for(Index agent, Index group) {
  const auto [entry, is_new] = slots_[agent].try_emplace(group, n_nodes());
  if (is_new) {
    const Groups& groups = problem.limits().groups;
    const Size most = std::min(groups.at_most[group], placed);
    limits.push_back({agent, n_nodes(), groups.at_least[group] * unit, most * unit});
    extend(side);
  }
  return entry->second;
}

Index ChanceNetwork::tail_for(Index agent, Index item) const {
  if (slot_group_[item] == kNone) return agent;
  const auto found = slots_[agent].find(slot_group_[item]);
  return found == slots_[agent].end() ? agent : found->second;
}

bool ChanceNetwork::may_list(Index agent, Index item) const {
  return !std::ranges::binary_search(listed_[agent], item) && problem.allows(agent, item) &&
         caps_.of(agent, item) > 0;
}

void ChanceNetwork::list(Index agent, std::span<const Offer> offers) {
  for (const auto [item, value] : offers) {
    const Index tail = slot_group_[item] == kNone ? agent : slot_for(agent, slot_group_[item]);
    const bool is_forced = problem.forces(agent, item);
    const Size most = is_forced ? unit : caps_.of(agent, item) * (unit / caps_.unit);
    pairs.push_back({tail, item_node(item), is_forced ? unit : 0, most});
    values.push_back(value);
    listed_[agent].push_back(item);
  }
  const auto added = listed_[agent].end() - std::ssize(offers);
  std::inplace_merge(listed_[agent].begin(), added, listed_[agent].end());
}

void ChanceNetwork::refine_unit(Size factor) {
  unit *= factor;
  for_each_link([&](Link& link) {
    for (Size* amount : {&link.least, &link.most, &link.amount}) *amount *= factor;
  });
}

Wide ChanceNetwork::total_value() const {
  Wide total = 0;
  for (std::size_t p = 0; p < pairs.size(); ++p) total += Wide{values[p]} * pairs[p].amount;
  return total;
}

Chances ChanceNetwork::to_chances() const {
  std::vector<std::vector<std::pair<Index, Size>>> rows(n);
  for (const Link& pair : pairs) {
    if (pair.amount > 0) rows[agent_of(pair.tail)].emplace_back(pair.head - n, pair.amount);
  }
  pram::parallel_for(n, 16 * std::ssize(pairs), [&](Size i) { std::ranges::sort(rows[i]); });
  Chances chances{.denominator = unit, .item_labels = total_group_};
  for (const auto& row : rows) {
    for (const auto& [item, amount] : row) {
      chances.items.push_back(item);
      chances.amounts.push_back(amount);
      chances.piece_labels.push_back(slot_group_[item]);
    }
    chances.starts.push_back(std::ssize(chances.items));
  }
  return chances;
}

}  // namespace fairpar
