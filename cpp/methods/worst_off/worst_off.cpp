#include "methods/worst_off/worst_off.hpp"

#include "methods/worst_off/chains.hpp"
#include "methods/worst_off/one_each.hpp"
#include "methods/worst_off/weighted_totals.hpp"
#include "optimum/best_assignment.hpp"
#include "search/aim.hpp"

namespace fairpar {
namespace {

// The weights take some dozens of flows to settle. Chains start from each flow in a batch, at once.
constexpr Size kBatches = 6, kFlowsInABatch = 8;
// A search from one start may look at so many exchanges for each copy placed. At the most, that
// takes about a second.
constexpr Size kWorkForACopy = 3'000, kMostChainWork = 200'000'000;
constexpr int kPruningRounds = 4;  // few agents fall short for the first time in later ones
constexpr Size kMostPairsForAProof = 1'000'000;  // of the total: a flow with no auction is slower

class WorstOff {
 public:
  WorstOff(const Problem& problem, Holdings start, Size levels, Size least_placed)
      : problem_(problem),
        shares_(problem.shares()),
        aim_{.goal = Goal::leximin, .levels = std::min(levels, problem.n_agents())},
        least_placed_(least_placed),
        ceilings_(utility_ceilings(problem)) {
    consider(PartialAllocation(problem, start));
  }

  WorstOffResult run(pram::Deadline deadline) && {
    Size settled = 0;
    pram::finishes_by(deadline, [&] {
      if (auto exact = leximin_one_each(problem_, best_.view(), aim_.levels, least_placed_)) {
        consider(PartialAllocation(problem_, exact->assignment.view()));
        is_optimal_ = exact->is_finished;
        settled = exact->levels_proved;
      } else {
        search();
      }
    });
    const Size proved = is_optimal_ ? aim_.levels : std::max(settled, levels_proved());
    const double least = per_share(lowest());
    return {.assignment = std::move(best_),
            .levels_proved = proved,
            .is_optimal = is_optimal_ || proved == problem_.n_agents(),
            .least = least,
            .bound = proved > 0 ? least : bound()};
  }

 private:
  Level lowest() const { return lowest_level(shares_, utility_); }
  double per_share(Level level) const { return double(level.utility) / shares_.of(level.agent); }
  double bound() const {
    return std::min(per_share(lowest_level(shares_, ceilings_)),
                    totals_ ? totals_->bound() : HUGE_VAL);
  }

  // The k-th least utility is never above the k-th least ceiling.
  Size levels_proved() const {
    const auto ours = worst_off_first(shares_, utility_),
               most = worst_off_first(shares_, ceilings_);
    Size k = 0;
    while (k < aim_.levels &&
           !is_lower(shares_, {utility_[ours[k]], ours[k]}, {ceilings_[most[k]], most[k]}))
      ++k;
    return std::max<Size>(k, totals_ && totals_->rules_out_above(lowest()));
  }

  void consider(const PartialAllocation& found) {
    if (!utility_.empty() && !is_better(shares_, aim_, found.utilities(), utility_)) return;
    best_ = found.to_lists();
    utility_ = found.utilities();
  }

  // Half of the way from the worst off to the bound.
  Value first_step(const Chains& chains) const {
    const Level level = lowest_level(shares_, chains.allocation().utilities());
    const double half = (bound() * shares_.of(level.agent) - level.utility) / 2;
    return std::clamp<double>(half, 1, problem_.values().largest + 1);
  }

  // A greater total leaves the others more to spare for the worst off, so the two take turns.
  void raise_first_level(Chains& chains) const {
    const Size last = chains.work + chain_work();
    for (bool has_risen = true; has_risen && chains.work < last;) {
      chains.raise_lowest(1, first_step(chains), last);
      const Level before = lowest_level(shares_, chains.allocation().utilities());
      if (per_share(before) >= bound() || !chains.raise_total(1, (chains.work + last) / 2)) return;
      chains.raise_lowest(1, first_step(chains), last);
      has_risen = is_lower(shares_, before, lowest_level(shares_, chains.allocation().utilities()));
    }
  }

  Size chain_work() const {
    return std::min(kMostChainWork,
                    kWorkForACopy * (std::ssize(best_.holders) + problem_.n_agents()));
  }

  // What the chains have reached by the deadline is kept.
  void improve(std::span<const HolderLists> starts, const std::function<void(Chains&)>& body) {
    std::vector<Chains> all;
    for (const HolderLists& start : starts)
      all.emplace_back(problem_, best_items_, start.view(), least_placed_);
    const Size count = std::ssize(all);
    const bool is_in_time = pram::finishes_by({}, [&] {
      pram::parallel_for(count, count * chain_work(), [&](Size k) { body(all[k]); });
    });
    for (const Chains& chains : all) consider(chains.allocation());
    if (!is_in_time) throw pram::OutOfTime();
  }

  void search() {
    best_items_ = best_items(problem_);
    auto raise_first = [&](Chains& chains) { raise_first_level(chains); };
    improve({&best_, 1}, raise_first);
    for (Size batch = 0; batch < kBatches && levels_proved() == 0; ++batch) {
      if (!totals_) totals_.emplace(problem_, ceilings_, least_placed_);
      std::vector<HolderLists> starts;
      for (Size k = 0; k < kFlowsInABatch; ++k) starts.push_back(totals_->step(lowest()));
      if (totals_->gives_starts() && levels_proved() == 0) improve(starts, raise_first);
    }
    if (aim_.levels == 1 && route_for(problem_) != OptimumRoute::search) raise_total_by_flows();
    if (is_optimal_) return;
    improve({&best_, 1}, [&](Chains& chains) {
      const Size most_work = std::min(kMostChainWork, 8 * chain_work());  // there is only one start
      if (aim_.levels > 1)
        chains.raise_lowest(aim_.levels, problem_.values().largest / 4 + 1, most_work);
      chains.raise_total(aim_.levels, chains.work + chain_work());
    });
  }

  // Lists the items with which the agent could not reach the floor, even beside its best others.
  // Returns the fewest items that it needs.
  Size prune(Index i, Value floor, std::vector<Index>& barred) const {
    std::vector<Value> best;
    problem_.values().for_each_valued(i, [&](Index, Value value) { best.push_back(value); });
    std::ranges::sort(best, std::greater<>());
    best.resize(problem_.capacity(i), 0);
    Size needed = 0;
    for (Value sum = 0; sum < floor; ++needed) sum += best[needed];
    const Value beside_one = total_of(best) - (best.empty() ? 0 : best.back());
    barred.clear();
    for (Index j = 0; j < problem_.n_items(); ++j) {
      if (!problem_.allows(i, j) || beside_one + problem_.values().at(i, j) < floor)
        barred.push_back(j);
    }
    return needed;
  }

  // The greatest total without such pairs is the answer, if it leaves nobody below the level.
  void raise_total_by_flows() {
    const Index n = problem_.n_agents();
    const Level level = lowest();
    const bool is_level_proved = levels_proved() == 1;
    std::vector<std::vector<Index>> barred(n);
    std::vector<Size> least_loads(n);
    std::vector<char> is_pruned(n, false);
    for (Index i = 0; i < n; ++i) {
      const auto conflicts = problem_.limits().conflicts.pairs().row(i);
      barred[i].assign(conflicts.begin(), conflicts.end());
      least_loads[i] = problem_.min_load(i);
    }
    HolderLists found;
    for (int round = 0; round < kPruningRounds; ++round) {
      std::vector<Size> starts{0};
      std::vector<Index> items;
      for (const std::vector<Index>& row : barred) {
        items.insert(items.end(), row.begin(), row.end());
        starts.push_back(std::ssize(items));
      }
      Limits limits = problem_.limits();
      if (!items.empty()) limits.conflicts = Conflicts({starts.data(), items.data()});
      limits.min_loads = Minimums(least_loads);
      // A large instance is filled, as the auction needs; but that proves nothing for fewer copies.
      const bool is_large = problem_.values().work() > kMostPairsForAProof;
      const Size wanted =
          is_large ? std::max<Size>(least_placed_, problem_.all_copies()) : least_placed_;
      found = best_assignment(Problem(problem_.values(), limits), wanted).assignment;
      const PartialAllocation allocation(problem_, found.view());
      consider(allocation);
      bool has_shortfall = false, has_pruned = false;
      for (Index i = 0; i < n; ++i) {
        const Value floor = utility_at(shares_, level, i);
        if (allocation.utilities()[i] >= floor) continue;
        has_shortfall = true;
        if (std::exchange(is_pruned[i], true)) continue;
        pram::raise(least_loads[i], prune(i, floor, barred[i]));
        has_pruned = true;
      }
      is_optimal_ = !has_shortfall && !is_large && is_level_proved;
      if (!has_shortfall) return;
      if (!has_pruned) break;
    }
    improve({&found, 1}, [&](Chains& chains) {
      raise_first_level(chains);
      chains.raise_total(1, chains.work + chain_work());
    });
  }

  const Problem& problem_;
  const Shares& shares_;
  const Aim aim_;
  const Size least_placed_;
  const std::vector<Value> ceilings_;
  BestItems best_items_;
  std::optional<WeightedTotals> totals_;
  HolderLists best_;
  std::vector<Value> utility_;  // in that
  bool is_optimal_ = false;
};

}  // namespace

WorstOffResult raise_worst_off(const Problem& problem, Holdings start, Size levels,
                               Size least_placed, pram::Deadline deadline) {
  return WorstOff(problem, start, levels, least_placed).run(deadline);
}

}  // namespace fairpar
