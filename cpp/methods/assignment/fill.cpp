
#include "methods/assignment/stages.hpp"
#include "methods/item_skipper.hpp"
#include "methods/load_queue.hpp"

namespace fairpar {
namespace {

constexpr Size kFillTrials = 64;  // ways to give one agent one more item that are tried for EF1
constexpr int kCarefulPasses = 4;

class Filler {
 public:
  explicit Filler(Ef1Guard& guard)
      : guard_(guard),
        allocation_(guard.allocation()),
        spare_trials_(64 * kFillTrials + 4 * (allocation_.n_agents() + allocation_.n_items())),
        skipper_(allocation_.n_items()),
        reached_by_(allocation_.n_agents()),
        state_(allocation_.n_agents(), kFresh),
        unvisited_(first_indices(allocation_.n_items())) {}

  // Gives agents open items outright, where EF1 allows.
  Size add_directly() {
    std::vector<Index> cursor(allocation_.n_agents(), 0);
    return for_each_short_agent([&](Index agent) {
      Index& item = cursor[agent];
      for (Size trials = allowance(); trials > 0; ++item) {
        item = open_from(item);
        if (item == allocation_.n_items()) break;
        pacer_.add(16);
        if (!allocation_.may_take(agent, item) || !allocation_.fits(agent, item)) continue;
        if (guard_.try_moves({{item, kNone, agent}})) return true;
        --trials;
        --spare_trials_;
      }
      return false;
    });
  }

  Size add_by_paths(bool force) {
    return for_each_short_agent([&](Index agent) { return augment(agent, force); });
  }

 private:
  // A stuck agent can reach no open copy. Augmenting elsewhere never changes that.
  enum State : char { kFresh, kVisited, kStuck };

  // Once many trials have failed, few more are made, which bounds the total work.
  Size allowance() const { return spare_trials_ > 0 ? kFillTrials : 1; }

  // The first item from `item` on with a copy left, or the number of items.
  Index open_from(Index item) {
    return skipper_.open_from(item, [&](Index j) { return allocation_.left(j) != 0; });
  }

  template <class Add>
  Size for_each_short_agent(Add&& add) {
    LoadQueue queue;
    auto enqueue = [&](Index i) {
      if (allocation_.room(i) > 0) queue.push({std::ssize(allocation_.bundle(i)), i});
    };
    for (Index i = 0; i < allocation_.n_agents(); ++i) enqueue(i);
    Size added = 0;
    while (!queue.empty() && open_from(0) < allocation_.n_items()) {
      const Index agent = queue.pop_lightest().agent;
      if (!add(agent)) continue;
      ++added;
      enqueue(agent);
    }
    return added;
  }

  // The path that ends with `agent` taking an open copy of `item`.
  std::vector<Move> path_to(Index agent, Index item, Index root) const {
    std::vector<Move> path{{item, kNone, agent}};
    for (; agent != root; agent = path.back().to) path.push_back(reached_by_[agent]);
    return path;
  }

  // Breadth first: an agent takes a full item from a holder, which then needs another.
  bool augment(Index root, bool force) {
    if (state_[root] == kStuck) return false;
    std::vector<Index> queue{root};
    std::vector<Move> first_path;
    state_[root] = kVisited;
    Size live = std::ssize(unvisited_);  // the items visited in this search are moved behind these
    Size trials = force ? std::min<Size>(4, allowance()) : allowance();
    bool placed = false;

    for (std::size_t next = 0; next < queue.size() && trials > 0 && !placed; ++next) {
      const Index agent = queue[next], gives = agent == root ? kNone : reached_by_[agent].item;
      auto may_swap = [&](Index item) {
        return allocation_.may_take(agent, item) && allocation_.fits(agent, item, gives);
      };
      for (Index j = open_from(0); j < allocation_.n_items() && trials > 0 && !placed;
           j = open_from(j + 1)) {
        pacer_.add(16);
        if (!may_swap(j)) continue;
        const std::vector<Move> path = path_to(agent, j, root);
        if (first_path.empty()) first_path = path;
        placed = guard_.try_moves(path);
        if (placed) break;
        --trials;
        --spare_trials_;
      }
      for (Size k = 0; k < live && trials > 0 && !placed;) {
        const Index item = unvisited_[k];
        pacer_.add(16);
        if (allocation_.left(item) > 0 || !may_swap(item)) {
          ++k;
          continue;
        }
        std::swap(unvisited_[k], unvisited_[--live]);
        for (const PartialAllocation::Link& holder : allocation_.holders(item)) {
          if (state_[holder.to] != kFresh) continue;
          state_[holder.to] = kVisited;
          reached_by_[holder.to] = {item, holder.to, agent};
          queue.push_back(holder.to);
        }
      }
    }
    for (Index agent : queue) state_[agent] = first_path.empty() ? kStuck : kFresh;
    if (first_path.empty()) unvisited_.resize(live);
    if (placed || !force || first_path.empty()) return placed;
    guard_.force_moves(first_path);
    return true;
  }

  Ef1Guard& guard_;
  const PartialAllocation& allocation_;
  Size spare_trials_;
  ItemSkipper skipper_;
  std::vector<Move> reached_by_;
  std::vector<State> state_;
  std::vector<Index> unvisited_;
  pram::Pacer pacer_;
};

}  // namespace

Size fill(Ef1Guard& guard, bool force) {
  Filler filler(guard);
  if (force) return filler.add_by_paths(/*force=*/true);
  Size added = 0;
  for (int pass = 0; pass < kCarefulPasses; ++pass) {  // one agent's gain may clear another's way
    const Size before = added;
    added += filler.add_directly();
    added += filler.add_by_paths(/*force=*/false);
    if (added == before) break;
  }
  return added;
}

}  // namespace fairpar
