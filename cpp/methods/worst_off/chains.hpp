// Local search for the worst off under any limits, by chains of exchanges.
//
// An agent gives up an item and takes another. The one who held that takes a third, and so on,
// until someone takes the first. "Nothing" counts as an item, which is held by all who have room,
// and the pool of unplaced copies as an agent. Chains that add most to the total are tried first.
#pragma once

#include "methods/worst_off/level.hpp"
#include "model/partial_allocation.hpp"
#include "network/pair_search.hpp"

namespace fairpar {

// Each agent's best items, by falling value. In parallel.
using BestItems = std::vector<std::vector<ScoredPair>>;
BestItems best_items(const Problem& problem);

class Chains {
 public:
  // `start` is feasible, and places `least_placed` copies or more. So does every later state.
  Chains(const Problem& problem, const BestItems& best_items, Holdings start, Size least_placed);

  const PartialAllocation& allocation() const { return allocation_; }

  // Each of these stops once `work` reaches `most_work`.

  // Raises the so many worst off, each by `step` or more at first, and then by less and less.
  void raise_lowest(Size levels, Value step, Size most_work);
  // Keeps the so many lowest levels. False if it found no gain.
  bool raise_total(Size levels, Size most_work);

  Size work = 0;  // exchanges looked at

 private:
  struct Link {
    double gain;         // to the total, of the exchanges so far
    Index taker, given;  // who took this item, and what for
    Size search = 0;     // that reached it last
    bool is_expanded = false;
  };

  bool raise(Index agent, Value step);
  bool find_chain(Index first, Index given, Value least_for_first, bool must_gain);
  template <class Visit>
  void for_each_holder(Index item, Visit&& visit) const;
  template <class Visit>
  void for_each_option(Index agent, Value least, Visit&& visit);
  void offer(Index agent, Index given, Value least, double gain);
  bool can_exchange(Index agent, Index given, Index taken) const;
  bool is_on_chain(Index agent, Index item) const;
  bool close(Index agent, Index given);
  std::vector<Index> items_to_give(Index agent) const;
  Value value_of(Index agent, Index item) const;

  const Problem& problem_;
  const BestItems& best_items_;
  PartialAllocation allocation_;
  const Index nothing_, pool_;
  Size spare_;  // copies placed beyond the least

  // Of the present search. Nobody may fall below this level, unless it is there already.
  Level floor_{};
  Index first_ = kNone, first_given_ = kNone;
  bool must_gain_ = false;
  Size search_ = 0;
  std::vector<Link> links_;
  std::vector<std::pair<double, Index>> heap_;
  pram::Pacer pacer_;
};

}  // namespace fairpar
