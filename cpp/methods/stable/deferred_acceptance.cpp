#include "methods/stable/deferred_acceptance.hpp"

#include "methods/stable/receivers.hpp"

namespace fairpar {
namespace {

// A rejection leads to a proposal or more, which miss the cache; this is its cost in simple steps.
constexpr Size kRejectionWork = 128;

// A list up to this long is scanned, which also clears it of hopeless contracts. That saves a
// third of the time of a heap, whose branches cannot be predicted.
constexpr Size kShortList = 32;

// A proposer is an agent, an item with no supervisor, or a supervisor. They are numbered as the
// parties of their side are, with the supervisors after those.
class DeferredAcceptance {
 public:
  DeferredAcceptance(const TwoSides& sides, MarketSide side, Tickets tickets)
      : sides_(sides),
        side_(side),
        order_{tickets},
        contracts_(list_contracts(sides, side)),
        n_parties_(std::ssize(contracts_.starts)),
        receivers_(sides, other_than(side), order_, contracts_.all),
        queues_(side == MarketSide::items ? sides.totals().size() : 0),
        last_rejected_(n_parties_ + queues_.size()),
        rejected_before_(contracts_.all.size()) {
    for (Size p = 0; p < n_parties_; ++p) {
      room_.push_back(side == MarketSide::agents ? sides.problem().capacity(p)
                                                 : sides.problem().copies(p));
    }
    if (side == MarketSide::items)
      room_.insert(room_.end(), sides.totals().begin(), sides.totals().end());
    for (std::atomic<Index>& last : last_rejected_) last.store(kNone, std::memory_order_relaxed);
  }

  HolderLists run() && {
    Round round = first_round();
    while (pram::team_size(round.work) > 1 && round.proposers.size() > 1) round = play(round);
    pram::Pacer pacer;
    while (!round.proposers.empty()) {
      const Index proposer = round.proposers.back();
      round.proposers.pop_back();
      propose(proposer, round);
      pacer.add(kRejectionWork);
    }
    return result();
  }

 private:
  struct Round {
    std::vector<Index> proposers;
    Size work = 0;
  };

  auto worse_first() const {
    return [this](const Contract& a, const Contract& b) { return order_.prefers(side_, b, a); };
  }
  auto worse_item_first() {
    return [this](Index a, Index b) {
      return worse_first()(unoffered(a).front(), unoffered(b).front());
    };
  }
  std::span<Contract> unoffered(Index party) {
    return {contracts_.all.data() + contracts_.starts[party],
            contracts_.all.data() + contracts_.ends[party]};
  }
  bool can_offer(Index party) { return room_[party] > 0 && !unoffered(party).empty(); }

  Index proposer_for(Index party) const {
    const Index supervisor = queues_.empty() ? kNone : sides_.supervisor_of()[party];
    return supervisor == kNone ? party : n_parties_ + supervisor;
  }

  // A supervisor's queue has those of its items that can offer, with the best next offer on top.
  void queue_up(Index item) {
    if (!can_offer(item)) return;
    std::vector<Index>& queue = queues_[sides_.supervisor_of()[item]];
    queue.push_back(item);
    std::ranges::push_heap(queue, worse_item_first());
  }

  Round first_round() {
    const Size work = 8 * std::ssize(contracts_.all);
    for_each_block(n_parties_, blocks_for(n_parties_, work), work, [&](Size, Size begin, Size end) {
      for (Size p = begin; p < end; ++p) {
        if (std::ssize(unoffered(p)) > kShortList) {
          std::ranges::make_heap(unoffered(p), worse_first());
        } else {
          bring_best_forward(p);
        }
      }
    });
    Round round{{}, work};
    for (Index p = 0; p < std::ssize(room_); ++p) {
      if (p < n_parties_ && proposer_for(p) != p) {
        queue_up(p);
      } else {
        round.proposers.push_back(p);
      }
    }
    return round;
  }

  void bring_best_forward(Index party) {
    const std::span<Contract> list = unoffered(party);
    if (!list.empty()) std::iter_swap(list.begin(), std::ranges::max_element(list, worse_first()));
  }

  // Takes the party's best contract out of its list, and returns where that now stands.
  Index take_best(Index party) {
    const std::span<Contract> list = unoffered(party);
    const Index taken = --contracts_.ends[party];
    if (std::ssize(list) > kShortList) {
      std::ranges::pop_heap(list, worse_first());
      return taken;
    }
    std::swap(list.front(), list.back());
    Size kept = 0;
    for (const Contract& contract : unoffered(party)) {
      const bool has_hope = !receivers_.is_hopeless(contract);
      list[kept] = contract;
      kept += has_hope;
    }
    contracts_.ends[party] = contracts_.starts[party] + kept;
    bring_best_forward(party);
    return taken;
  }

  // Offers the party's best contract that is left. Returns whether it is held, for now.
  bool offer_next(Index party, Round& next) {
    const Index offered = take_best(party);
    const Index rejected = receivers_.consider(offered);
    if (rejected == offered) return false;
    if (rejected != kNone) tell_of_rejection(rejected, next);
    --room_[party];
    return true;
  }

  // Each proposer has a stack of the rejections that it has yet to hear of. Whoever finds that
  // stack empty puts the proposer in the next round.
  void tell_of_rejection(Index contract, Round& next) {
    const Index proposer = proposer_for(contracts_.all[contract].party(side_));
    std::atomic<Index>& last = last_rejected_[proposer];
    Index before = last.load(std::memory_order_relaxed);
    do {
      rejected_before_[contract] = before;
    } while (!last.compare_exchange_weak(before, contract));
    if (before == kNone) next.proposers.push_back(proposer);
    next.work += kRejectionWork;
  }

  void propose(Index proposer, Round& next) {
    const bool is_supervisor = proposer >= n_parties_;
    for (Index k = last_rejected_[proposer].exchange(kNone); k != kNone; k = rejected_before_[k]) {
      ++room_[proposer];
      const Index item = contracts_.all[k].item;
      if (is_supervisor && ++room_[item] == 1) queue_up(item);
    }
    if (!is_supervisor) {
      while (can_offer(proposer)) offer_next(proposer, next);
      return;
    }
    std::vector<Index>& queue = queues_[proposer - n_parties_];
    while (room_[proposer] > 0 && !queue.empty()) {
      std::ranges::pop_heap(queue, worse_item_first());
      const Index item = queue.back();
      queue.pop_back();
      room_[proposer] -= offer_next(item, next);
      queue_up(item);
    }
  }

  // Proposers differ much in their work, so they are cut finer than usual.
  static Size blocks_for(Size count, Size work) {
    return std::min(count, 4 * pram::parts_for(1, work));
  }

  template <class Body>
  static void for_each_block(Size count, Size blocks, Size work, Body&& body) {
    pram::parallel_for(blocks, work,
                       [&](Size b) { body(b, count * b / blocks, count * (b + 1) / blocks); });
  }

  Round play(const Round& round) {
    const Size count = std::ssize(round.proposers);
    std::vector<Round> parts(blocks_for(count, round.work));
    for_each_block(count, std::ssize(parts), round.work, [&](Size b, Size begin, Size end) {
      Round own;
      for (Size k = begin; k < end; ++k) propose(round.proposers[k], own);
      parts[b] = std::move(own);
    });
    Round next;
    for (const Round& part : parts) {
      next.proposers.insert(next.proposers.end(), part.proposers.begin(), part.proposers.end());
      next.work += part.work;
    }
    return next;
  }

  HolderLists result() const {
    std::vector<std::vector<Index>> holders(sides_.problem().n_items());
    for (Index k : receivers_.held())
      holders[contracts_.all[k].item].push_back(contracts_.all[k].agent);
    return with_forced_pairs(sides_.problem(), std::move(holders));
  }

  const TwoSides& sides_;
  MarketSide side_;
  ContractOrder order_;
  Contracts
      contracts_;  // a party's best is its first; one that is offered goes past its end, and stays
  Size n_parties_;
  Receivers receivers_;
  std::vector<Size> room_;  // of each party and supervisor, as far as it has heard
  std::vector<std::vector<Index>> queues_;
  std::vector<std::atomic<Index>> last_rejected_;
  Array<Index> rejected_before_;
};

}  // namespace

HolderLists deferred_acceptance(const TwoSides& sides, MarketSide proposing, Tickets tickets) {
  return DeferredAcceptance(sides, proposing, tickets).run();
}

}  // namespace fairpar
