#include "methods/assignment/picking.hpp"

#include "methods/assignment/stages.hpp"
#include "methods/turns/shortlists.hpp"
#include "methods/turns/turn_queue.hpp"
#include "methods/unwanted.hpp"

namespace fairpar {
namespace {

constexpr std::size_t kMostSkipped = 48;  // picks that an agent keeps coming back to
constexpr int kMostIdleRounds = 4;

// Dense chores are picked as goods are. Sparse ones are left for fill().
Values values_to_pick_by(const Problem& problem) {
  const bool picks_chores = problem.has_chores() && !problem.values().sparse();
  return picks_chores ? problem.values().raised() : problem.values();
}

class Picker {
 public:
  Picker(Ef1Guard& guard, std::span<const Index> order)
      : guard_(guard),
        allocation_(guard.allocation()),
        problem_(allocation_.problem()),
        order_(order),
        values_(values_to_pick_by(problem_)),
        open_(problem_.n_items()),
        lists_(values_, open_, order, allocation_.usual_picks()),
        suspects_(problem_.n_agents()),
        skipped_(problem_.n_agents()),
        skipped_by_(problem_.n_items()) {
    for (Index j = 0; j < problem_.n_items(); ++j) {
      if (allocation_.left(j) == 0) open_.close(j);
    }
  }

  // Returns the number of picks.
  Size run() {
    Size picked = 0;
    std::vector<int> idle(problem_.n_agents(), 0);
    for (TurnQueue turns(problem_.shares(), order_); !turns.empty() && open_.count() > 0;) {
      const Index agent = turns.next();
      const bool took = allocation_.room(agent) > 0 && take_turn(agent);
      if (took) ++picked;
      idle[agent] = took ? 0 : idle[agent] + 1;
      const bool stays = allocation_.room(agent) > 0 && idle[agent] < kMostIdleRounds;
      if (!stays) lists_.retire(agent);
      turns.end_turn(stays);
    }
    return picked;
  }

 private:
  // As in plain round robin, an agent has matched each item in another's bundle but the first with
  // one at least as good. It can only object if, at its last turn, it could not take such an item:
  // it held a copy, or had skipped the item, or had stalled before it got that far down its list.
  bool try_pick_asking_suspects(Index agent, Index item) {
    std::vector<Index>& suspects = suspects_[agent];
    const std::size_t before = suspects.size();
    if (!allocation_.bundle(agent).empty()) {
      for (const auto& holder : allocation_.holders(item)) suspects.push_back(holder.to);
      suspects.insert(suspects.end(), skipped_by_[item].begin(), skipped_by_[item].end());
      suspects.insert(suspects.end(), stalled_.begin(), stalled_.end());
    }
    if (guard_.try_pick(agent, item, suspects)) return true;
    suspects.resize(before);
    return false;
  }

  // That argument fails under clashes, groups, shares and chores, so there everyone is asked.
  bool try_pick(Index agent, Index item) {
    const bool asks_everyone = problem_.limits_item_sets() || problem_.has_shares_or_chores() ||
                               std::ssize(suspects_[agent]) >= problem_.n_agents();
    const bool is_taken = asks_everyone ? guard_.try_moves({{item, kNone, agent}})
                                        : try_pick_asking_suspects(agent, item);
    if (allocation_.left(item) == 0) open_.close(item);
    return is_taken;
  }

  bool take_turn(Index agent) {
    std::vector<Index>& skipped = skipped_[agent];
    std::erase_if(skipped, [&](Index item) { return !allocation_.is_on_offer(agent, item); });
    for (auto item = skipped.begin(); item != skipped.end(); ++item) {
      if (!try_pick(agent, *item)) continue;
      skipped.erase(item);
      return true;
    }
    while (skipped.size() < kMostSkipped) {
      const Index item = lists_.offer(agent);
      if (item == kNone) return false;
      if (allocation_.holds(agent, item) || !allocation_.is_on_offer(agent, item)) continue;
      if (try_pick(agent, item)) return true;
      skipped.push_back(item);
      skipped_by_[item].push_back(agent);
    }
    if (std::ranges::find(stalled_, agent) == stalled_.end()) stalled_.push_back(agent);
    return false;
  }

  Ef1Guard& guard_;
  const PartialAllocation& allocation_;
  const Problem& problem_;
  std::span<const Index> order_;
  const Values values_;
  OpenItems open_;
  Shortlists lists_;
  std::vector<std::vector<Index>> suspects_;    // who might object to each agent's bundle
  std::vector<std::vector<Index>> skipped_;     // the items that each agent comes back to
  std::vector<std::vector<Index>> skipped_by_;  // the agents that have skipped each item
  std::vector<Index> stalled_;                  // those that have skipped as many as they may
};

PickingResult run_stages(const Problem& problem, std::span<const Index> order, bool prefer_ef1) {
  Ef1Guard guard(problem);
  PickingResult result;
  result.picked = Picker(guard, order).run();
  guard.end_picks();
  result.filled = fill(guard, /*force=*/false);
  if (!prefer_ef1) {
    const Size forced = fill(guard, /*force=*/true);
    result.filled += forced;
    if (forced > 0) result.exchanges = repair_ef1(guard);
  }
  result.exchanges += raise_welfare(guard);
  if (prefer_ef1) result.filled += fill(guard, /*force=*/false);
  result.assignment = guard.allocation().to_lists();
  return result;
}

}  // namespace

PickingResult picking(const Problem& problem, std::span<const Index> order,
                      PickingOptions options) {
  if (options.complete) return run_stages(problem, order, options.prefer_ef1);
  const std::vector<Size> copies = wanted_copies(problem);
  Limits limits = problem.limits();
  limits.copies = Copies(copies);
  return run_stages(Problem(problem.values(), limits), order, options.prefer_ef1);
}

}  // namespace fairpar
