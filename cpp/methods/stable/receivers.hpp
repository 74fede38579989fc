// The side that is proposed to, in deferred acceptance. Each party holds its best offers so far.
#pragma once

#include <mutex>

#include "methods/stable/contracts.hpp"

namespace fairpar {

// Offers may come from any threads at once. A contract is known by its place in the list.
class Receivers {
 public:
  Receivers(const TwoSides& sides, MarketSide side, ContractOrder order,
            const Array<Contract>& contracts);

  // Whether it is sure to be rejected, now and later. This takes no lock.
  bool is_hopeless(const Contract& contract) const {
    auto is_under = [&](const WaitingList& list) {
      return contract.worth_to(side_) < list.cutoff.load(std::memory_order_relaxed);
    };
    const Index number = supervisor_of_.empty() ? kNone : supervisor_of_[contract.item];
    return is_under(parties_[contract.party(side_)]) ||
           (number != kNone && is_under(supervisors_[number]));
  }

  // Returns the contract that is now rejected: this one, an earlier one, or kNone.
  Index consider(Index offered);

  // Once no offers are under way.
  std::vector<Index> held() const;

 private:
  struct Offer {
    Value worth;
    Index contract;
  };
  // Of an agent, an item or a supervisor.
  struct WaitingList {
    std::atomic<Value> cutoff = 0;  // an offer that is worth less is rejected with no lock
    Size room = 0;                  // that is left
    std::vector<Offer> heap;        // the worst on top; it may have some that are rejected
    std::mutex lock;                // an item with a supervisor goes by the supervisor's
  };

  auto better_first() const {
    return [this](const Offer& a, const Offer& b) {
      if (a.worth != b.worth) return a.worth > b.worth;
      return order_.prefers(side_, contracts_[a.contract], contracts_[b.contract]);
    };
  }
  void push(WaitingList& list, Offer offer);
  Index worst_of(WaitingList& list);
  void update_cutoff(WaitingList& list);

  MarketSide side_;
  ContractOrder order_;
  const Array<Contract>& contracts_;
  std::span<const Index> supervisor_of_;  // empty if there are none
  std::vector<WaitingList> parties_, supervisors_;
  Array<char> is_held_;  // set for a contract when it first enters a list
};

}  // namespace fairpar
