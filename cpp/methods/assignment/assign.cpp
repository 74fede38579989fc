#include "methods/assignment/assign.hpp"

#include <ranges>

#include "checks/ef1_ratios.hpp"
#include "methods/assignment/cycle_repair.hpp"
#include "methods/assignment/picking.hpp"
#include "methods/assignment/small_search.hpp"
#include "methods/assignment/stages.hpp"
#include "methods/assignment/tiers.hpp"
#include "methods/turns/round_robin.hpp"
#include "network/assignment_network.hpp"
#include "optimum/menu_search.hpp"

namespace fairpar {
namespace {

// Even loads cost a second optimum, and are not tried on a result within 1 / this of the first.
constexpr Value kNear = 500;
// Nor is anything else on one within 1 / this, if there are so many values that it would be felt.
constexpr Value kVeryNear = 10'000;
constexpr Size kManyValues = 1'000'000;
// Cycles mend one agent at a time. If over 1 / this of the agents need it, tiers go first.
constexpr Size kFewEnvious = 4;
// Of a large instance. If half of them are envious, that settles it, and the rest are not checked.
constexpr Size kSampledAgents = 128;
// Mending one agent by cycles takes about as long as tiers do for this many values.
constexpr Size kValuesForAnEnviousAgent = 100'000;

// The highest load for its share that every agent can have at once, each within its own limits.
std::vector<Size> even_floors(const Problem& problem, Size placed) {
  Value largest_share = 1;
  for (Index i = 0; i < problem.n_agents(); ++i) pram::raise(largest_share, problem.shares().of(i));
  auto floors_at = [&](Size level) {
    std::vector<Size> floors(problem.n_agents());
    for (Index i = 0; i < problem.n_agents(); ++i) {
      const Size load = divide_down(Wide{level} * problem.shares().of(i), largest_share);
      floors[i] = std::max(problem.min_load(i), std::min(load, problem.capacity(i)));
    }
    return floors;
  };
  auto fits = [&](Size level) { return total_of(floors_at(level)) <= placed; };
  const auto levels = std::views::iota(Index{1}, Index(problem.n_items() + 1));
  const Size highest = std::ranges::partition_point(levels, fits) - levels.begin();
  return floors_at(highest);
}

class Assigner {
 public:
  Assigner(const Problem& problem, bool prefer_ef1, const graph::FlowProgress& progress)
      : problem_(problem), prefer_ef1_(prefer_ef1), progress_(progress) {}

  AssignResult run(const BestAssignment& optimum, pram::Deadline deadline) && {
    most_placed_ = std::ssize(optimum.assignment.holders);
    best_total_ = total_value(problem_, optimum.assignment.view());
    std::vector<Ef1Ratio> ratios;
    Size envious = problem_.n_agents();
    if (!are_most_envious(optimum.assignment.view())) {
      ratios = ef1_ratios(problem_, optimum.assignment.view());
      envious = std::ranges::count(ratios, false, &Ef1Ratio::is_ef1);
    }
    best_ = {optimum.assignment, Strategy::optimum, envious == 0, best_total_};
    // Picking is the quickest way to EF1, so under a time limit it goes first. Its result is set
    // aside, so that a limit that is not reached changes nothing.
    Assigner by_picking = *this;
    const bool is_finished = pram::finishes_by(deadline, [&] {
      if (deadline.is_set() && !is_optimal()) by_picking.try_picking(prefer_ef1_, optimum.prices);
      try_each_strategy(optimum, ratios, envious);
    });
    if (!is_finished && rank(by_picking.best_) > rank(best_)) best_ = std::move(by_picking.best_);
    best_.is_cut_short = !is_finished;
    return std::move(best_);
  }

 private:
  bool are_most_envious(Holdings holdings) const {
    if (!is_large() || problem_.n_agents() < 4 * kSampledAgents) return false;
    const auto sample =
        sampled_ef1_ratios(problem_, holdings, problem_.n_agents() / kSampledAgents);
    return 2 * std::ranges::count(sample, false, &Ef1Ratio::is_ef1) > std::ssize(sample);
  }

  // `ratios` are the optimum's, or are empty if they have not been found.
  void try_each_strategy(const BestAssignment& optimum, std::span<const Ef1Ratio> ratios,
                         Size envious) {
    const bool tiers_go_first = kFewEnvious * envious > problem_.n_agents();
    const bool are_cycles_slower = envious * kValuesForAnEnviousAgent > problem_.values().work();
    if (!is_done() && (tiers_go_first || are_cycles_slower)) {
      try_tiers(optimum, /*only_if_optimal=*/!tiers_go_first);
    }
    if (!is_done()) {
      strategy_ = Strategy::cycles;
      const Holdings start = optimum.assignment.view();
      Ef1Guard guard =
          ratios.empty() ? Ef1Guard(problem_, start) : Ef1Guard(problem_, start, ratios);
      repair(guard, optimum.prices, /*is_last_resort=*/false);
    }
    if (!is_done() && !tiers_go_first) try_tiers(optimum);
    report(0.3);
    if (!is_within(kNear)) try_even_loads(optimum.assignment);
    report(0.6);
    if (!is_done()) try_picking(prefer_ef1_, optimum.prices);
    if (prefer_ef1_ && !is_full_and_ef1()) try_picking(/*prefer_ef1=*/false, optimum.prices);
    if (!is_done() && problem_.has_shares_or_chores()) try_round_robin(optimum.prices);
    if (!is_done()) search();
  }

  void report(double done) const {
    if (progress_) progress_(done);
  }

  Size placed() const { return std::ssize(best_.assignment.holders); }
  bool is_full_and_ef1() const { return best_.is_ef1 && placed() >= most_placed_; }
  bool is_optimal() const { return is_full_and_ef1() && best_.total >= best_total_; }
  bool is_within(Value parts) const { return is_full_and_ef1() && is_within(parts, best_.total); }
  bool is_within(Value parts, Wide total) const {
    return best_total_ - total <= magnitude(best_total_) / parts;
  }
  bool is_large() const { return problem_.values().work() > kManyValues; }
  bool is_done() const { return is_optimal() || (is_large() && is_within(kVeryNear)); }

  // The greater is the better result.
  using Rank = std::tuple<bool, Size, bool, Wide>;
  Rank rank(bool is_ef1, Size copies, Wide total) const {
    return {prefer_ef1_ && is_ef1, copies, is_ef1, total};
  }
  Rank rank(const AssignResult& result) const {
    return rank(result.is_ef1, std::ssize(result.assignment.holders), result.total);
  }

  // Keeps a feasible assignment if it is the best so far. False if it might be, were it EF1.
  bool consider(const HolderLists& assignment) {
    const Size copies = std::ssize(assignment.holders);
    const Wide total = total_value(problem_, assignment.view());
    const auto to_beat = rank(best_);
    if (rank(true, copies, total) <= to_beat) return true;
    const bool is_ef1 = worst_ef1_ratio(problem_, assignment.view()).is_ef1();
    if (rank(is_ef1, copies, total) > to_beat) best_ = {assignment, strategy_, is_ef1, total};
    return is_ef1;
  }

  // Where there is too much envy for cycles, only a last resort goes on by other means.
  void repair(const HolderLists& start, const graph::Prices& prices, bool is_last_resort) {
    Ef1Guard guard(problem_, start.view());
    repair(guard, prices, is_last_resort);
  }

  void repair(Ef1Guard& guard, const graph::Prices& prices, bool is_last_resort) {
    if (!repair_by_cycles(problem_, guard, prices) && !is_last_resort) return;
    if (guard.tolerates_envy()) repair_ef1(guard);
    if (guard.tolerates_envy() && prefer_ef1_) {
      trim_to_ef1(guard);
      fill(guard, /*force=*/false);
    }
    const bool has_little_to_gain =
        is_large() && is_within(kVeryNear, total_of(guard.allocation().utilities()));
    if (!has_little_to_gain && !guard.tolerates_envy()) raise_welfare(guard);
    even_out_loads(guard);
    consider(guard.allocation().to_lists());
  }

  // Where values tie, tiers often lose nothing, and then no other strategy can do better.
  void try_tiers(const BestAssignment& optimum, bool only_if_optimal = false) {
    // On smaller instances, the other strategies are quick, and do as well.
    if (!is_large() || !suits_tiers(problem_, optimum)) return;
    strategy_ = Strategy::tiers;
    if (!by_tiers_) by_tiers_ = match_by_tiers(problem_, optimum);
    HolderLists& matched = *by_tiers_;
    if (std::ssize(matched.holders) < most_placed_) {
      matched = make_feasible(problem_, matched.view(), /*fill=*/true).assignment;
    }
    if (only_if_optimal && total_value(problem_, matched.view()) < best_total_) return;
    if (!consider(matched) && !only_if_optimal) {
      repair(matched, optimum.prices, /*is_last_resort=*/false);
    }
  }

  // Uneven loads cause most envy, so this starts again from the optimum with a floor under them.
  void try_even_loads(const HolderLists& optimum) {
    const std::vector<Size> floors = even_floors(problem_, most_placed_);
    const std::vector<Size> loads = bundle_sizes(problem_, optimum.view());
    if (std::ranges::equal(floors, loads, std::less_equal<>())) return;
    strategy_ = Strategy::even_loads;
    Limits limits = problem_.limits();
    limits.min_loads = Minimums(floors);
    const BestAssignment even =
        best_assignment(Problem(problem_.values(), limits), most_placed_, optimum.view());
    if (even.is_feasible()) repair(even.assignment, even.prices, /*is_last_resort=*/false);
  }

  // It is EF1 in most cases, so it is a good start where the limits leave it whole.
  void try_round_robin(const graph::Prices& prices) {
    strategy_ = Strategy::round_robin;
    const Owners owner = round_robin(problem_, first_indices(problem_.n_agents()));
    PartialAllocation dealt(problem_);
    for (Index j = 0; j < problem_.n_items(); ++j) {
      const Index i = owner[j];
      if (i == kNone || dealt.left(j) <= 0 || dealt.room(i) <= 0) continue;
      if (dealt.may_take(i, j) && dealt.fits(i, j)) dealt.apply({j, kNone, i});
    }
    const HolderLists lists = dealt.to_lists();
    if (dealt.shortfall() > 0) return;
    Ef1Guard guard(problem_, lists.view());
    fill(guard, /*force=*/false);
    const HolderLists filled = guard.allocation().to_lists();
    consider(filled);
    if (std::ssize(filled.holders) >= most_placed_) repair(filled, prices, /*is_last_resort=*/true);
  }

  void try_picking(bool prefer_ef1, const graph::Prices& prices) {
    strategy_ = Strategy::picking;
    const std::vector<Index> order = first_indices(problem_.n_agents());
    const HolderLists picked = picking(problem_, order, {.prefer_ef1 = prefer_ef1}).assignment;
    const BestAssignment met = meet_lower_limits(problem_, picked.view());
    if (met.is_feasible() && !consider(met.assignment)) {
      repair(met.assignment, prices, /*is_last_resort=*/true);
    }
  }

  void search() {
    strategy_ = Strategy::search;
    Size least_placed = prefer_ef1_ ? 0 : most_placed_;
    if (best_.is_ef1) least_placed = placed();
    const Wide to_beat = best_.is_ef1 ? best_.total : AssignResult().total;
    if (const auto found = search_for_ef1(problem_, most_placed_, least_placed, to_beat)) {
      consider(*found);
    }
  }

  const Problem& problem_;
  bool prefer_ef1_;
  const graph::FlowProgress& progress_;
  Size most_placed_ = 0;
  Wide best_total_ = 0;
  Strategy strategy_ = Strategy::optimum;  // the one being tried
  AssignResult best_;
  std::optional<HolderLists> by_tiers_;
};

}  // namespace

AssignResult assign(const Problem& problem, const BestAssignment& optimum, bool prefer_ef1,
                    const graph::FlowProgress& progress, pram::Deadline deadline) {
  Assigner assigner(problem, prefer_ef1, progress);
  if (!optimum.prices.of_node.empty()) return std::move(assigner).run(optimum, deadline);
  BestAssignment priced = optimum;  // no flow found it; prices only guide the repairs
  priced.prices.of_node.assign(Nodes(problem).count(), 0);
  return std::move(assigner).run(priced, deadline);
}

}  // namespace fairpar
