#include "search/choices.hpp"

#include <map>

#include "graph/growing_matching.hpp"

namespace fairpar {
namespace {

struct Column {
  double weight;  // the largest part that it is of an agent's values
  std::vector<Value> values;
  std::vector<Bid> bids;
  Index item;
};

std::vector<Bid> bids_without_waste(const Problem& problem, Index item,
                                    std::span<const Value> values) {
  auto sign = [](Value value) { return (value > 0) - (value < 0); };
  std::vector<Bid> bids;
  for (Index i = 0; i < problem.n_agents(); ++i) {
    if (!problem.allows(i, item)) continue;
    if (!bids.empty() && sign(values[i]) > sign(bids[0].value)) bids.clear();
    if (bids.empty() || sign(values[i]) == sign(bids[0].value)) bids.push_back({values[i], i});
  }
  return bids;
}

std::vector<Bid> all_bids(const Problem& problem, Index item, std::span<const Value> values,
                          bool may_be_left) {
  std::vector<Bid> bids;
  for (Index i = 0; i < problem.n_agents(); ++i) {
    if (problem.allows(i, item)) bids.push_back({values[i], i});
  }
  if (may_be_left) bids.push_back({0, Index(problem.n_agents())});
  return bids;
}

}  // namespace

Choices::Choices(const Problem& whole, std::span<const Index> owner, Waste waste)
    : problem(whole),
      shares(whole.shares()),
      limits_loads(whole.limits_loads()),
      n(whole.n_agents()),
      base(n, 0),
      need(n + 1, 0),
      room(n + 1, whole.n_items()) {
  for (Index i = 0; i < n; ++i) {
    for (Index item : problem.forced_on(i)) base[i] += problem.values().at(i, item);
    need[i] = std::max<Size>(0, problem.min_load(i) - std::ssize(problem.forced_on(i)));
    room[i] = problem.capacity(i) - std::ssize(problem.forced_on(i));
  }
  list_items(owner, waste);
  // A weighted product over some of the agents would depend on the unit.
  if (!shares && !(problem.has_chores() && problem.limits().forced)) {
    Value common = 0;
    for (const auto* amounts : {&base, &table_}) {
      for (Value amount : *amounts) common = common == 1 ? 1 : std::gcd(common, amount);
    }
    unit = std::max<Value>(common, 1);
  }
  for (Value& amount : base) amount /= unit;
  for (Value& amount : table_) {
    amount /= unit;
    pram::raise(largest, std::abs(amount));
  }
  for (Bid& bid : offers.bids) bid.value /= unit;
  find_twins();
  match_agents();
}

void Choices::list_items(std::span<const Index> owner, Waste waste) {
  const Size all = problem.n_items();
  const Array<Value> dense = to_dense(problem.values());
  std::vector<double> sizes(n, 1);
  for (Size at = 0; at < n * all; ++at) sizes[at / all] += std::abs(dense[at]);
  const std::vector<Size> forced = problem.forced_copies();
  const bool has_minimums = std::ranges::max(need) > 0;
  std::vector<Column> columns;
  pram::Pacer pacer;
  for (Index j = 0; j < all; ++j) {
    pacer.add(8 * n);
    Column column{0, std::vector<Value>(n + 1), {}, j};
    for (Index i = 0; i < n; ++i) {
      column.values[i] = dense[i * all + j];
      pram::raise(column.weight, std::abs(column.values[i]) / sizes[i]);
    }
    if (forced[j] > 0 || (column.weight == 0 && !has_minimums)) continue;
    const bool has_owner = owner.empty() || owner[j] != kNone;
    const bool may_be_left = limits_loads && (!has_owner || std::ranges::min(column.values) >= 0);
    column.bids = limits_loads || waste == Waste::allowed
                      ? all_bids(problem, j, column.values, may_be_left)
                      : bids_without_waste(problem, j, column.values);
    if (!limits_loads && !has_owner && column.bids[0].value <= 0) continue;
    columns.push_back(std::move(column));
  }
  auto key = [](const Column& column) {
    return std::tie(column.weight, column.values, column.bids);
  };
  std::ranges::stable_sort(columns, std::greater<>(), key);
  for (const Column& column : columns) {
    repeats.push_back(m > 0 && key(column) == key(columns[m - 1]));
    items.push_back(column.item);
    table_.insert(table_.end(), column.values.begin(), column.values.end());
    offers.bids.insert(offers.bids.end(), column.bids.begin(), column.bids.end());
    offers.starts.push_back(std::ssize(offers.bids));
    ++m;
    m_valued += column.weight > 0;
  }
}

void Choices::find_twins() {
  std::map<std::vector<Value>, Index> last_with;
  for (Index i = 0; i < n; ++i) {
    std::vector<Value> traits{base[i], shares.of(i), problem.forced_on(i).empty() ? kNone : i,
                              need[i], room[i]};
    for (Size k = 0; k < m; ++k) {
      traits.push_back(problem.allows(i, items[k]) ? value(i, k) : kMaxValue);
    }
    const auto barred = problem.limits().conflicts.pairs().row(i);  // also from items not open
    traits.insert(traits.end(), barred.begin(), barred.end());
    const auto [entry, is_new] = last_with.try_emplace(std::move(traits), kNone);
    twin.push_back(entry->second);
    entry->second = i;
  }
}

// A largest matching of the open items to the agents that have nothing yet.
void Choices::match_agents() {
  auto takers = [&](Index k) {
    std::vector<Index> agents;
    for (const auto [worth, agent] : offers.of(k)) {
      if (worth > 0 && base[agent] <= 0 && room[agent] > 0) agents.push_back(agent);
    }
    return agents;
  };
  const Size served = std::ranges::count_if(base, [](Value value) { return value > 0; });
  graph::GrowingMatching matching(m, n);
  for (Index k = 0; k < m && served + matching.size() < n; ++k) matching.add(k, takers);
  matched = matching.rows();
  most_served = served + matching.size();
}

Solution Choices::solution_of(std::vector<Index> taker) const {
  std::vector<Value> utility = base;
  for (Size k = 0; k < m; ++k) {
    if (taker[k] != nobody()) utility[taker[k]] += value(taker[k], k);
  }
  return {std::move(taker), std::move(utility)};
}

Solution Choices::from_owners(std::span<const Index> owner) const {
  std::vector<Index> taker;
  for (Index item : items) taker.push_back(owner[item] == kNone ? nobody() : owner[item]);
  return solution_of(std::move(taker));
}

Owners Choices::to_owners(const Solution& solution) const {
  Owners owner(problem.n_items(), kNone);
  for (Index i = 0; i < n; ++i) {
    for (Index item : problem.forced_on(i)) owner[item] = i;
  }
  for (Size k = 0; k < m; ++k) {
    if (solution.taker[k] != nobody()) owner[items[k]] = solution.taker[k];
  }
  return owner;
}

bool Choices::always_fits(Size k, Value least) const {
  Size places = 0;
  for (const auto [worth, agent] : offers.of(k)) {
    if (agent != nobody() && worth >= least) places += room[agent];
  }
  return places >= m;
}

std::vector<Index> Choices::loads_in(const Solution& solution) const {
  std::vector<Index> loads(n + 1, 0);
  for (Index taker : solution.taker) ++loads[taker];
  return loads;
}

bool Choices::keeps_limits(std::span<const Index> loads) const {
  for (Index i = 0; i < n; ++i) {
    if (loads[i] < need[i] || loads[i] > room[i]) return false;
  }
  return true;
}

Solution Choices::filled(Solution solution) const {
  std::vector<Index> loads = loads_in(solution);
  for (Size k = 0; k < m_valued; ++k) {
    if (solution.taker[k] != nobody()) continue;
    Bid best{-1, nobody()};
    for (Bid bid : offers.of(k)) {
      if (bid.value > best.value && loads[bid.agent] < room[bid.agent]) best = bid;
    }
    solution.taker[k] = best.agent;
    ++loads[best.agent];
  }
  return solution_of(std::move(solution.taker));
}

}  // namespace fairpar
