#include "optimum/menu_flow.hpp"

#include <numeric>

#include "pram/random.hpp"

namespace fairpar {

using graph::Arc;

namespace {

constexpr auto no_further_arcs = [](auto&&...) { return Size{0}; };

}  // namespace

MenuFlow::MenuFlow(const Problem& problem, std::span<const Menu> menus, Size wanted,
                   std::uint64_t salt)
    : problem_(&problem), nodes_(problem), n_nodes_(nodes_.count()) {
  std::vector<Size> holders(nodes_.m, 0);
  for (Index i = 0; i < nodes_.n; ++i) add_menu(i, menus[i], holders);
  add_items(holders, salt);
  const Size placed = std::reduce(holders.begin(), holders.end());
  add_count(nodes_.sink(), nodes_.source(), wanted, std::ssize(pairs_) + 1, placed);
  prices_.of_node.assign(n_nodes_, 0);
}

void MenuFlow::add_count(Index tail, Index head, Size least, Size most, Size flow) {
  auto narrow = [](Size count) { return Index(std::min(count, Groups::kNoLimit)); };
  arcs_.push_back(
      {.tail = tail, .head = head, .upper = narrow(std::max(least, most)), .flow = Index(flow)});
  least_.push_back(narrow(least));
}

void MenuFlow::add_menu(Index agent, const Menu& menu, std::vector<Size>& holders) {
  first_slot_.push_back(std::ssize(slot_nodes_));
  Size load = 0;
  for (const Slot& slot : menu) {
    const bool binds = slot.least > 0 || slot.most < std::ssize(slot.options);
    const Index node = slot_nodes_.emplace_back(binds ? n_nodes_++ : nodes_.agent(agent));
    Size taken = 0;
    for (const auto [item, value, held] : slot.options) {
      pairs_.push_back({agent, item, std::ssize(arcs_)});
      add_count(node, nodes_.item(item), 0, 1, held);
      arcs_.back().lower = problem_->forces(agent, item);
      arcs_.back().cost = -value;
      holders[item] += held;
      taken += held;
    }
    if (binds) add_count(nodes_.agent(agent), node, slot.least, slot.most, taken);
    load += taken;
  }
  by_count_.push_back(std::ssize(arcs_));
  add_count(nodes_.source(), nodes_.agent(agent), problem_->min_load(agent),
            problem_->capacity(agent), load);
}

void MenuFlow::add_items(std::span<const Size> holders, std::uint64_t salt) {
  const Groups& groups = problem_->limits().groups;
  std::vector<Index> onward(nodes_.m, nodes_.sink());
  std::vector<Size> most(nodes_.m);
  for (Index j = 0; j < nodes_.m; ++j) most[j] = problem_->copies(j);
  const Size first_group = groups ? pram::random_below(salt, 0, groups.count()) : 0;
  for (Size turn = 0; turn < groups.count(); ++turn) {
    const Index group = (first_group + turn) % groups.count();
    const auto members = groups.members.row(group);
    if (groups.total[group] == Groups::kNoLimit) continue;
    Size placed = 0;
    for (Index item : members) placed += holders[item];
    if (std::ranges::all_of(members, [&](Index j) { return onward[j] == nodes_.sink(); })) {
      for (Index item : members) onward[item] = n_nodes_;
      add_count(n_nodes_++, nodes_.sink(), 0, groups.total[group], placed);
      continue;
    }
    const Size size = std::ssize(members), first = pram::random_below(salt, group + 1, size);
    for (Size k = 0, room = groups.total[group] - placed; k < size; ++k) {
      const Index item = members[(first + k) % size];
      pram::lower(most[item], holders[item] + ceil_div(room, size - k));
      room -= most[item] - holders[item];
    }
  }
  for (Index j = 0; j < nodes_.m; ++j) {
    by_count_.push_back(std::ssize(arcs_));
    add_count(nodes_.item(j), onward[j], std::min(problem_->min_copies(j), most[j]), most[j],
              holders[j]);
  }
}

void MenuFlow::solve(std::vector<Arc>& arcs) {
  Value largest = 1;
  for (const Arc& arc : arcs) pram::raise(largest, std::abs(arc.cost + arc.slope * arc.flow));
  prices_ = graph::min_cost_flow(n_nodes_, arcs, largest, no_further_arcs);
}

// Each arc with a lower limit gets a twin of that width, which rewards its flow.
bool MenuFlow::meet_lower_limits() {
  auto are_met = [&] {
    return std::ranges::equal(arcs_, least_, std::greater_equal(), &Arc::flow);
  };
  if (!are_met()) {
    std::vector<Arc> arcs = arcs_;
    for (std::size_t a = 0; a < arcs_.size(); ++a) {
      arcs[a].cost = 0;
      if (least_[a] == 0) continue;
      const Index met = std::min(arcs[a].flow, least_[a]);
      arcs[a].upper -= least_[a];
      arcs[a].flow -= met;
      const Value reward = a + 1 == arcs_.size() ? 1 : 2;  // a cycle passes the last arc once
      arcs.push_back({.tail = arcs[a].tail,
                      .head = arcs[a].head,
                      .upper = least_[a],
                      .flow = met,
                      .cost = -reward});
    }
    solve(arcs);
    for (std::size_t a = 0, twin = arcs_.size(); a < arcs_.size(); ++a) {
      arcs_[a].flow = arcs[a].flow + (least_[a] > 0 ? arcs[twin++].flow : 0);
    }
  }
  for (std::size_t a = 0; a < arcs_.size(); ++a) {
    pram::raise(arcs_[a].lower, std::min(arcs_[a].flow, least_[a]));
  }
  return are_met();
}

void MenuFlow::raise_total() { solve(arcs_); }

void MenuFlow::raise_total(const graph::Prices& near, Wide epsilon) {
  graph::Prices start{std::vector<Wide>(n_nodes_), graph::price_shift(n_nodes_)};
  const Wide scale = Wide{1} << (start.shift - near.shift);
  for (Index node = 0; node < nodes_.count(); ++node)
    start.of_node[node] = near.of_node[node] * scale;
  // A slot is at its agent's price. One that is full is at the least score that it holds.
  const Wide highest = std::ranges::max(start.of_node) + start.scaled(problem_->values().largest);
  std::vector<char> is_full(n_nodes_, false);
  for (const Arc& arc : arcs_) {
    if (arc.tail >= nodes_.n || arc.head < nodes_.count()) continue;
    is_full[arc.head] = arc.flow == arc.upper;
    start.of_node[arc.head] = is_full[arc.head] ? highest : start.of_node[arc.tail];
  }
  for (const auto [agent, item, a] : pairs_) {
    const Arc& arc = arcs_[a];
    if (!is_full[arc.tail] || arc.flow == 0) continue;
    pram::lower(start.of_node[arc.tail], start.of_node[arc.head] - start.scaled(arc.cost));
  }
  prices_ = graph::finish_min_cost_flow(arcs_, std::move(start), epsilon * scale, no_further_arcs);
}

void MenuFlow::even_out() {
  for (Arc& arc : arcs_) {
    if (prices_.reduced_cost(arc.tail, arc.head, arc.cost) != 0) arc.lower = arc.upper = arc.flow;
    arc.cost = 0;
  }
  for (Size a : by_count_) arcs_[a].cost = arcs_[a].slope = 1;
  solve(arcs_);
}

HolderLists MenuFlow::assignment() const {
  std::vector<std::vector<Index>> holders(nodes_.m);
  for (const auto [agent, item, arc] : pairs_) {
    if (arcs_[arc].flow > 0 && !problem_->forces(agent, item)) holders[item].push_back(agent);
  }
  return with_forced_pairs(*problem_, std::move(holders));
}

void MenuFlow::update(std::span<Menu> menus) const {
  auto pair = pairs_.begin();
  for (Menu& menu : menus) {
    for (Slot& slot : menu) {
      for (Slot::Option& option : slot.options) option.held = arcs_[pair++->arc].flow > 0;
    }
  }
}

}  // namespace fairpar
