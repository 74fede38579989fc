// An assignment under construction, kept both by agent and by item.
//
// The forced pairs count toward utilities and limits from the start. They are in no bundle and no
// list of holders, since they can neither move nor be envied.
#pragma once

#include "model/holdings.hpp"

namespace fairpar {

// One copy of an item changes hands. kNone stands for the pool of unplaced copies.
struct Move {
  Index item, from, to;
};

class PartialAllocation {
 public:
  struct Link {
    Value value;  // of the item, to the agent
    Index to;     // the item in a bundle, or the agent in a list of holders
  };

  explicit PartialAllocation(const Problem& problem)
      : problem_(problem),
        bundles_(problem.n_agents()),
        holders_(problem.n_items()),
        utilities_(problem.n_agents(), 0),
        forced_copies_(problem.forced_copies()),
        group_totals_(groups().count(), 0) {
    for (Index i = 0; i < n_agents(); ++i) {
      for (Index item : problem.forced_on(i)) {
        utilities_[i] += values().at(i, item);
        for (Index group : groups().of(item)) ++group_totals_[group];
      }
    }
  }
  PartialAllocation(const Problem& problem, Holdings start);

  const Problem& problem() const { return problem_; }
  const Values& values() const { return problem_.values(); }
  Size n_agents() const { return problem_.n_agents(); }
  Size n_items() const { return problem_.n_items(); }

  std::span<const Link> bundle(Index agent) const { return bundles_[agent]; }
  std::span<const Link> holders(Index item) const { return holders_[item]; }
  const std::vector<Value>& utilities() const { return utilities_; }
  Size capacity(Index agent) const { return problem_.capacity(agent); }
  Size load(Index agent) const {
    return std::ssize(bundles_[agent]) + std::ssize(problem_.forced_on(agent));
  }
  Size room(Index agent) const { return capacity(agent) - load(agent); }
  // The copies that can still be placed, within the totals of the item's groups.
  Size left(Index item) const {
    Size count = problem_.copies(item) - placed(item);
    for (Index group : groups().of(item)) pram::lower(count, left_in_group(group));
    return count;
  }
  Size left_in_group(Index group) const { return groups().total[group] - group_totals_[group]; }
  Size placed(Index item) const { return std::ssize(holders_[item]) + forced_copies_[item]; }
  // How far each count is above its lower limit.
  Size excess_load(Index agent) const { return load(agent) - problem_.min_load(agent); }
  Size excess_copies(Index item) const { return placed(item) - problem_.min_copies(item); }

  bool holds(Index agent, Index item) const {
    if (problem_.forces(agent, item)) return true;
    const bool by_item = holders_[item].size() < bundles_[agent].size();
    const auto links = by_item ? holders(item) : bundle(agent);
    return std::ranges::find(links, by_item ? agent : item, &Link::to) != links.end();
  }

  // Could the agent hold a copy of the item, if it had room?
  bool may_take(Index agent, Index item) const {
    return !holds(agent, item) && problem_.allows(agent, item);
  }

  // Do the clashes and the agent's group limits let it take one item and give up another? Either
  // may be kNone.
  bool fits(Index agent, Index takes, Index gives = kNone) const {
    return !problem_.limits_item_sets() || fits_item_sets(agent, takes, gives);
  }
  // The same, with the groups' totals, for moves in which no agent takes twice or gives twice.
  bool fits(std::span<const Move> moves) const;

  // Whether a copy is left that fits the agent, and leaves it room for the groups' minimums. While
  // items are only added, this never becomes true again.
  bool is_on_offer(Index agent, Index item) const {
    if (left(item) == 0 || !fits(agent, item)) return false;
    const Size needed = group_shortfall(agent, item);
    return needed < room(agent) || needed < group_shortfall(agent);
  }
  // The picks that each agent can expect, if all take turns.
  Size usual_picks() const;

  // The items of the group that the agent still needs.
  Size lacking_in_group(Index agent, Index group) const {
    const Size least = groups().at_least[group];
    return least == 0 ? 0 : std::max<Size>(0, least - held_in_group(agent, group));
  }
  // The items that the agent still needs, summed over the groups, if it takes this one.
  Size group_shortfall(Index agent, Index takes = kNone) const;
  // How far all the counts together are below their lower limits.
  Size shortfall() const;

  void apply(Move move) {
    for (Index group : groups().of(move.item)) {
      group_totals_[group] += (move.to != kNone) - (move.from != kNone);
    }
    if (move.from != kNone) {
      utilities_[move.from] -= unlink(bundles_[move.from], move.item);
      unlink(holders_[move.item], move.from);
    }
    if (move.to == kNone) return;
    const Value value = values().at(move.to, move.item);
    utilities_[move.to] += value;
    bundles_[move.to].push_back({value, move.item});
    holders_[move.item].push_back({value, move.to});
  }

  HolderLists to_lists() const {
    std::vector<std::vector<Index>> lists(n_items());
    for (Index j = 0; j < n_items(); ++j) {
      for (const Link& holder : holders_[j]) lists[j].push_back(holder.to);
    }
    return with_forced_pairs(problem_, std::move(lists));
  }

 private:
  const Groups& groups() const { return problem_.limits().groups; }
  Size held_in_group(Index agent, Index group) const;
  bool fits_item_sets(Index agent, Index takes, Index gives) const;

  static Value unlink(std::vector<Link>& links, Index to) {
    const auto found = std::ranges::find(links.rbegin(), links.rend(), to, &Link::to);
    const Value value = found->value;
    *found = links.back();
    links.pop_back();
    return value;
  }

  const Problem& problem_;
  std::vector<std::vector<Link>> bundles_, holders_;
  std::vector<Value> utilities_;
  std::vector<Size> forced_copies_, group_totals_;
};

// So many of the links, the least valued first.
inline std::vector<PartialAllocation::Link> least_valued(
    std::span<const PartialAllocation::Link> links, Size count) {
  std::vector<PartialAllocation::Link> least(std::min(count, std::ssize(links)));
  std::ranges::partial_sort_copy(links, least, {}, &PartialAllocation::Link::value,
                                 &PartialAllocation::Link::value);
  return least;
}

}  // namespace fairpar
