#include "checks/domination.hpp"
#include "checks/maximin.hpp"
#include "checks/pareto.hpp"
#include "checks/verify.hpp"
#include "methods/search/optima.hpp"
#include "methods/search/searches.hpp"
#include "search/partition.hpp"

namespace fairpar {
namespace {

// One test of Pareto optimality may take this part of the budget, but from 0.1 to 1 s of work.
constexpr Size kDominationParts = 16, kLeastDomination = 20'000'000, kMostDomination = 200'000'000;
constexpr Size kMaximinSteps = 200'000'000;
// The best of a tier is first sought within these shares of the greatest Nash welfare.
constexpr double kNearMisses[] = {0.004, 0.02, 0.08, HUGE_VAL};

// The allocations that are at least so fair.
struct Tier {
  Envy envy;
  bool has_maximin_shares = false;
};
constexpr Tier kEf1{Envy::ef1};
constexpr Tier kTiers[] = {{Envy::ef},
                           {.envy = Envy::efx_positive, .has_maximin_shares = true},
                           {.envy = Envy::ef1, .has_maximin_shares = true},
                           {Envy::efx_positive},
                           kEf1};

class Fairest {
 public:
  Fairest(const Problem& problem, FairestOptions options, Budget& budget)
      : problem_(problem),
        options_(options),
        budget_(budget),
        choices_(problem, options.start),
        goal_(problem.has_chores() ? Goal::leximin : Goal::nash) {}

  SearchResult run() && {
    const Solution start = options_.start.empty()
                               ? fair_start(choices_, budget_)
                               : choices_.filled(choices_.from_owners(options_.start));
    add_if_efficient(start);
    if (options_.efficiency == Efficiency::po) find_optimum(start);
    for (Tier tier : kTiers) {
      if (!is_defined(tier)) continue;
      if (const std::optional<Solution> best = best_of(tier)) {
        const bool has_maximin_shares =
            tier.has_maximin_shares || (tier.envy == Envy::ef && has_maximin());
        return {.owner = choices_.to_owners(*best),
                .is_optimal = is_proved_,
                .bound = bound(start),
                .is_po = true,
                .has_maximin_shares = has_maximin_shares};
      }
    }
    // With chores, or if the budget ran out, none may be known. EF1 then comes before efficiency.
    const bool keeps_start = efficient_.empty() || is_in(kEf1, start);
    return {.owner = choices_.to_owners(keeps_start ? start : efficient_.back()),
            .is_optimal = is_proved_,
            .bound = bound(start),
            .is_po = !keeps_start};
  }

 private:
  bool has_maximin() const {
    return !problem_.has_chores() && !problem_.shares() && problem_.has_only_conflicts();
  }

  bool is_defined(Tier tier) {
    const bool starts_from_efx = !options_.start.empty() && !choices_.limits_loads;
    if (tier.envy == Envy::ef1 && starts_from_efx) return false;
    if (tier.envy == Envy::efx_positive && problem_.has_chores()) return false;
    if (!tier.has_maximin_shares) return true;
    if (has_maximin() && !std::exchange(has_sought_maximin_, true)) find_maximin_shares();
    return !maximin_shares_.empty();
  }

  void find_maximin_shares() {
    std::vector<ShareRange> ranges;
    const Size steps = std::min(kMaximinSteps, budget_.most_work / 2);
    if (!pram::finishes_by(budget_.cutoff, [&] { ranges = maximin_shares(problem_, steps); })) {
      is_proved_ = false;
    }
    for (const ShareRange& range : ranges) {
      maximin_shares_.push_back(range.most / choices_.unit);
      if (range.least < range.most) is_proved_ = false;
    }
  }

  // Runs one search, on a part of what is left of the budget, so that later tiers have some.
  Outcome with_part_of_budget(const std::function<Outcome(Budget&)>& search) {
    Outcome outcome = budget_.on_half(search);
    if (!outcome.is_finished) is_proved_ = false;
    return outcome;
  }

  // The optimum without regard to envy is Pareto optimal, and no tier has a better.
  void find_optimum(const Solution& start) {
    optimum_ = with_part_of_budget([&](Budget& part) {
      return goal_ == Goal::nash ? find_max_nash(choices_, start, part)
                                 : find_leximin(choices_, start, kMaxValue, part);
    });
    optimum_->best = choices_.filled(*optimum_->best);
    if (optimum_->is_finished) {
      efficient_.push_back(*optimum_->best);
    } else {
      add_if_efficient(*optimum_->best);
    }
  }

  double bound(const Solution& start) const {
    if (is_proved_) return 0;
    if (goal_ == Goal::leximin) return worst_off_bound(choices_, budget_) * choices_.unit;
    Budget root_alone = budget_.root_alone();
    return nash_bound(choices_, optimum_ ? *optimum_ : find_max_nash(choices_, start, root_alone));
  }

  bool is_efficient(const Solution& solution, Size& work) {
    work += 20 * choices_.n * problem_.n_items();
    if (check_pareto(problem_, choices_.to_owners(solution)).exchange.empty()) return true;
    if (options_.efficiency == Efficiency::fpo) return false;
    Budget budget{.most_work = std::clamp(budget_.most_work / kDominationParts, kLeastDomination,
                                          kMostDomination),
                  .cutoff = budget_.cutoff};
    const Outcome outcome = find_dominating(choices_, solution.utility, budget);
    work += budget.work;
    if (!outcome.best && !outcome.is_finished) is_proved_ = false;
    return !outcome.best && outcome.is_finished;
  }

  void add_if_efficient(const Solution& solution) {
    if (is_efficient(solution, budget_.work)) efficient_.push_back(solution);
  }

  bool is_in(Tier tier, const Solution& solution) const {
    if (tier.has_maximin_shares &&
        !std::ranges::equal(solution.utility, maximin_shares_, std::greater_equal<>())) {
      return false;
    }
    const Verdict verdict = verify(problem_, {choices_.to_owners(solution).data()});
    if (tier.envy == Envy::ef) return verdict.ef == kNone;
    return (tier.envy == Envy::ef1 ? verdict.ef1 : verdict.efx_positive) == kNone;
  }

  std::optional<Solution> best_of(Tier tier) {
    Aim aim{.goal = goal_, .envy = tier.envy, .efficiency = options_.efficiency};
    if (tier.has_maximin_shares) aim.floors = maximin_shares_;
    aim.accepts = [this, tier](const Solution& solution, Size& work) {
      if (choices_.limits_loads) {  // the search itself only bounds the envy under them
        work += 20 * choices_.n * choices_.m;
        if (choices_.filled(solution).taker != solution.taker || !is_in(tier, solution))
          return false;
      }
      return is_efficient(solution, work);
    };
    std::optional<Solution> best;
    for (const Solution& known : efficient_) {
      const bool beats = !best || is_better(choices_.shares, aim, known.utility, best->utility);
      if (beats && is_in(tier, known)) best = known;
    }
    if (optimum_ && optimum_->is_finished) {
      aim.enough = optimum_->best->utility;
      if (best && !is_better(choices_.shares, aim, aim.enough, best->utility)) return best;
    }

    auto widening = [&](Budget& part) {
      const bool aims_high = optimum_ && goal_ == Goal::nash && !is_partitioning(choices_, aim);
      for (double miss : std::span(kNearMisses).last(aims_high ? std::size(kNearMisses) : 1)) {
        if (aims_high) {
          aim.least_log_nash = log_nash(choices_.shares, optimum_->best->utility) -
                               miss * choices_.shares.sum(choices_.n);
        }
        const Outcome outcome = search(choices_, aim, best, part);
        best = outcome.best;
        const bool is_high = best && count_served(best->utility) == choices_.most_served &&
                             log_nash(choices_.shares, best->utility) >= aim.least_log_nash;
        if (!outcome.is_finished || is_high) return outcome;
      }
      return Outcome{.best = best, .is_finished = true, .bound = 0};
    };
    return with_part_of_budget(widening).best;
  }

  const Problem& problem_;
  FairestOptions options_;
  Budget& budget_;
  const Choices choices_;
  Goal goal_;
  std::vector<Solution> efficient_;  // those that are known
  std::optional<Outcome> optimum_;
  std::vector<Value> maximin_shares_;  // or bounds above them
  bool has_sought_maximin_ = false;
  std::atomic<bool> is_proved_ = true;
};

}  // namespace

SearchResult fairest(const Problem& problem, FairestOptions options, Budget& budget) {
  return Fairest(problem, options, budget).run();
}

}  // namespace fairpar
