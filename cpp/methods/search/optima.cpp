#include "methods/search/optima.hpp"

#include "methods/market/market.hpp"
#include "methods/search/searches.hpp"
#include "methods/turns/round_robin.hpp"
#include "methods/worst_off/worst_off.hpp"
#include "search/local_search.hpp"
#include "search/partition.hpp"

namespace fairpar {
namespace {

constexpr Size kMarketWork = 300'000'000, kShortWork = 1'000'000;
constexpr int kFloors = 16;
constexpr Size kFewPairs = 1000;  // among fewer, the search itself soon finds what chains would

// If fewer agents have something than could, imposes a largest matching.
void serve_most(const Choices& choices, Solution& solution) {
  if (count_served(solution.utility) == choices.most_served) return;
  std::vector<Index> taker = solution.taker;
  for (Index i = 0; i < choices.n; ++i) {
    if (choices.matched[i] != kNone) taker[choices.matched[i]] = i;
  }
  Solution served = choices.solution_of(std::move(taker));
  if (choices.keeps_limits(choices.loads_in(served))) solution = std::move(served);
}

// It gives a bound where the search was cut off before it found one.
double greatest_total(const Choices& choices) {
  Wide total = total_of(choices.base);
  for (Size k = 0; k < choices.m; ++k) total += std::ranges::max(choices.offers.of(k)).value;
  return total;
}

// The least utility for each unit of share.
double worst_level(const Choices& choices, const Solution& solution) {
  const Index worst = worst_off_first(choices.shares, solution.utility)[0];
  return double(solution.utility[worst]) / choices.shares.of(worst);
}

std::vector<Value> floors_at(const Choices& choices, double level) {
  std::vector<Value> floors;
  for (Index i = 0; i < choices.n; ++i) {
    const double floor = std::ceil((level - 1e-12 * std::abs(level)) * choices.shares.of(i));
    floors.push_back(std::clamp<double>(floor, -kTotalLimit, kTotalLimit));
  }
  return floors;
}

// A high floor guides the search as well as pruning it. So unless a short search is enough, floors
// are tried from the bound downward, and the first that can be met gives the optimum.
Outcome find_maximin(const Choices& choices, Solution start, Budget& budget) {
  Aim aim{.goal = Goal::maximin};
  auto run = [&](Budget& part) { return search(choices, aim, start, part); };
  Outcome outcome = budget.on_half(run, kShortWork);
  if (outcome.is_finished) return outcome;
  start = *outcome.best;
  double bound = worst_off_bound(choices, budget);
  const double reached = worst_level(choices, start), stride = (bound - reached) / kFloors;
  for (int tried = 1; tried < kFloors && !is_partitioning(choices, aim); ++tried) {
    aim.floors = floors_at(choices, bound - stride);
    outcome = budget.on_half(run);
    const bool is_met = outcome.best->utility != start.utility;
    if (outcome.is_finished && is_met) return outcome;
    start = *outcome.best;
    if (!outcome.is_finished) break;
    bound -= stride;
  }
  aim.floors.clear();
  outcome = run(budget);
  outcome.bound = bound;
  return outcome;
}

// Every open item stays with someone.
WorstOffResult raise_by_chains(const Choices& choices, const Solution& start, Size levels,
                               const Budget& budget) {
  std::vector<Size> is_open(choices.problem.n_items(), 0);
  for (Index item : choices.items) is_open[item] = 1;
  Limits limits = choices.problem.limits();
  limits.min_copies = Minimums(is_open);
  return raise_worst_off(Problem(choices.problem.values(), limits),
                         {choices.to_owners(start).data()}, levels, 0, budget.cutoff);
}

Solution solution_in(const Choices& choices, Holdings holdings) {
  std::vector<Index> taker;
  for (Index item : choices.items) taker.push_back(holdings.of(item)[0]);
  return choices.solution_of(std::move(taker));
}

SearchResult nash_from(const Choices& choices, Solution start, Budget& budget) {
  const Outcome found = find_max_nash(choices, std::move(start), budget);
  return {.owner = choices.to_owners(*found.best),
          .is_optimal = found.is_finished,
          .bound = nash_bound(choices, found),
          .is_po = found.is_finished};
}

SearchResult leximin_from(const Choices& choices, Solution start, Size levels, Budget& budget) {
  const Outcome found = find_leximin(choices, std::move(start), levels, budget);
  return {.owner = choices.to_owners(*found.best),
          .is_optimal = found.is_finished,
          .bound = found.bound * choices.unit,
          .is_po = found.is_finished,
          .levels_proved = found.levels_proved};
}

}  // namespace

Solution fair_start(const Choices& choices, const Budget& budget) {
  if (!choices.problem.has_chores()) {
    std::vector<Value> open;
    for (Index i = 0; i < choices.n; ++i) {
      for (Size k = 0; k < choices.m; ++k) open.push_back(choices.value(i, k));
    }
    const Values values{.n_agents = choices.n,
                        .n_items = choices.m,
                        .data = open.data(),
                        .largest = std::max<Value>(choices.largest, 1)};
    MarketResult found;
    pram::finishes_by(budget.cutoff, [&] {
      found = market(Problem(values, {.shares = choices.shares}), {.work = kMarketWork});
    });
    if (found.status == MarketResult::Status::checked) {
      return choices.solution_of({found.owner.begin(), found.owner.end()});
    }
  }
  return choices.from_owners(round_robin(choices.problem, first_indices(choices.n)));
}

Outcome find_max_nash(const Choices& choices, Solution start, Budget& budget) {
  serve_most(choices, start);
  pram::finishes_by(budget.cutoff, [&] { improve_locally(choices, Goal::nash, start); });
  return search(choices, {.goal = Goal::nash}, std::move(start), budget);
}

// The first level comes alone, as a strict floor prunes far more than one that may be matched.
Outcome find_leximin(const Choices& choices, Solution start, Size levels, Budget& budget) {
  pram::finishes_by(budget.cutoff, [&] { improve_locally(choices, Goal::leximin, start); });
  Outcome first = find_maximin(choices, std::move(start), budget);
  if (!first.is_finished) return first;
  const std::vector<Value>& utility = first.best->utility;
  const Index worst = worst_off_first(choices.shares, utility)[0];
  Aim aim{.goal = levels == 1 ? Goal::total : Goal::leximin, .levels = levels};
  for (Index i = 0; i < choices.n; ++i) {
    aim.floors.push_back(choices.shares.matching(i, utility[worst], worst));
  }
  Outcome rest = search(choices, aim, first.best, budget);
  rest.bound = worst_level(choices, *first.best);
  rest.levels_proved = 1;
  return rest;
}

double nash_bound(const Choices& choices, const Outcome& outcome) {
  const std::vector<Value>& utility = outcome.best->utility;
  double served_shares = 0, largest_share = 0;
  for (Index i = 0; i < choices.n; ++i) {
    served_shares += utility[i] > 0 ? choices.shares.of(i) : 0;
    pram::raise<double>(largest_share, choices.shares.of(i));
  }
  if (served_shares == 0) return 0;
  const double most = std::max(outcome.bound, log_nash(choices.shares, utility));
  const double arithmetic_mean = greatest_total(choices) * largest_share / served_shares;
  return choices.unit * std::min(std::exp(most / served_shares), arithmetic_mean);
}

// Bisects for the highest floor that the root of a search cannot rule out.
double worst_off_bound(const Choices& choices, const Budget& budget) {
  double high = 1;
  for (Index i = 0; i < choices.n; ++i) {
    pram::raise(high, std::abs(choices.base[i]) + double(choices.largest) * choices.m);
  }
  double low = -high;
  for (int step = 0; step < 100 && high - low > 1e-4 * std::abs(high); ++step) {
    if (budget.cutoff.has_passed()) {
      return std::min(high, greatest_total(choices) / choices.shares.sum(choices.n));
    }
    const double level = std::midpoint(low, high);
    const Aim aim{.goal = Goal::total, .floors = floors_at(choices, level)};
    Budget root_alone = budget.root_alone();
    const Outcome outcome = search(choices, aim, std::nullopt, root_alone);
    const bool is_ruled_out = outcome.is_finished && !outcome.best;
    if (is_ruled_out) {
      high = level;
    } else {
      low = level;
    }
  }
  return high;
}

SearchResult max_nash(const Problem& problem, Budget& budget) {
  const Choices choices(problem);
  return nash_from(choices, fair_start(choices, budget), budget);
}

SearchResult leximin(const Problem& problem, Size levels, Budget& budget) {
  const Choices choices(problem);
  const Solution start = fair_start(choices, budget);
  if (choices.n * choices.m < kFewPairs) return leximin_from(choices, start, levels, budget);
  const WorstOffResult raised = raise_by_chains(choices, start, levels, budget);
  SearchResult result =
      leximin_from(choices, solution_in(choices, raised.assignment.view()), levels, budget);
  pram::lower(result.bound, raised.bound);
  pram::raise(result.levels_proved, raised.levels_proved);
  return result;
}

SearchResult optimum_from(const Problem& problem, std::span<const Index> start,
                          std::optional<Size> levels, Budget& budget) {
  const Choices choices(problem, start);
  return levels ? leximin_from(choices, choices.from_owners(start), *levels, budget)
                : nash_from(choices, choices.from_owners(start), budget);
}

}  // namespace fairpar
