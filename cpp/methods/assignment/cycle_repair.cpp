#include "methods/assignment/cycle_repair.hpp"

#include "methods/assignment/cycle_search.hpp"

namespace fairpar {
namespace {

constexpr Size kCycleWishes = 6;           // of each kind: the cheapest items, and the most valued
constexpr Size kGiven = 3;                 // items of a bundle that may leave it
constexpr Size kCompletions = 3;           // cycles for each first swap
constexpr Size kCycleTrials = 12;          // cycles that are tried for EF1
constexpr Size kLeastBudget = 40'000'000;  // steps, or a few seconds
constexpr int kMostCycleSweeps = 12;
// With fewer values there is time to weigh every cycle, even after one that loses nothing.
constexpr Size kFewestValuesToTakeTies = 1'000'000;

using Link = PartialAllocation::Link;

struct Cycle {
  double merit;  // the lower the better
  std::vector<Move> moves;
};

class Repairer {
 public:
  Repairer(const Problem& problem, Ef1Guard& guard, const graph::Prices& prices)
      : guard_(guard),
        allocation_(guard.allocation()),
        search_(problem, guard, prices),
        by_value_(problem, std::vector<Wide>(problem.n_items(), 0), 0),
        budget_(kLeastBudget + problem.values().work() / 4),
        takes_ties_(problem.values().work() > kFewestValuesToTakeTies) {}

  bool run() {
    for (int sweep = 0; sweep < kMostCycleSweeps; ++sweep) {
      std::vector<Index> envious;
      for (Index i = 0; i < allocation_.n_agents(); ++i) {
        if (guard_.renew_tolerance(i) > 0) envious.push_back(i);
      }
      const Size work_before = work();
      bool helped = false;
      for (Size k = 0; k < std::ssize(envious); ++k) {
        const Size turns = 1 + std::ssize(allocation_.bundle(envious[k]));
        for (Size turn = 0; turn < turns && relieve(envious[k]); ++turn) helped = true;
        // Give up early if, at this rate, the sweep would go far beyond the budget.
        const Size spent = work() - work_before, foreseen = spent / (k + 1) * std::ssize(envious);
        if (!has_budget() || (spent > budget_ / 32 && foreseen > 4 * budget_)) return false;
      }
      if (!helped) break;
    }
    return true;
  }

 private:
  Size work() const { return search_.work() + work_; }
  bool has_budget() const { return work() < budget_; }

  // The items that the agent lacks and might take in place of one worth `least`.
  std::vector<Link> wishes_of(Index agent, Value least) {
    std::vector<Link> wishes;
    std::vector<Index> skipped;
    for (const ScoredPair& option : search_.options(agent)) {
      if (std::ssize(wishes) == kCycleWishes) break;
      if (option.value <= least || allocation_.holds(agent, option.item)) continue;
      wishes.push_back({option.value, option.item});
      skipped.push_back(option.item);
    }
    for (const Link& link : allocation_.bundle(agent)) skipped.push_back(link.to);
    std::ranges::sort(skipped);
    for (const ScoredPair& pair : by_value_.best({.agent = agent,
                                                  .threshold = least,
                                                  .wanted = kCycleWishes,
                                                  .skipped = skipped,
                                                  .salt = ++draws_})) {
      wishes.push_back({pair.value, pair.item});
    }
    return wishes;
  }

  bool try_cycle(std::span<const Move> moves) {
    work_ += allocation_.n_agents() / 8;
    if (!guard_.try_moves(moves, rivalry_)) return false;
    for (Move move : moves) {
      if (move.to != kNone) guard_.renew_tolerance(move.to);
    }
    return true;
  }

  // Notes the cycles that begin with the swap, which would end so much of the agent's envy. Where
  // values tie, many lose nothing, and the first of those that keeps EF1 is taken at once.
  void propose(Swap first, Value relief) {
    if (is_relieved_ || !allocation_.fits(first.agent, first.takes, first.gives)) return;
    const bool enough = std::ssize(cycles_) == kCycleTrials;
    const double most_cost = enough ? std::max(cycles_.back().merit, 0.0) * relief : HUGE_VAL;
    for (const std::vector<Swap>& swaps : search_.complete(first, kCompletions, most_cost)) {
      double loss = 0;
      std::vector<Move> moves;
      for (const auto [agent, gives, takes] : swaps) {
        if (gives != kNone) {
          loss += guard_.value_of(agent, gives);
          moves.push_back({gives, agent, kNone});
        }
        if (takes != kNone) {
          loss -= guard_.value_of(agent, takes);
          moves.push_back({takes, kNone, agent});
        }
      }
      is_relieved_ = takes_ties_ && loss == 0 && try_cycle(moves);
      if (is_relieved_) return;
      const double merit = (loss + CycleSearch::kStepCost * swaps.size()) / relief;
      const auto place = std::ranges::upper_bound(cycles_, merit, {}, &Cycle::merit);
      cycles_.insert(place, {merit, std::move(moves)});
      if (std::ssize(cycles_) > kCycleTrials) cycles_.pop_back();
    }
  }

  void propose_gains(Index agent, Value envy) {
    std::vector<Link> given = least_valued(allocation_.bundle(agent), kGiven);
    for (const Link& link : given) {
      if (link.value >= 0 || allocation_.excess_load(agent) <= 0) break;
      propose({agent, link.to, kNone}, std::min(envy, -link.value));
    }
    if (allocation_.room(agent) > 0) {
      given.insert(std::ranges::lower_bound(given, 0, {}, &Link::value), {0, kNone});
    }
    if (given.empty()) return;
    for (const Link& wish : wishes_of(agent, given[0].value)) {
      for (const Link& link : given) {
        if (wish.value <= link.value) break;
        propose({agent, link.to, wish.to}, std::min(envy, wish.value - link.value));
      }
    }
  }

  void propose_losses(Index agent, Index rival, Value envy) {
    std::vector<Link> coveted;  // with minus their value to the envious agent
    for (const Link& link : allocation_.bundle(rival)) {
      coveted.push_back({-guard_.value_of(agent, link.to), link.to});
    }
    if (coveted.size() < 2) return;
    coveted = least_valued(coveted, kGiven);
    for (const Link& link : coveted) {
      // Losing the best item only counts as losing the second best.
      const Value worth = -std::max(link.value, coveted[1].value);
      const Value needed = guard_.value_of(rival, link.to) - guard_.spare_value(rival);
      if (worth > 0 && needed <= 0 && allocation_.excess_load(rival) > 0) {
        propose({rival, link.to, kNone}, std::min(envy, worth));
      }
      Size tried = 0;
      for (const ScoredPair& option : search_.options(rival)) {
        const Value relief = worth - guard_.value_of(agent, option.item);
        if (relief <= 0 || option.value < needed || allocation_.holds(rival, option.item)) continue;
        propose({rival, link.to, option.item}, std::min(envy, relief));
        if (++tried == kCycleWishes / 2) break;
      }
    }
  }

  bool relieve(Index agent) {
    const Value envy = has_budget() ? guard_.renew_tolerance(agent) : 0;
    if (envy == 0) return false;
    const Index rival = guard_.rival(agent);
    rivalry_ = {agent, rival};
    is_relieved_ = false;
    cycles_.clear();
    propose_gains(agent, envy);
    propose_losses(agent, rival, envy);
    pram::checkpoint();
    return is_relieved_ ||
           std::ranges::any_of(cycles_, [&](const Cycle& x) { return try_cycle(x.moves); });
  }

  Ef1Guard& guard_;
  const PartialAllocation& allocation_;
  CycleSearch search_;
  PairSearch by_value_;
  std::vector<Cycle> cycles_;  // the best so far, in order
  Size budget_, work_ = 0;
  bool takes_ties_;
  Ef1Guard::Rivalry rivalry_{};  // that is being relieved
  bool is_relieved_ = false;
  std::uint64_t draws_ = 0;
};

}  // namespace

bool repair_by_cycles(const Problem& problem, Ef1Guard& guard, const graph::Prices& prices) {
  return Repairer(problem, guard, prices).run();
}

}  // namespace fairpar
