#include "methods/assignment/pure_picks.hpp"

#include <optional>

#include "methods/item_skipper.hpp"
#include "methods/turns/shortlists.hpp"
#include "methods/turns/turn_queue.hpp"
#include "model/partial_allocation.hpp"

namespace fairpar {
namespace {

class PurePicker {
 public:
  PurePicker(const Problem& problem, std::span<const Index> order)
      : problem_(problem),
        groups_(problem.limits().groups),
        order_(order),
        held_(problem),
        spare_(groups_.count(), kMaxValue),
        skipper_(problem.n_items()),
        next_worthless_(problem.n_agents(), 0),
        chores_(problem.n_agents()) {
    for (Index group : groups_.with_minimums) {
      Size copies = 0;
      for (Index item : groups_.members.row(group)) copies += held_.left(item);
      spare_[group] = std::min(copies, held_.left_in_group(group));
      for (Index agent : order) spare_[group] -= held_.lacking_in_group(agent, group);
    }
  }

  void pick_goods() {
    OpenItems open(problem_.n_items());
    for (Index j = 0; j < problem_.n_items(); ++j) {
      if (held_.left(j) <= 0) open.close(j);
    }
    Shortlists lists(problem_.values(), open, order_, held_.usual_picks(), problem_.shares());
    for (TurnQueue turns(problem_.shares(), order_); !turns.empty() && open.count() > 0;) {
      const Index agent = turns.next();
      Index item = held_.room(agent) > 0 ? lists.offer(agent) : kNone;
      while (item != kNone && !may_pick(agent, item)) item = lists.offer(agent);
      if (item == kNone) {
        lists.retire(agent);
      } else {
        take(agent, item);
        if (held_.left(item) == 0) open.close(item);
      }
      turns.end_turn(/*stays=*/item != kNone);
    }
  }

  // Those who have fewest go first; but having few goods is no reason to be given more chores.
  void pick_leftovers(bool fills_up) {
    std::vector<Size> taken(problem_.n_agents(), 0);
    if (!problem_.has_chores()) {
      for (Index agent : order_) taken[agent] = held_.load(agent);
    }
    for (TurnQueue turns(problem_.shares(), order_, taken); !turns.empty();) {
      const Index agent = turns.next();
      const Size needed = held_.group_shortfall(agent);
      auto will_do = [&](Index item) {
        return may_pick(agent, item) && (fills_up || held_.group_shortfall(agent, item) < needed);
      };
      const bool picks = held_.room(agent) > 0 && (fills_up || needed > 0);
      Index item = picks ? first_worthless(agent, will_do) : kNone;
      if (picks && item == kNone) item = lightest_chore(agent, will_do);
      if (item != kNone) take(agent, item);
      turns.end_turn(/*stays=*/item != kNone);
    }
  }

  HolderLists assignment() const { return held_.to_lists(); }

 private:
  // Once this is false for a pair, it stays so.
  bool may_pick(Index agent, Index item) {
    pacer_.add(64);
    auto leaves_enough = [&](Index group) {
      return spare_[group] > 0 || held_.lacking_in_group(agent, group) > 0;
    };
    return held_.may_take(agent, item) && held_.is_on_offer(agent, item) &&
           std::ranges::all_of(groups_.of(item), leaves_enough);
  }

  void take(Index agent, Index item) {
    for (Index group : groups_.of(item)) spare_[group] -= held_.lacking_in_group(agent, group) == 0;
    held_.apply({item, kNone, agent});
  }

  template <class Test>
  Index first_worthless(Index agent, Test will_do) {
    auto has_copies = [&](Index j) { return held_.left(j) > 0; };
    for (Index& item = next_worthless_[agent];; ++item) {
      pacer_.add(8);
      item = skipper_.open_from(item, has_copies);
      if (item == problem_.n_items()) return kNone;
      if (problem_.values().at(agent, item) == 0 && will_do(item)) return item;
    }
  }

  template <class Test>
  Index lightest_chore(Index agent, Test will_do) {
    if (!problem_.has_chores()) return kNone;
    if (!chores_[agent]) chores_[agent] = chores_heaviest_first(agent);
    std::vector<Index>& chores = *chores_[agent];
    while (!chores.empty() && !will_do(chores.back())) chores.pop_back();
    return chores.empty() ? kNone : chores.back();
  }

  std::vector<Index> chores_heaviest_first(Index agent) const {
    std::vector<pram::Ranked> ranked;
    problem_.values().for_each_nonzero(agent, [&](Index item, Value value) {
      if (value < 0) ranked.push_back({value, item});
    });
    std::ranges::sort(ranked, pram::ahead);
    std::vector<Index> items(ranked.size());
    std::ranges::transform(ranked, items.rbegin(), &pram::Ranked::item);
    return items;
  }

  const Problem& problem_;
  const Groups& groups_;
  std::span<const Index> order_;
  PartialAllocation held_;
  std::vector<Size> spare_;  // each group's copies beyond those that its minimums still call for
  ItemSkipper skipper_;
  std::vector<Index> next_worthless_;                      // where each agent's scan has got to
  std::vector<std::optional<std::vector<Index>>> chores_;  // listed when the agent first needs one
  pram::Pacer pacer_;
};

}  // namespace

HolderLists pure_picks(const Problem& problem, std::span<const Index> order, bool fills_up) {
  PurePicker picker(problem, order);
  picker.pick_goods();
  picker.pick_leftovers(fills_up);
  return picker.assignment();
}

}  // namespace fairpar
