#include "methods/turns/picking_sequence.hpp"

#include "methods/item_skipper.hpp"
#include "methods/turns/best_items.hpp"
#include "methods/turns/turn_queue.hpp"

namespace fairpar {
namespace {

// In a sparse matrix, an agent takes the items that it does not mind from left to right, and only
// then its chores.
class SparseChores {
 public:
  SparseChores(const Problem& problem, OpenItems& open)
      : problem_(problem), open_(open), lists_(problem.n_agents()), skipper_(problem.n_items()) {
    pram::parallel_for(problem.n_agents(), 16 * problem.values().work(), [&](Size i) {
      std::vector<pram::Ranked>& chores = lists_[i].chores;
      problem.values().for_each_nonzero(i, [&](Index item, Value value) {
        if (open.has(item)) chores.push_back({value, item});
      });
      std::sort(chores.rbegin(), chores.rend(), pram::ahead);
    });
  }

  Index take(Index agent) {
    auto& [next, chores] = lists_[agent];
    for (next = open_from(next); next < problem_.n_items(); next = open_from(next + 1)) {
      if (problem_.allows(agent, next) && problem_.values().at(agent, next) == 0) {
        return close(next);
      }
    }
    while (!chores.empty() && !open_.has(chores.back().item)) chores.pop_back();
    return chores.empty() ? kNone : close(chores.back().item);
  }

 private:
  struct List {
    Index next = 0;                    // no open item before this one is worth 0
    std::vector<pram::Ranked> chores;  // the worst first
  };

  Index close(Index item) {
    open_.close(item);
    return item;
  }

  Index open_from(Index item) {
    return skipper_.open_from(item, [&](Index j) { return open_.has(j); });
  }

  const Problem& problem_;
  OpenItems& open_;
  std::vector<List> lists_;
  ItemSkipper skipper_;
};

class Sequence {
 public:
  Sequence(const Problem& problem, std::vector<Index> order)
      : problem_(problem),
        order_(std::move(order)),
        open_(problem.n_items()),
        owner_(pram::filled(problem.n_items(), kNone)) {}

  Owners run() && {
    if (problem_.values().has_positives) {
      with_takes(problem_.values(), [&](auto take) { play_forward(take); });
    }
    if (!problem_.has_chores() || open_.count() == 0) return std::move(owner_);
    with_takes_of_the_rest([&](auto take) {
      play_backward(take);
      play_forward(take);  // what conflicts have left over
    });
    return std::move(owner_);
  }

  Owners run_in(std::span<const Index> turns, bool take_the_rest) && {
    auto play = [&](auto take) {
      for (std::vector<Index> playing(turns.begin(), turns.end()); !playing.empty();) {
        std::vector<Index> staying;
        for (Index agent : playing) {
          if (open_.count() > 0 && give(take(agent), agent)) staying.push_back(agent);
        }
        playing = std::move(staying);
      }
    };
    if (problem_.values().has_positives) with_takes(problem_.values(), play);
    if (take_the_rest && open_.count() > 0) with_takes_of_the_rest(play);
    return std::move(owner_);
  }

 private:
  // Each agent takes the item that it minds least, of those that it may take.
  template <class Play>
  void with_takes_of_the_rest(Play&& play) {
    if (problem_.values().sparse()) {
      SparseChores chores(problem_, open_);
      play([&](Index agent) { return chores.take(agent); });
    } else {
      with_takes(problem_.values().raised(), play);
    }
  }

  template <class Play>
  void with_takes(const Values& values, Play&& play) {
    const Size picks = ceil_div(open_.count(), problem_.n_agents());
    with_best_items(values, open_, order_, picks, problem_.shares(), play);
  }

  bool give(Index item, Index agent) {
    pacer_.add(64);
    if (item != kNone) owner_[item] = agent;
    return item != kNone;
  }

  template <class Take>
  void play_forward(Take& take) {
    for (TurnQueue turns(problem_.shares(), order_); !turns.empty() && open_.count() > 0;) {
      const Index agent = turns.next();
      const bool took = give(take(agent), agent);
      turns.end_turn(/*stays=*/took);
    }
  }

  template <class Take>
  void play_backward(Take& take) {
    TurnQueue turns(problem_.shares(), order_);
    std::vector<Index> sequence;
    while (std::ssize(sequence) < open_.count()) {
      sequence.push_back(turns.next());
      turns.end_turn(/*stays=*/true);
      pacer_.add(32);
    }
    for (auto agent = sequence.rbegin(); agent != sequence.rend(); ++agent) {
      give(take(*agent), *agent);
    }
  }

  const Problem& problem_;
  std::vector<Index> order_;
  OpenItems open_;
  Owners owner_;
  pram::Pacer pacer_;
};

}  // namespace

Owners picking_sequence(const Problem& problem, std::span<const Index> order) {
  std::vector<Index> for_goods(order.begin(), order.end());
  if (problem.has_chores()) std::ranges::reverse(for_goods);
  return Sequence(problem, std::move(for_goods)).run();
}

Owners pick_in_sequence(const Problem& problem, std::span<const Index> turns, bool take_the_rest) {
  return Sequence(problem, first_indices(problem.n_agents())).run_in(turns, take_the_rest);
}

}  // namespace fairpar
