#include "optimum/feasible.hpp"

#include <numeric>

namespace fairpar {
namespace {

// The agents, or the items. Forced pairs are counted here, but are in no list.
struct Side {
  bool is_agents;
  std::vector<Size> lower{}, upper{}, forced{};
  std::vector<std::vector<Index>> partners{};

  Size size() const { return std::ssize(lower); }
  Size count(Index node) const { return forced[node] + std::ssize(partners[node]); }

  std::vector<Index> everyone() const { return first_indices(size()); }
};

// Gives the nodes of one side more partners. No node of the other side ever loses one.
class Augmenter {
 public:
  // With `may_take_over`, a path may also end by taking from a node that is above its lower limit.
  Augmenter(const Problem& problem, Side& own, Side& other, bool may_take_over)
      : problem_(problem),
        own_(own),
        other_(other),
        may_take_over_(may_take_over),
        open_(other.everyone()),
        unreached_(open_),
        held_by_(other.size(), kNone),
        reached_by_(own.size()),
        is_reached_(own.size(), false) {}

  // False if the node cannot get so many. reached() then has the nodes that compete with it.
  bool raise(Index root, Size target) {
    if (own_.count(root) >= target) return true;
    mark_partners(root);
    while (own_.count(root) < target) {
      const Index partner = next_open(root);
      if (partner == kNone) break;
      join(root, partner);
    }
    while (own_.count(root) < target) {
      if (is_reached_[root] || (open_.empty() && !may_take_over_) || !augment(root)) return false;
    }
    return true;
  }

  const std::vector<Index>& reached() const { return queue_; }

 private:
  struct Step {
    Index taker, partner;
  };

  void mark_partners(Index node) {
    for (Index partner : own_.partners[node]) held_by_[partner] = node;
  }

  // The node's partners must have been marked last.
  bool may_join(Index node, Index partner) {
    pacer_.add(8);
    if (held_by_[partner] == node) return false;
    return own_.is_agents ? problem_.is_free(node, partner) : problem_.is_free(partner, node);
  }

  void join(Index node, Index partner) {
    own_.partners[node].push_back(partner);
    other_.partners[partner].push_back(node);
    held_by_[partner] = node;
  }

  void part(Index node, Index partner) {
    std::erase(own_.partners[node], partner);
    std::erase(other_.partners[partner], node);
    held_by_[partner] = kNone;
  }

  // A partner with room that the node may join, or kNone. The partners are tried in rotation.
  Index next_open(Index node) {
    for (Size tried = 0; tried < std::ssize(open_);) {
      turn_ %= open_.size();
      const Index partner = open_[turn_];
      if (other_.count(partner) >= other_.upper[partner]) {
        open_[turn_] = open_.back();
        open_.pop_back();
        tried = 0;
        continue;
      }
      ++turn_;
      ++tried;
      if (may_join(node, partner)) return partner;
    }
    return kNone;
  }

  // Breadth first: a node takes a partner from another, which then needs a new one. What a failed
  // search has reached can never lead to a free place, so it stays reached.
  bool augment(Index root) {
    queue_.assign(1, root);
    is_reached_[root] = true;
    Size live = std::ssize(unreached_);  // the partners that this search reaches go behind these
    Index last = kNone;
    for (std::size_t next = 0; next < queue_.size() && last == kNone; ++next) {
      const Index node = queue_[next];
      mark_partners(node);
      if (const Index partner = next_open(node); partner != kNone) {
        join(node, partner);
        last = node;
      }
      for (Size k = live - 1; k >= 0 && last == kNone; --k) {
        const Index partner = unreached_[k];
        if (!may_join(node, partner)) continue;
        std::swap(unreached_[k], unreached_[--live]);
        for (Index rival : other_.partners[partner]) {
          if (std::exchange(is_reached_[rival], true)) continue;
          reached_by_[rival] = {node, partner};
          queue_.push_back(rival);
          if (may_take_over_ && own_.count(rival) > own_.lower[rival]) last = rival;
        }
      }
    }
    if (last == kNone) {
      unreached_.resize(live);
      return false;
    }
    for (; last != root; last = reached_by_[last].taker) {
      part(last, reached_by_[last].partner);
      join(reached_by_[last].taker, reached_by_[last].partner);
    }
    for (Index node : queue_) is_reached_[node] = false;
    return true;
  }

  const Problem& problem_;
  Side &own_, &other_;
  bool may_take_over_;
  std::vector<Index> open_, unreached_, held_by_;  // of the other side
  std::size_t turn_ = 0;
  std::vector<Index> queue_;
  std::vector<Step> reached_by_;
  std::vector<char> is_reached_;
  pram::Pacer pacer_;
};

// The members hold every place that is open to them, so their present partners show the shortage.
Shortage describe(const Problem& problem, const Side& side, std::vector<Index> members) {
  Shortage shortage{side.is_agents, std::move(members), {}};
  std::ranges::sort(shortage.members);
  for (Index node : shortage.members) {
    shortage.needed += side.lower[node];
    shortage.possible += side.count(node);
  }
  pram::Pacer pacer;
  const Size n_others = side.is_agents ? problem.n_items() : problem.n_agents();
  for (Index other = 0; other < n_others; ++other) {
    auto allows = [&](Index node) {
      pacer.add(8);
      return side.is_agents ? problem.allows(node, other) : problem.allows(other, node);
    };
    if (std::ranges::any_of(shortage.members, allows)) shortage.partners.push_back(other);
  }
  return shortage;
}

std::optional<Shortage> meet_lower_limits(const Problem& problem, Side& side, Side& other) {
  const Size needed = std::reduce(side.lower.begin(), side.lower.end());
  const Size room = std::reduce(other.upper.begin(), other.upper.end());
  if (needed > room) {
    return Shortage{side.is_agents, side.everyone(), other.everyone(), needed, room};
  }
  Augmenter augmenter(problem, side, other, /*may_take_over=*/true);
  for (Index node = 0; node < side.size(); ++node) {
    if (!augmenter.raise(node, side.lower[node])) {
      return describe(problem, side, augmenter.reached());
    }
  }
  return std::nullopt;
}

}  // namespace

Feasible make_feasible(const Problem& problem, Holdings start, bool fill) {
  const Size n = problem.n_agents(), m = problem.n_items();
  Side agents{.is_agents = true}, items{.is_agents = false};
  agents.partners.resize(n);
  items.partners.resize(m);
  items.forced = problem.forced_copies();
  for (Index i = 0; i < n; ++i) {
    agents.lower.push_back(problem.min_load(i));
    agents.upper.push_back(problem.capacity(i));
    agents.forced.push_back(std::ssize(problem.forced_on(i)));
  }
  for (Index j = 0; j < m; ++j) {
    items.lower.push_back(problem.min_copies(j));
    items.upper.push_back(problem.copies(j));
    if (!start.holders) continue;
    for (Index i : start.of(j)) {
      if (problem.forces(i, j)) continue;
      agents.partners[i].push_back(j);
      items.partners[j].push_back(i);
    }
  }

  if (auto shortage = meet_lower_limits(problem, items, agents)) return {{}, shortage};
  if (auto shortage = meet_lower_limits(problem, agents, items)) return {{}, shortage};
  if (fill) {
    Augmenter augmenter(problem, agents, items, /*may_take_over=*/false);
    for (Index i = 0; i < n; ++i) augmenter.raise(i, agents.upper[i]);
  }
  return {with_forced_pairs(problem, std::move(items.partners)), std::nullopt};
}

}  // namespace fairpar
