#include "methods/stable/receivers.hpp"

namespace fairpar {

Receivers::Receivers(const TwoSides& sides, MarketSide side, ContractOrder order,
                     const Array<Contract>& contracts)
    : side_(side),
      order_(order),
      contracts_(contracts),
      parties_(side == MarketSide::agents ? sides.problem().n_agents() : sides.problem().n_items()),
      supervisors_(side == MarketSide::agents ? 0 : sides.totals().size()),
      is_held_(contracts.size()) {
  const Problem& problem = sides.problem();
  for (Size p = 0; p < std::ssize(parties_); ++p) {
    parties_[p].room = side == MarketSide::agents ? problem.capacity(p) : problem.copies(p);
  }
  for (Size s = 0; s < std::ssize(supervisors_); ++s) supervisors_[s].room = sides.totals()[s];
  if (!supervisors_.empty()) supervisor_of_ = sides.supervisor_of();
}

void Receivers::push(WaitingList& list, Offer offer) {
  list.heap.push_back(offer);
  std::ranges::push_heap(list.heap, better_first());
  --list.room;
}

// Of those that it still holds; kNone if there is none.
Index Receivers::worst_of(WaitingList& list) {
  while (!list.heap.empty() && !is_held_[list.heap.front().contract]) {
    std::ranges::pop_heap(list.heap, better_first());
    list.heap.pop_back();
  }
  return list.heap.empty() ? kNone : list.heap.front().contract;
}

// What a full list would reject now, it would reject at any later time.
void Receivers::update_cutoff(WaitingList& list) {
  if (worst_of(list) == kNone || list.room > 0) return;
  list.cutoff.store(list.heap.front().worth, std::memory_order_relaxed);
}

Index Receivers::consider(Index offered) {
  const Contract& contract = contracts_[offered];
  const Offer offer{contract.worth_to(side_), offered};
  WaitingList& own = parties_[contract.party(side_)];
  const Index number = supervisor_of_.empty() ? kNone : supervisor_of_[contract.item];
  WaitingList& outer = number == kNone ? own : supervisors_[number];
  if (is_hopeless(contract)) return offered;

  const std::lock_guard guard(outer.lock);
  is_held_[offered] = true;
  push(own, offer);
  if (number != kNone) push(outer, offer);
  Index rejected = kNone;
  if (own.room < 0 || outer.room < 0) {
    rejected = worst_of(own.room < 0 ? own : outer);
    is_held_[rejected] = false;
    ++parties_[contracts_[rejected].party(side_)].room;
    if (number != kNone) ++outer.room;
  }
  update_cutoff(own);
  if (number != kNone) update_cutoff(outer);
  return rejected;
}

std::vector<Index> Receivers::held() const {
  std::vector<Index> found;
  for (const WaitingList& list : parties_) {
    for (const Offer& offer : list.heap) {
      if (is_held_[offer.contract]) found.push_back(offer.contract);
    }
  }
  return found;
}

}  // namespace fairpar
