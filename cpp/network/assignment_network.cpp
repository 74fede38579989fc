#include "network/assignment_network.hpp"

namespace fairpar {

Size Caps::of(Index agent, Index item) const {
  const auto items = exceptions.row(agent);
  const auto found = std::ranges::lower_bound(items, item);
  return found != items.end() && *found == item ? of_exception[&*found - exceptions.items] : usual;
}

AssignmentNetwork::AssignmentNetwork(const Problem& whole, SetFamilies families, const Caps& caps,
                                     bool has_gap)
    : Nodes(whole, has_gap ? std::ssize(families.of_items.sets) : 0),
      problem_(&whole),
      families_(std::move(families)),
      caps_(caps),
      unit_(caps.unit),
      owners_(first_indices(n + m)) {
  const Index after_item_sets = count() + std::ssize(families_.of_items.sets) - gap;
  limits.resize(after_item_sets + std::ssize(families_.of_agents.sets));
  owners_.resize(n_nodes(), kNone);
  limits[source()] = {sink(), source(), 0, Groups::kNoLimit};
  limits[sink()] = {sink(), sink(), 0, 0};

  // Links one side's sets, and returns the function that gives a member's parent.
  auto link_sets = [&](const LaminarFamily& family, Index root, Index first) {
    auto node_of = [=](Index set) { return set == kNone ? root : first + set; };
    for (Index node = first; const LaminarFamily::Set& set : family.sets) {
      limits[node] = link_below(node_of(set.parent), node, set.least, set.most);
      ++node;
    }
    return [&family, node_of](Index member) { return node_of(family.innermost(member)); };
  };
  const auto above_agent = link_sets(families_.of_agents, source(), after_item_sets);
  const auto above_item = link_sets(families_.of_items, sink(), has_gap ? n + m : count());
  for (Index i = 0; i < n; ++i) {
    limits[agent(i)] = link_below(above_agent(i), agent(i), whole.min_load(i), whole.capacity(i));
  }
  for (Index j = 0; j < m; ++j) {
    limits[item(j)] = link_below(above_item(j), item(j), whole.min_copies(j), whole.copies(j));
  }

  if (families_.items_within_agent.sets.empty() && families_.agents_within_item.sets.empty())
    return;
  sets_within_.resize(n + m);
  for (const auto& [first, end] : {std::pair(0, n), std::pair(n, n + m)}) {
    const std::vector<LaminarFamily::Set>& sets = family_within(first).sets;
    for (Index set = 0; set < std::ssize(sets); ++set) {
      // A minimum binds even where no pair is listed.
      for (Index node = first; node < end && sets[set].least > 0; ++node) make_set(node, set);
    }
  }
}

AssignmentNetwork::Link AssignmentNetwork::link_below(Index parent, Index node, Size least,
                                                      Size most) const {
  const bool flows_down = is_on_source_side(parent);
  return {flows_down ? parent : node, flows_down ? node : parent, least * unit_, most * unit_};
}

Index AssignmentNetwork::add_set(Index parent, Size least, Size most) {
  auto inherit = [&](auto& by_node) {
    if (!by_node.empty()) by_node.push_back(by_node[parent]);
  };
  inherit(owners_);
  inherit(prices);
  inherit(ranks_);
  for (Stage& stage : frozen_) inherit(stage.prices);
  limits.push_back(link_below(parent, n_nodes(), least, most));
  return n_nodes() - 1;
}

std::vector<Index> AssignmentNetwork::from_the_roots() const {
  std::vector<Index> nodes = first_indices(n_nodes());
  std::erase_if(nodes, [&](Index node) { return node == source() || node == sink(); });
  std::ranges::stable_partition(nodes, [&](Index node) { return owner(node) == kNone; });
  return nodes;
}

const std::map<Index, Index>& AssignmentNetwork::sets_within(Index node) const {
  static const std::map<Index, Index> none;
  return sets_within_.empty() ? none : sets_within_[node];
}

// The set's node, or else the nearest one above it.
Index AssignmentNetwork::find_set(Index owner, Index set) const {
  for (; set != kNone; set = family_within(owner).sets[set].parent) {
    const auto found = sets_within_[owner].find(set);
    if (found != sets_within_[owner].end()) return found->second;
  }
  return owner;
}

Index AssignmentNetwork::make_set(Index owner, Index set) {
  if (set == kNone) return owner;
  const auto [entry, is_new] = sets_within_[owner].try_emplace(set);
  const LaminarFamily::Set& made = family_within(owner).sets[set];
  if (is_new) entry->second = add_set(make_set(owner, made.parent), made.least, made.most);
  return entry->second;
}

AssignmentNetwork::Pair AssignmentNetwork::unlisted(Index i, Index j, Value value) const {
  const Index tail = find_set(agent(i), families_.items_within_agent.innermost(j));
  const Index head = find_set(item(j), families_.agents_within_item.innermost(i));
  return {{tail, head, 0, 0}, i, j, value};
}

void AssignmentNetwork::list(Index i, Index j, Value value, bool is_held, Index tail) {
  if (tail == kNone) tail = make_set(agent(i), families_.items_within_agent.innermost(j));
  const Index head = make_set(item(j), families_.agents_within_item.innermost(i));
  const Size least = problem_->forces(i, j) ? unit_ : 0;
  const Size most = least ? unit_ : caps_.of(i, j) * (unit_ / caps_.unit);
  const Size amount = is_held ? most : least;
  pairs.push_back({{tail, head, least, most, amount}, i, j, value});
  if (amount == 0) return;
  for (Index end : {tail, head}) {
    for (Index node = end; node != sink(); node = parent(node)) limits[node].amount += amount;
  }
}

void AssignmentNetwork::list_held(Holdings holdings) {
  std::vector<std::vector<Index>> bundles(n);
  for (Index j = 0; j < m; ++j) {
    for (Index i : holdings.of(j)) bundles[i].push_back(j);
  }
  for (Index i = 0; i < n; ++i) {
    for (Index j : bundles[i]) list(i, j, problem_->values().at(i, j), /*is_held=*/true);
  }
}

void AssignmentNetwork::list_forced() {
  for (Index i = 0; i < n; ++i) {
    for (Index j : problem_->forced_on(i)) list(i, j, problem_->values().at(i, j));
  }
}

AssignmentNetwork::PairGroups AssignmentNetwork::pairs_by(Index Pair::* key) const {
  PairGroups groups{std::vector<Size>(n_nodes() + 2, 0), std::vector<Index>(pairs.size())};
  for (const Pair& pair : pairs) ++groups.starts[pair.*key + 2];
  std::partial_sum(groups.starts.begin(), groups.starts.end(), groups.starts.begin());
  for (Index p = 0; p < std::ssize(pairs); ++p)
    groups.numbers[groups.starts[pairs[p].*key + 1]++] = p;
  return groups;
}

std::vector<Index> AssignmentNetwork::items_of(std::span<const Index> numbers) const {
  std::vector<Index> items;
  items.reserve(numbers.size());
  for (Index p : numbers) items.push_back(pairs[p].item);
  std::ranges::sort(items);
  return items;
}

HolderLists AssignmentNetwork::assignment() const {
  std::vector<std::vector<Index>> holders(m);
  for (const Pair& pair : pairs) {
    if (pair.amount > 0 && !problem_->forces(pair.agent, pair.item)) {
      holders[pair.item].push_back(pair.agent);
    }
  }
  return with_forced_pairs(*problem_, std::move(holders));
}

void AssignmentNetwork::refine_unit(Size factor) {
  unit_ *= factor;
  for_each_link([&](Link& link) {
    for (Size* amount : {&link.least, &link.most, &link.amount}) *amount *= factor;
  });
}

void AssignmentNetwork::freeze(Stage stage) {
  for (Link& limit : limits) {
    if (stage.prices[limit.tail] != stage.prices[limit.head]) limit.fix();
  }
  for (Pair& pair : pairs) {
    if (stage.surplus(pair) != 0) pair.fix();
  }
  auto key = [&](Index node) { return std::pair(rank(node), stage.prices[node]); };
  std::vector<Index> order = first_indices(n_nodes()), ranks(n_nodes(), 0);
  std::ranges::sort(order, {}, key);
  for (Index k = 1; k < n_nodes(); ++k) {
    ranks[order[k]] = ranks[order[k - 1]] + (key(order[k]) != key(order[k - 1]));
  }
  ranks_ = std::move(ranks);
  frozen_.push_back(std::move(stage));
}

bool AssignmentNetwork::is_tight_when_frozen(const Pair& pair) const {
  return std::ranges::all_of(frozen_, [&](const Stage& x) { return x.surplus(pair) == 0; });
}

}  // namespace fairpar
