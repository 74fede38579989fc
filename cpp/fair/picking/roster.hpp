// An assignment under construction, kept both by agent and by item.
#pragma once

#include "values/values.hpp"

namespace fairpar {

// One copy of an item changes hands. kNone stands for the pool of unplaced copies.
struct Move {
  Index item, from, to;
};

class Roster {
 public:
  struct Link {
    Value value;  // of the item, to the agent
    Index to;     // the item in a bundle, or the agent in a list of holders
  };

  Roster(const Values& values, std::span<const Size> copies, std::span<const Size> capacities)
      : values_(values),
        copies_(copies),
        capacities_(capacities),
        bundles_(values.n_agents),
        holders_(values.n_items),
        utilities_(values.n_agents, 0) {}

  const Values& values() const { return values_; }
  Size n_agents() const { return values_.n_agents; }
  Size n_items() const { return values_.n_items; }

  std::span<const Link> bundle(Index agent) const { return bundles_[agent]; }
  std::span<const Link> holders(Index item) const { return holders_[item]; }
  const std::vector<Value>& utilities() const { return utilities_; }
  Size capacity(Index agent) const { return capacities_[agent]; }
  Size room(Index agent) const { return capacities_[agent] - std::ssize(bundles_[agent]); }
  Size left(Index item) const { return copies_[item] - std::ssize(holders_[item]); }

  bool holds(Index agent, Index item) const {
    const bool by_item = holders_[item].size() < bundles_[agent].size();
    const auto links = by_item ? holders(item) : bundle(agent);
    return std::ranges::find(links, by_item ? agent : item, &Link::to) != links.end();
  }

  // Could the agent hold a copy of the item, if it had room?
  bool may_take(Index agent, Index item) const {
    return !holds(agent, item) && !values_.conflicts.contains(agent, item);
  }

  void apply(Move move) {
    if (move.from != kNone) {
      utilities_[move.from] -= unlink(bundles_[move.from], move.item);
      unlink(holders_[move.item], move.from);
    }
    if (move.to == kNone) return;
    const Value value = values_.at(move.to, move.item);
    utilities_[move.to] += value;
    bundles_[move.to].push_back({value, move.item});
    holders_[move.item].push_back({value, move.to});
  }

 private:
  static Value unlink(std::vector<Link>& links, Index to) {
    const auto found = std::ranges::find(links.rbegin(), links.rend(), to, &Link::to);
    const Value value = std::exchange(*found, links.back()).value;
    links.pop_back();
    return value;
  }

  const Values& values_;
  std::span<const Size> copies_, capacities_;
  std::vector<std::vector<Link>> bundles_, holders_;
  std::vector<Value> utilities_;
};

}  // namespace fairpar
